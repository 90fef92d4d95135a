#pragma once

#include <cmath>

#include "kernel/part/edge.hpp"

namespace steelpost::drivers {

// How many equal chords stay within `error_mm` of the edge. A line is one.
inline int chords_within(const kernel::Edge& edge, double error_mm) {
  return 1 + static_cast<int>(std::sqrt(edge.length_mm() * edge.sweep.magnitude().radians() / (8 * error_mm)));
}

}  // namespace steelpost::drivers
