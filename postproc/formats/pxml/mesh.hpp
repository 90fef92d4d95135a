#pragma once

#include "drivers/shapes/bent_mesh.hpp"
#include "postproc/formats/pxml/bar.hpp"

namespace steelpost::postproc::pxml {

// False, with the reason, where the wires among `bars` cannot be read, or are too many.
bool check_wires(std::span<const BarEntry> bars, Remarks& remarks);

// Each piece of each wire, once they are staggered and unrolled. A mesh that is not drawn level is turned, and the
// context of its `item` turns it back.
drivers::Mesh mesh_of(std::span<const BarEntry> bars, Item& item, drivers::BendingTool wanted_tool,
                      const Document& document, Remarks& remarks);

}  // namespace steelpost::postproc::pxml
