#pragma once

#include "drivers/beam_line/beam_recipe.hpp"

namespace steelpost::drivers::beam {

// Chooses the two saw cuts, and leaves to the torch the edges and bevels of `walls` that they do not make.
void choose_ends(const BeamPlanning& planning, std::span<WallPlan> walls);

// Says that a header's mitre is burnt, where the saw cannot take it. False where it can.
bool remark_on_steep_mitre(const BeamPlanning& planning, kernel::End end, const kernel::Mitre& mitre);

}  // namespace steelpost::drivers::beam
