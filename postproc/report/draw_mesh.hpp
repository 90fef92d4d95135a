#pragma once

#include "postproc/report/svg.hpp"

namespace steelpost::postproc {

// Flat, over the outlines of its slab, with its welds. Those of `findings` that have a place are numbered there,
// from 1.
std::string draw_mesh(const Item& item, const Outcome& outcome, std::span<const Finding* const> findings,
                      std::string_view title);

}  // namespace steelpost::postproc
