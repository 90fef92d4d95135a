#pragma once

#include <array>

#include "kernel/part/edge.hpp"

namespace steelpost::kernel {

// The hull of four circles: at `at`, and `stretch` further along x, y and both, turned about `at` by `angle`.
// That is a round hole, a slot or a rectangle with round corners.
struct Hole {
  Point at;
  Length diameter;
  Point stretch;
  Angle angle;

  [[nodiscard]] bool is_round() const { return stretch == Point{}; }
};

using HoleEdges = std::array<Edge, 8>;

// Anticlockwise, in the first part of `storage`.
std::span<Edge> outline_of(const Hole& hole, HoleEdges& storage);

}  // namespace steelpost::kernel
