#pragma once

#include <array>

#include "sim/part/workings.hpp"

namespace steelpost::fb {
struct PartShape;
}  // namespace steelpost::fb

namespace steelpost::sim {

// Which details are a piece's, where several pieces share their stock, and where the order wants them.
struct DetailScope {
  double from_x_mm = -kernel::Box::kFar;  // in the stock's views
  double to_x_mm = kernel::Box::kFar;
  // What the real section's size adds to an ordered q, for each face and each reference edge.
  std::array<std::array<double, 4>, 4> shifts_mm{};
};

// Holds what was formed against the order's marks, recesses, threads and torch bevels.
void compare_details(const Details& all, const fb::PartShape& ordered, const kernel::Placement& placement,
                     Measurement& measurement, const DetailScope& scope = {});

// The same for bevels alone. The slants are in the piece's coordinates.
void compare_slopes(const std::vector<Slant>& slants, const fb::PartShape& ordered, Measurement& measurement);

// The points of an edge that turns by `sweep_deg`, after its first.
void append_edge(Point from, Point to, double sweep_deg, Polyline& points);

// Calls `visit` at the line's points, and a few millimetres apart between them.
template <typename Visit>
void along(const Polyline& line, Visit visit) {
  constexpr double kStepMm = 2;
  constexpr double kMostSteps = 64;
  visit(line.front());
  for (std::size_t index = 1; index < line.size(); ++index) {
    const Point run = line[index] - line[index - 1];
    const int steps = 1 + static_cast<int>(std::min(norm(run) / kStepMm, kMostSteps));
    for (int step = 1; step <= steps; ++step) visit(line[index - 1] + run * (1.0 * step / steps));
  }
}

double distance_to_line(Point point, const Polyline& line);

}  // namespace steelpost::sim
