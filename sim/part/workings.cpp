#include "sim/part/workings.hpp"

namespace steelpost::sim {

// Douglas and Peucker's thinning.
Polyline thinned(const Polyline& path) {
  constexpr double kErrorMm = 0.005;
  Polyline kept{path.front()};
  std::size_t first = 0;
  for (std::vector<std::size_t> ends{path.size() - 1}; !ends.empty() && path.size() > 1;) {
    std::size_t farthest = first;
    double most_mm = kErrorMm;
    for (std::size_t index = first + 1; index < ends.back(); ++index) {
      const double off_mm = kernel::distance_to_segment(path[index], path[first], path[ends.back()]);
      if (off_mm <= most_mm) continue;
      most_mm = off_mm;
      farthest = index;
    }
    if (farthest != first) {
      ends.push_back(farthest);
      continue;
    }
    first = ends.back();
    ends.pop_back();
    kept.push_back(path[first]);
  }
  return kept;
}

kernel::Box bounds_of(const Polyline& points) {
  kernel::Box box;
  for (const Point point : points) box.include(point);
  return box;
}

bool ring_encloses(const Polyline& ring, Point point) {
  bool inside = false;
  Point from = ring.back();
  for (const Point to : ring) {
    if ((from.y > point.y) != (to.y > point.y) && (cross(to - from, point - from) > 0) == (to.y > from.y))
      inside = !inside;
    from = to;
  }
  return inside;
}

void Workings::remove(std::uint8_t wall, const Polyline& path, double width_mm) {
  Polyline points = thinned(path);
  const kernel::Box bounds = bounds_of(points).grown(width_mm / 2);
  removals_.push_back({wall, std::move(points), width_mm, bounds});
}

void Workings::cut(std::uint8_t wall, const Polyline& path, double kerf_mm) {
  remove(wall, path, kerf_mm);
  const Removal& kerf = removals_.back();
  for (std::size_t index = 0; index + 3 < kerf.path.size(); ++index) {
    if (kernel::distance_to_segment(path.back(), kerf.path[index], kerf.path[index + 1]) > kerf_mm / 2) continue;
    loops_.push_back(
        {wall, {kerf.path.begin() + static_cast<std::ptrdiff_t>(index + 1), kerf.path.end()}, 0, kerf.bounds});
    return;
  }
}

void Workings::start_next_piece() {
  loops_.clear();
  details = {};
}

bool Workings::is_loose(std::uint8_t wall, Point point) const {
  return std::ranges::any_of(loops_, [&](const Removal& loop) {
    return loop.wall == wall && loop.bounds.meets({point, point}) && ring_encloses(loop.path, point);
  });
}

}  // namespace steelpost::sim
