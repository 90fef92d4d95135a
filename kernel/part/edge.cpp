#include "kernel/part/edge.hpp"

namespace steelpost::kernel {

double Edge::radius_mm() const { return distance(from, to) / (2 * sine_cosine(sweep.magnitude() * 0.5).sine); }

Point Edge::centre() const {
  const SineCosine half = sine_cosine(sweep * 0.5);
  return (from + to) * 0.5 + left_of(to - from) * (half.cosine / (2 * half.sine));
}

double Edge::length_mm() const { return is_arc() ? radius_mm() * sweep.magnitude().radians() : distance(from, to); }

Point Edge::point_at(double share) const {
  if (share == 0) return from;
  if (share == 1) return to;
  if (!is_arc()) return from + (to - from) * share;
  const Point middle = centre();
  return middle + turned(from - middle, sweep * share);
}

Point Edge::direction_at(double share) const { return turned(unit(to - from), sweep * (share - 0.5)); }

double Edge::share_of(Point point) const {
  if (!is_arc()) return dot(point - from, to - from) / dot(to - from, to - from);
  const Point middle = centre();
  return 0.5 + angle_between(point_at(0.5) - middle, point - middle).deg / sweep.deg;
}

Edge Edge::between(double from_share, double to_share) const {
  return {point_at(from_share), point_at(to_share), sweep * (to_share - from_share)};
}

double Edge::distance_mm(Point point) const {
  if (!is_arc()) return distance_to_segment(point, from, to);
  const double share = share_of(point);
  if (share >= 0 && share <= 1) return std::abs(distance(point, centre()) - radius_mm());
  return std::min(distance(point, from), distance(point, to));
}

double Edge::reach(Point direction) const {
  const double ends = std::max(dot(from, direction), dot(to, direction));
  if (!is_arc()) return ends;
  const Point farthest = centre() + unit(direction) * radius_mm();
  const double share = share_of(farthest);
  return share > 0 && share < 1 ? std::max(ends, dot(farthest, direction)) : ends;
}

Edge arc_by_radius(Point from, Point to, double radius_mm) {
  return {from, to, arc_sine(distance(from, to) / (2 * radius_mm)) * 2};
}

double area_mm2(std::span<const Edge> contour) {
  double twice = 0;
  for (const Edge& edge : contour) {
    twice += cross(edge.from, edge.to);
    if (!edge.is_arc()) continue;
    const double radius = edge.radius_mm();
    twice += radius * radius * (edge.sweep.radians() - sine_cosine(edge.sweep).sine);
  }
  return twice / 2;
}

double length_mm(std::span<const Edge> contour) {
  double sum = 0;
  for (const Edge& edge : contour) sum += edge.length_mm();
  return sum;
}

Box bounds_of(std::span<const Edge> contour) {
  Box box;
  for (const Edge& edge : contour) {
    box.include(Box{{-edge.reach({-1, 0}), -edge.reach({0, -1})}, {edge.reach({1, 0}), edge.reach({0, 1})}});
  }
  return box;
}

double distance_mm(std::span<const Edge> contour, Point point) {
  double least = Box::kFar;
  for (const Edge& edge : contour) least = std::min(least, edge.distance_mm(point));
  return least;
}

bool encloses(std::span<const Edge> contour, Point point) {
  // The contour winds once round a point inside it. An arc adds a whole turn to its chord for a point between them.
  Angle winding;
  for (const Edge& edge : contour) {
    const Angle seen = angle_between(edge.from - point, edge.to - point);
    const bool beyond_chord =
        edge.is_arc() && seen.deg * edge.sweep.deg < 0 && distance(point, edge.centre()) < edge.radius_mm();
    winding = winding + seen + Angle{beyond_chord ? std::copysign(360.0, edge.sweep.deg) : 0};
  }
  return winding.magnitude().deg > 180;
}

void reverse(std::span<Edge> contour) {
  std::reverse(contour.begin(), contour.end());
  for (Edge& edge : contour) edge = edge.reversed();
}

void orient(std::span<Edge> contour, bool anticlockwise) {
  if ((area_mm2(contour) > 0) != anticlockwise) reverse(contour);
}

}  // namespace steelpost::kernel
