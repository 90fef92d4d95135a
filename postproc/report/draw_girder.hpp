#pragma once

#include "postproc/report/svg.hpp"

namespace steelpost::drivers {
struct GirderRecipe;
}

namespace steelpost::postproc {

// Null for any other item, and for a girder that no machine takes.
const drivers::GirderRecipe* girder_recipe_of(const Outcome& outcome);

// The whole girder with its points, then its first sections and its cross-section to scale.
std::string draw_girder(const Item& item, const Outcome& outcome, std::string_view title);
// Its side alone, within `room_px`.
std::string sketch_girder(const Outcome& outcome, Point room_px, Units units = {});

// "KT 809, 2400 long, 90 high, period 200", as far as that is known. It is no HTML.
std::string girder_text(const Item& item, const Outcome& outcome, Units units = {});
// "top Ø8 × 2400, bottom 2 Ø5 × 2400, diagonals 2 Ø5 × 3271.5"; empty where it is not made.
std::string girder_wires_text(const Outcome& outcome, Units units = {});

}  // namespace steelpost::postproc
