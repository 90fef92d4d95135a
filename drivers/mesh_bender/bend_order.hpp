#pragma once

#include "drivers/mesh_bender/clearance.hpp"

namespace steelpost::drivers::mesh_bender {

// Strokes that make every hinge, each with its own of `tools`, from the edges inwards and free of collisions. Where the
// search finds none, an error names the wires.
std::vector<Stroke> order_bends(const Mesh& mesh, const Sheet& sheet, std::span<const BendingTool> tools,
                                const Tooling& tooling, const std::string& machine, Remarks& remarks);

}  // namespace steelpost::drivers::mesh_bender
