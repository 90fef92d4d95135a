#pragma once

#include "drivers/remarks.hpp"
#include "drivers/workpiece.hpp"

namespace steelpost::drivers::bending {

// A spiral whose pitch changes at once would tilt its axis there. Half a turn at the mean pitch tilts it there and
// back, so each such change gets one. Returns the places of the segments that it has added, in rising order.
std::vector<std::size_t> blend_spiral_zones(Bar& bar, Remarks& remarks);

}  // namespace steelpost::drivers::bending
