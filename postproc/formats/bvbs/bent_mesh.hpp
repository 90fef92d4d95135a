#pragma once

#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/bvbs/record.hpp"

namespace steelpost::postproc::bvbs {

// Bends the wires, which BVBS gives on the flat sheet, along the legs of `geometry`.
drivers::Mesh bent_mesh_of(const drivers::Mesh& flat, const Block& geometry, kernel::Length mandrel, Remarks& remarks);

}  // namespace steelpost::postproc::bvbs
