#pragma once

#include "postproc/report/svg.hpp"

// Meshes and cages in space, seen from above at a slant.
namespace steelpost::postproc {

bool is_bent_mesh(const Item& item);

// The finished mesh with the simulated one over it.
std::string draw_bent_mesh(const Item& item, const Outcome& outcome, std::string_view title);
// HTML: the shapes that its bent wires have, with their figures.
std::string draw_wire_shapes(const drivers::Mesh& mesh);
// The finished mesh and its size alone, within `room_px`.
std::string sketch_bent_mesh(const Item& item, Point room_px, std::string_view title, Units units = {});
// With each member's mark beside its first piece.
std::string draw_cage(const Order& order, std::size_t cage, std::string_view title);

// "52 wires, 38 of them bent"
std::string wires_text(const drivers::Mesh& mesh);

}  // namespace steelpost::postproc
