#pragma once

#include <span>

#include "kernel/math/plane.hpp"

namespace steelpost::kernel {

// A line, or an arc of at most half a circle. A contour is a span of edges, each starting where the last one ends.
struct Edge {
  Point from;
  Point to;
  Angle sweep;  // anticlockwise when positive

  [[nodiscard]] bool is_arc() const { return sweep.deg != 0; }
  [[nodiscard]] double radius_mm() const;
  [[nodiscard]] Point centre() const;
  [[nodiscard]] double length_mm() const;
  // `share` runs from 0 at the start to 1 at the end.
  [[nodiscard]] Point point_at(double share) const;
  [[nodiscard]] Point direction_at(double share) const;
  // Where the foot of `point` lies on the edge's line or circle; outside 0 to 1 where it is off the edge.
  [[nodiscard]] double share_of(Point point) const;
  [[nodiscard]] Edge between(double from_share, double to_share) const;
  [[nodiscard]] Edge reversed() const { return {to, from, -sweep}; }
  [[nodiscard]] double distance_mm(Point point) const;
  // The most that `direction` times a point of the edge comes to.
  [[nodiscard]] double reach(Point direction) const;
};

// The shorter arc; anticlockwise for a positive radius. A radius too small for the chord gives half a circle.
Edge arc_by_radius(Point from, Point to, double radius_mm);

// Positive for a closed contour that runs anticlockwise.
double area_mm2(std::span<const Edge> contour);
double length_mm(std::span<const Edge> contour);
Box bounds_of(std::span<const Edge> contour);
double distance_mm(std::span<const Edge> contour, Point point);
bool encloses(std::span<const Edge> contour, Point point);
void reverse(std::span<Edge> contour);
// Turns a closed contour round where it does not already run that way.
void orient(std::span<Edge> contour, bool anticlockwise);

}  // namespace steelpost::kernel
