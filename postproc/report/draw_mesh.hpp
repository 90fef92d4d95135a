#pragma once

#include "postproc/order/layout.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {

// Flat, over the outlines of its slab, with its welds. Those of `findings` that have a place are numbered there,
// from 1.
std::string draw_mesh(const Item& item, const Outcome& outcome, std::span<const Finding* const> findings,
                      std::string_view title);

// The wires and the size alone, within `room_px`.
std::string sketch_mesh(const drivers::Mesh& mesh, Point room_px, std::string_view title, Units units = {});

// A slab's outlines from above, with all its steel.
std::string draw_layout(const Layout& layout, const Order& order, std::string_view title);

}  // namespace steelpost::postproc
