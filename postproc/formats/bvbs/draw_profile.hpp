#pragma once

#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/bvbs/drawing.hpp"

namespace steelpost::postproc::bvbs {

// Adds a bent mesh's block Gx or Gy, and its mandrel. `wires` are its flat ones as they are written, within `bounds`.
// An error where the mesh is not bent as one sheet, in one direction.
void draw_profile(std::span<const drivers::Wire> wires, const drivers::BentForm& form, const kernel::Box& bounds,
                  Drawing& drawing, Remarks& remarks);

}  // namespace steelpost::postproc::bvbs
