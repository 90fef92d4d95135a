#include "kernel/part/meetings.hpp"

namespace steelpost::kernel {
namespace {

Meetings line_meets_circle(Point on_line, Point direction, Point centre, double radius) {
  const Point foot = on_line + direction * dot(centre - on_line, direction);
  const double square = radius * radius - dot(foot - centre, foot - centre);
  if (square < 0) return std::nullopt;
  return std::array{foot + direction * std::sqrt(square), foot - direction * std::sqrt(square)};
}

}  // namespace

Meetings meetings(const Edge& a, const Edge& b) {
  if (!a.is_arc() && !b.is_arc()) {
    const double turn = cross(a.to - a.from, b.to - b.from);
    if (turn == 0) return std::nullopt;
    const Point point = a.point_at(cross(b.from - a.from, b.to - b.from) / turn);
    return std::array{point, point};
  }
  if (!a.is_arc()) return line_meets_circle(a.from, a.direction_at(0), b.centre(), b.radius_mm());
  if (!b.is_arc()) return line_meets_circle(b.from, b.direction_at(0), a.centre(), a.radius_mm());
  const Point apart = b.centre() - a.centre();
  const double square = dot(apart, apart);
  if (square == 0) return std::nullopt;
  const double radius = a.radius_mm();
  const double share = (square + radius * radius - b.radius_mm() * b.radius_mm()) / (2 * square);
  return line_meets_circle(a.centre() + apart * share, unit(left_of(apart)), a.centre(), radius);
}

}  // namespace steelpost::kernel
