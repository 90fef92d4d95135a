#pragma once

#include <optional>

#include "drivers/shapes/part.hpp"
#include "drivers/workpiece.hpp"

// An outline less its openings, in lines and arcs. It uses the kernel's arithmetic alone, so it may enter a job.
namespace steelpost::drivers {

// The edge that a stretch of boundary lies on. Contour 0 is the outline, and the openings follow.
struct Origin {
  std::size_t contour = 0;
  std::size_t edge = 0;
};

// It has the steel on its left: an outer ring runs anticlockwise.
struct Ring {
  Contour edges;
  std::vector<Origin> origins;  // one for each edge
};

// The work grows with the cube of the number of contours that share a place.
inline constexpr std::size_t kMostMeetingPairs = 20'000;

struct Boundary {
  std::vector<Ring> rings;  // in the order of their first contours
  // For each contour: whether any of it bounds steel, and the first other one that it crosses or touches. Of two
  // that run together, the earlier one bounds the steel.
  std::vector<bool> bounds_steel;
  std::vector<std::optional<std::size_t>> meets;
  // Where contours graze each other so closely that a ring could not be closed.
  std::optional<Point> broken_at;
  bool too_many_meet = false;  // and there are no rings

  [[nodiscard]] double area_mm2() const;
};

Boundary boundary_of(const Contour& outline, std::span<const Contour> openings);

}  // namespace steelpost::drivers
