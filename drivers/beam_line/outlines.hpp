#pragma once

#include "drivers/parts/part_work.hpp"
#include "drivers/shapes/part.hpp"

namespace steelpost::drivers::beam {

// An outline for each piece of each wall: the order's own, fitted to the rolled edges, or else the one that the
// length and the mitres give. `burnt` and `blank` are left empty.
std::vector<WallPlan> outlines_of(const Part& part, Remarks& remarks);

// What two saw cuts leave of a wall.
Contour outline_between(const kernel::Section& section, Face face, const kernel::EndCut& start,
                        const kernel::EndCut& finish);

bool is_rolled_edge(const Edge& edge, double width_mm);
// Within the outline, or on it.
bool is_on(const WallPlan& plan, Point point);

}  // namespace steelpost::drivers::beam
