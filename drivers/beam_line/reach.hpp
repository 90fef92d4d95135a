#pragma once

#include "drivers/beam_line/beam_recipe.hpp"

// The walls are worked one by one, so nothing else would notice a tool that meets another wall.
namespace steelpost::drivers::beam {

// Holes in a root radius, and holes and cuts that run into a wall that stands across their own.
void check_reach(const BeamPlanning& planning, std::span<const WallPlan> walls);

// The lips of a C section hide the edges of its web. Holes there are drilled from the back.
void mind_lips(const BeamPlanning& planning);

// An error for each special cut and inclined plane, where the section's planner does not make them.
void refuse_oblique_work(const BeamPlanning& planning, bool makes_cuts = false, bool makes_planes = false);

}  // namespace steelpost::drivers::beam
