#include "kernel/part/hole.hpp"

namespace steelpost::kernel {

std::span<Edge> outline_of(const Hole& hole, HoleEdges& storage) {
  Box centres;
  centres.include(Point{});
  centres.include(hole.stretch);
  const std::array corners{centres.low, Point{centres.high.x, centres.low.y}, centres.high,
                           Point{centres.low.x, centres.high.y}};
  const auto placed = [&](Point point) { return hole.at + turned(point, hole.angle); };
  std::size_t count = 0;
  Point outward{-hole.diameter.mm / 2, 0};
  for (std::size_t index = 0; index < corners.size(); ++index) {
    const Point corner = corners[index];
    const Point next = corners[(index + 1) % corners.size()];
    const Point onward = left_of(outward);
    if (hole.diameter.mm > 0) storage[count++] = {placed(corner + outward), placed(corner + onward), {90}};
    if (next != corner) storage[count++] = {placed(corner + onward), placed(next + onward), {}};
    outward = onward;
  }
  return std::span(storage).first(count);
}

}  // namespace steelpost::kernel
