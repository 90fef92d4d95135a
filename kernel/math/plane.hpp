#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernel/math/trig.hpp"

namespace steelpost::kernel {

// A point or a vector in a plane: millimetres, unless it is a direction.
struct Point {
  double x = 0;
  double y = 0;

  friend constexpr bool operator==(Point, Point) = default;
  friend constexpr Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend constexpr Point operator*(Point a, double factor) { return {a.x * factor, a.y * factor}; }
};

constexpr double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
constexpr double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
constexpr Point left_of(Point a) { return {-a.y, a.x}; }
inline double norm(Point a) { return std::sqrt(dot(a, a)); }
inline double distance(Point a, Point b) { return norm(a - b); }
inline Point unit(Point a) { return a * (1 / norm(a)); }
inline Angle angle_between(Point from, Point to) { return arc_tangent(cross(from, to), dot(from, to)); }

inline Point turned(Point a, Angle angle) {
  const SineCosine turn = sine_cosine(angle);
  return a * turn.cosine + left_of(a) * turn.sine;
}

inline double distance_to_segment(Point point, Point from, Point to) {
  const Point along = to - from;
  const double square = dot(along, along);
  const double share = square > 0 ? std::clamp(dot(point - from, along) / square, 0.0, 1.0) : 0;
  return distance(point, from + along * share);
}

struct Box {
  static constexpr double kFar = std::numeric_limits<double>::max();
  Point low{kFar, kFar};
  Point high{-kFar, -kFar};

  constexpr void include(Point point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  constexpr void include(const Box& other) {
    if (other.empty()) return;
    include(other.low);
    include(other.high);
  }
  [[nodiscard]] constexpr bool empty() const { return low.x > high.x; }
  [[nodiscard]] constexpr Point size() const { return high - low; }
  [[nodiscard]] constexpr Box grown(double by_mm) const {
    return {low - Point{by_mm, by_mm}, high + Point{by_mm, by_mm}};
  }
  [[nodiscard]] constexpr bool meets(const Box& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y && other.low.y <= high.y;
  }
};

// Where a flat piece lies in a machine. Its axes are square; a left-handed pair means that it lies upside down.
struct Placement {
  Point origin;
  Point x_axis{1, 0};
  Point y_axis{0, 1};

  [[nodiscard]] constexpr Point to_machine(Point point) const { return origin + x_axis * point.x + y_axis * point.y; }
  [[nodiscard]] constexpr Point to_piece(Point point) const {
    return {dot(point - origin, x_axis), dot(point - origin, y_axis)};
  }
  [[nodiscard]] constexpr bool upside_down() const { return cross(x_axis, y_axis) < 0; }
};

}  // namespace steelpost::kernel
