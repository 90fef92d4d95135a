#pragma once

#include <string>
#include <vector>

#include "kernel/math/plane.hpp"

namespace steelpost::sim {

using kernel::Point;
using Polyline = std::vector<Point>;

// A line of the formed piece, in the order's coordinates. One point alone is a weld or a struck glyph.
struct Trace {
  std::uint8_t face = 0;
  Polyline points;
  // A bar starts along x, and `points` holds its x and z. This holds each point's y, unless the bar is plane.
  std::vector<double> depths_mm;
};

// A formed piece held against its order.
struct Measurement {
  double deviation_mm = 0;
  // What a distance does not show: a missing weld, a tool that crashed.
  std::vector<std::string> defects;
  std::vector<Trace> traces;

  void deviates_by(double distance_mm) { deviation_mm = std::max(deviation_mm, distance_mm); }
  // Adds "2 welds are missing" or "1 weld is extra", unless the count is 0.
  void count_defect(std::size_t count, const char* thing, const char* state);
};

// Pieces that came off one machine alike and in a row, and wait for the next.
struct Stack {
  std::uint64_t count = 0;
  Measurement piece;
};

}  // namespace steelpost::sim
