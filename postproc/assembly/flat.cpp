#include "postproc/assembly/flat.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>

namespace steelpost::postproc::solid {
namespace {

constexpr double kExactMm = 1e-7;
constexpr double kCrumbMm2 = 1e-6;
// Files round to 0.01 mm, so edges that are meant to meet miss each other by a few times that.
constexpr double kSeamMm = 0.03;
constexpr double kShortestMm = 0.1;
constexpr double kChordErrorMm = 0.1;
constexpr double kMostChordDeg = 11.25;

// Calls `visit(outward, offset)` for the line of each edge, until that gives false.
template <typename Visit>
void for_each_side(const Polygon& polygon, Visit visit) {
  Point from = polygon.back();
  for (const Point to : polygon) {
    if (distance(from, to) < 100 * kExactMm) continue;
    const Point outward = unit(left_of(from - to));
    if (!visit(outward, dot(outward, to))) return;
    from = to;
  }
}

// A segment that stays within the margin is kept whole. One that leaves it ends on the line itself.
void keep_where(Stretch& stretch, Segment segment, Point normal, double offset, double margin_mm) {
  const double first = dot(normal, segment.from) - offset;
  const double last = dot(normal, segment.to) - offset;
  if (std::max(first, last) <= margin_mm) return;
  if (first > 0 && last > 0) {
    stretch = {1, 0};
  } else if (first > 0) {
    stretch.from = std::max(stretch.from, first / (first - last));
  } else if (last > 0) {
    stretch.to = std::min(stretch.to, first / (first - last));
  }
}

void add_stretch(Segment segment, Stretch stretch, std::vector<Segment>& list) {
  const Segment piece{segment.at(stretch.from), segment.at(stretch.to)};
  if (stretch.to > stretch.from && piece.length_mm() > kShortestMm) list.push_back(piece);
}

void add_gaps(Segment segment, std::span<const Stretch> covered, std::vector<Segment>& list) {
  double reached = 0;
  for (const Stretch stretch : covered) {
    add_stretch(segment, {reached, stretch.from}, list);
    reached = stretch.to;
  }
  add_stretch(segment, {reached, 1}, list);
}

double x_at(Segment rising, double y) { return rising.at((y - rising.from.y) / (rising.to.y - rising.from.y)).x; }

std::optional<Segment> join(Segment one, Segment other) {
  const Point along = unit(one.to - one.from);
  const double first = dot(other.from - one.from, along);
  const double last = dot(other.to - one.from, along);
  if (last <= first || last < -kShortestMm || first > one.length_mm() + kShortestMm) return std::nullopt;
  const Segment both{first < 0 ? other.from : one.from, last > one.length_mm() ? other.to : one.to};
  for (const Point end : {one.from, one.to, other.from, other.to}) {
    if (kernel::distance_to_segment(end, both.from, both.to) > kSeamMm) return std::nullopt;
  }
  return both;
}

}  // namespace

Polygon rectangle(kernel::Box box) { return {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}}; }

Polygon ring_of(std::span<const kernel::Edge> contour) {
  Polygon ring;
  for (const kernel::Edge& edge : contour) {
    const kernel::Angle sweep = edge.sweep.magnitude();
    const double for_error = std::sqrt(edge.length_mm() * sweep.radians() / (8 * kChordErrorMm));
    const int chords = 1 + static_cast<int>(std::min(std::max(for_error, sweep.deg / kMostChordDeg), sweep.deg));
    ring.push_back(edge.from);
    for (int chord = 1; chord < chords; ++chord) ring.push_back(edge.point_at(1.0 * chord / chords));
  }
  return ring;
}

double area_mm2(const Polygon& polygon) {
  double twice = 0;
  for (std::size_t index = 2; index < polygon.size(); ++index)
    twice += cross(polygon[index - 1] - polygon[0], polygon[index] - polygon[0]);
  return twice / 2;
}

kernel::Box bounds_of(const Polygon& polygon) {
  kernel::Box box;
  for (const Point corner : polygon) box.include(corner);
  return box;
}

Polygon anticlockwise(Polygon polygon) {
  if (area_mm2(polygon) < 0) std::ranges::reverse(polygon);
  return polygon;
}

std::vector<std::size_t> hull_of(std::span<const Point> points) {
  std::vector<std::size_t> sorted(points.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::sort(sorted, {}, [&](std::size_t each) { return std::tuple(points[each].x, points[each].y, each); });
  std::vector<std::size_t> hull;
  for (int half = 0; half < 2 && !sorted.empty(); ++half, std::ranges::reverse(sorted)) {
    const std::size_t kept = hull.size();
    for (const std::size_t next : sorted) {
      while (hull.size() >= kept + 2 &&
             cross(points[hull.back()] - points[hull[hull.size() - 2]], points[next] - points[hull.back()]) <= 0) {
        hull.pop_back();
      }
      hull.push_back(next);
    }
    hull.pop_back();
  }
  return hull;
}

Polygon clipped(const Polygon& polygon, Point normal, double offset) {
  Polygon kept;
  if (polygon.empty()) return kept;
  kept.reserve(polygon.size() + 1);
  Point from = polygon.back();
  for (const Point to : polygon) {
    const double first = dot(normal, from) - offset;
    const double last = dot(normal, to) - offset;
    if (std::min(first, last) < -kExactMm && std::max(first, last) > kExactMm)
      kept.push_back(from + (to - from) * (first / (first - last)));
    if (last <= kExactMm) kept.push_back(to);
    from = to;
  }
  if (area_mm2(kept) < kCrumbMm2) kept.clear();
  return kept;
}

Polygon common(const Polygon& polygon, const Polygon& other) {
  if (other.empty()) return {};
  Polygon both = polygon;
  for_each_side(other, [&](Point outward, double offset) {
    both = clipped(both, outward, offset);
    return !both.empty();
  });
  return both;
}

void subtract(Polygon polygon, const Polygon& other, std::vector<Polygon>& rest) {
  if (common(polygon, other).empty()) return rest.push_back(std::move(polygon));
  for_each_side(other, [&](Point outward, double offset) {
    if (Polygon beyond = clipped(polygon, outward * -1, -offset); !beyond.empty()) rest.push_back(std::move(beyond));
    polygon = clipped(polygon, outward, offset);
    return !polygon.empty();
  });
}

std::vector<Polygon> trapezoids_of(std::span<const Polygon> rings) {
  std::vector<Segment> edges;
  std::vector<double> levels;
  for (const Polygon& ring : rings) {
    for (std::size_t index = 0; index < ring.size(); ++index) {
      const Point from = ring[index];
      const Point to = ring[(index + 1) % ring.size()];
      levels.push_back(from.y);
      if (from.y != to.y) edges.push_back(from.y < to.y ? Segment{from, to} : Segment{to, from});
    }
  }
  std::ranges::sort(levels);
  std::ranges::stable_sort(edges, {}, [](const Segment& edge) { return edge.from.y; });
  std::vector<Polygon> pieces;
  std::vector<std::size_t> active;
  // A trapezoid grows for as long as it lies between the same two edges.
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> growing;
  for (std::size_t level = 1, next = 0; level < levels.size(); ++level) {
    const double low = levels[level - 1];
    const double high = levels[level];
    if (high - low < 1000 * kExactMm) continue;
    const double middle = (low + high) / 2;
    for (; next < edges.size() && edges[next].from.y < middle; ++next) active.push_back(next);
    std::erase_if(active, [&](std::size_t edge) { return edges[edge].to.y < middle; });
    std::ranges::sort(active, {}, [&](std::size_t edge) { return std::pair(x_at(edges[edge], middle), edge); });
    decltype(growing) grown;
    for (std::size_t index = 1; index < active.size(); index += 2) {
      const std::pair sides(active[index - 1], active[index]);
      const Segment left = edges[sides.first];
      const Segment right = edges[sides.second];
      const auto below = growing.find(sides);
      const std::size_t piece = grown[sides] = below == growing.end() ? pieces.size() : below->second;
      if (piece == pieces.size()) pieces.push_back({{x_at(left, low), low}, {x_at(right, low), low}, {}, {}});
      pieces[piece][2] = {x_at(right, high), high};
      pieces[piece][3] = {x_at(left, high), high};
    }
    growing = std::move(grown);
  }
  for (Polygon& piece : pieces) {
    // A triangle's tip must not be taken for an edge, which could point either way.
    if (piece[2].x - piece[3].x < 1000 * kExactMm) piece.pop_back();
    if (piece[1].x - piece[0].x < 1000 * kExactMm) piece.erase(piece.begin());
  }
  std::erase_if(pieces, [](const Polygon& piece) { return area_mm2(piece) < kCrumbMm2; });
  return pieces;
}

Region::Region(std::vector<Polygon> polygons) {
  for (Polygon& polygon : polygons) add(std::move(polygon));
}

void Region::add(Polygon polygon) {
  if (area_mm2(polygon) < kCrumbMm2) return;
  bounds_.include(boxes_.emplace_back(bounds_of(polygon)));
  polygons_.push_back(std::move(polygon));
}

double Region::shared_mm2(const Polygon& polygon) const {
  const kernel::Box box = bounds_of(polygon);
  double sum = 0;
  for (std::size_t index = 0; index < polygons_.size(); ++index) {
    if (boxes_[index].meets(box)) sum += area_mm2(common(polygon, polygons_[index]));
  }
  return sum;
}

std::vector<Stretch> Region::covered(Segment segment, double margin_mm) const {
  const kernel::Box reach = bounds_of({segment.from, segment.to}).grown(margin_mm);
  std::vector<Stretch> found;
  for (std::size_t index = 0; index < polygons_.size(); ++index) {
    if (!boxes_[index].meets(reach)) continue;
    Stretch stretch;
    const auto keep = [&](Point outward, double offset) {
      keep_where(stretch, segment, outward, offset, margin_mm);
      return stretch.from < stretch.to;
    };
    for_each_side(polygons_[index], keep);
    // The margin would carry a sharp corner far out.
    if (stretch.from < stretch.to) for_each_side(rectangle(boxes_[index]), keep);
    if (stretch.from < stretch.to) found.push_back(stretch);
  }
  std::ranges::stable_sort(found, {}, &Stretch::from);
  std::vector<Stretch> merged;
  for (const Stretch stretch : found) {
    if (merged.empty() || (stretch.from - merged.back().to) * segment.length_mm() > kSeamMm + 2 * margin_mm)
      merged.push_back(stretch);
    merged.back().to = std::max(merged.back().to, stretch.to);
  }
  return merged;
}

std::vector<Segment> Region::inside(std::span<const Segment> segments, double margin_mm) const {
  std::vector<Segment> kept;
  for (const Segment segment : segments) {
    for (const Stretch stretch : covered(segment, margin_mm)) add_stretch(segment, stretch, kept);
  }
  return kept;
}

std::vector<Segment> Region::outside(std::span<const Segment> segments) const {
  std::vector<Segment> kept;
  for (const Segment segment : segments) add_gaps(segment, covered(segment, 0), kept);
  return kept;
}

std::vector<Segment> Region::outline() const {
  std::vector<Segment> lines;
  for (const Polygon& polygon : polygons_) {
    for (std::size_t index = 0; index < polygon.size(); ++index) {
      const Segment edge{polygon[index], polygon[(index + 1) % polygon.size()]};
      if (edge.length_mm() <= kShortestMm) continue;
      const Point out = unit(left_of(edge.from - edge.to)) * kSeamMm;
      add_gaps(edge, covered({edge.from + out, edge.to + out}, kExactMm), lines);
    }
  }
  return lines;
}

std::vector<Segment> joined(std::span<const Segment> segments) {
  std::vector<Segment> whole;
  for (Segment segment : segments) {
    for (std::size_t index = 0; index < whole.size();) {
      const std::optional<Segment> both = join(segment, whole[index]);
      if (both) {
        segment = *both;
        whole.erase(whole.begin() + static_cast<std::ptrdiff_t>(index));
      } else {
        ++index;
      }
    }
    whole.push_back(segment);
  }
  return whole;
}

}  // namespace steelpost::postproc::solid
