#include "postproc/assembly/convex.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace steelpost::postproc::solid {
namespace {

constexpr double kExactMm = 1e-6;
// One cut is often given twice, with figures that are rounded differently.
constexpr double kShavingMm = 0.03;

// Calls `keep(point, is_on_plane)` for each corner of what is left of the facet below the plane.
template <typename Keep>
void walk_below(const Facet& facet, const Plane& plane, Keep keep) {
  Vector from = facet.corners.back();
  double first = plane.height_mm(from);
  for (const Vector to : facet.corners) {
    const double last = plane.height_mm(to);
    if (std::min(first, last) < -kExactMm && std::max(first, last) > kExactMm)
      keep(from + (to - from) * (first / (first - last)), true);
    if (last <= kExactMm) keep(to, last >= -kExactMm);
    from = to;
    first = last;
  }
}

bool misses(const Bounds& bounds, std::span<const Plane> cutter, double margin_mm) {
  return std::ranges::any_of(cutter, [&](const Plane& plane) { return bounds.least_height_mm(plane) >= margin_mm; });
}

}  // namespace

void Bounds::include(Vector point) {
  low = {std::min(low.x, point.x), std::min(low.y, point.y), std::min(low.z, point.z)};
  high = {std::max(high.x, point.x), std::max(high.y, point.y), std::max(high.z, point.z)};
}

void Bounds::include(const Bounds& other) {
  if (other.empty()) return;
  include(other.low);
  include(other.high);
}

Bounds Bounds::grown(double by_mm) const {
  const Vector step{by_mm, by_mm, by_mm};
  return {low - step, high + step};
}

bool Bounds::meets(const Bounds& other) const {
  return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y && other.low.y <= high.y &&
         low.z <= other.high.z && other.low.z <= high.z;
}

double Bounds::least_height_mm(const Plane& plane) const {
  const Vector up = plane.normal;
  return plane.height_mm({up.x > 0 ? low.x : high.x, up.y > 0 ? low.y : high.y, up.z > 0 ? low.z : high.z});
}

Cutter Bounds::planes() const {
  return {{{-1, 0, 0}, -low.x}, {{1, 0, 0}, high.x},  {{0, -1, 0}, -low.y},
          {{0, 1, 0}, high.y},  {{0, 0, -1}, -low.z}, {{0, 0, 1}, high.z}};
}

Bounds Bounds::placed(const Pose& pose) const {
  Bounds around;
  if (empty()) return around;
  for (const double x : {low.x, high.x}) {
    for (const double y : {low.y, high.y}) {
      for (const double z : {low.z, high.z}) around.include(pose.placed({x, y, z}));
    }
  }
  return around;
}

Convex::Convex(std::vector<Facet> facets) : facets_(std::move(facets)) {
  if (facets_.size() < 4) facets_.clear();
  for (const Facet& facet : facets_) {
    for (const Vector corner : facet.corners) bounds_.include(corner);
  }
}

Convex Convex::prism(const Polygon& section, double from_x_mm, double to_x_mm) {
  if (section.empty() || to_x_mm <= from_x_mm) return {};
  std::vector<Facet> facets{{{{-1, 0, 0}, -from_x_mm}, {}}, {{{1, 0, 0}, to_x_mm}, {}}};
  Point from = section.back();
  for (const Point to : section) {
    if (distance(from, to) < kExactMm) continue;
    const Point out = unit(left_of(from - to));
    facets[0].corners.push_back({from_x_mm, to.x, to.y});
    facets[1].corners.push_back({to_x_mm, to.x, to.y});
    facets.push_back(
        {{{0, out.x, out.y}, dot(out, to)},
         {{from_x_mm, from.x, from.y}, {from_x_mm, to.x, to.y}, {to_x_mm, to.x, to.y}, {to_x_mm, from.x, from.y}}});
    from = to;
  }
  std::ranges::reverse(facets[0].corners);
  return Convex(std::move(facets));
}

Cutter Convex::planes() const {
  Cutter planes;
  planes.reserve(facets_.size());
  for (const Facet& facet : facets_) planes.push_back(facet.plane);
  return planes;
}

std::pair<double, double> Convex::heights_mm(const Plane& plane) const {
  std::pair heights(Bounds::kFar, -Bounds::kFar);
  for (const Facet& facet : facets_) {
    for (const Vector corner : facet.corners) {
      const double height = plane.height_mm(corner);
      heights = {std::min(heights.first, height), std::max(heights.second, height)};
    }
  }
  return heights;
}

double Convex::volume_mm3() const {
  double sixfold = 0;
  for (const Facet& facet : facets_) {
    const std::vector<Vector>& corners = facet.corners;
    for (std::size_t index = 2; index < corners.size(); ++index) {
      sixfold += dot(corners[0] - bounds_.low, cross(corners[index - 1] - corners[0], corners[index] - corners[0]));
    }
  }
  return sixfold / 6;
}

double Convex::thickness_mm() const {
  double least = empty() ? 0 : Bounds::kFar;
  for (const Facet& facet : facets_) least = std::min(least, -heights_mm(facet.plane).first);
  return least;
}

std::vector<Vector> Convex::sliced(const Plane& plane) const {
  const Vector across = cross(plane.normal, std::abs(plane.normal.x) < 0.7 ? Vector{1, 0, 0} : Vector{0, 1, 0});
  const Vector up = cross(plane.normal, across);
  std::vector<Vector> points;
  std::vector<Point> seen;
  for (const Facet& facet : facets_) {
    walk_below(facet, plane, [&](Vector point, bool is_on_plane) {
      const auto is_same = [&](Vector known) { return dot(known - point, known - point) < kExactMm * kExactMm; };
      if (!is_on_plane || std::ranges::any_of(points, is_same)) return;
      points.push_back(point);
      seen.push_back({dot(point, across), dot(point, up)});
    });
  }
  std::vector<Vector> corners;
  for (const std::size_t index : hull_of(seen)) corners.push_back(points[index]);
  if (corners.size() < 3) corners.clear();
  return corners;
}

Convex Convex::placed(const Pose& pose) const {
  std::vector<Facet> facets = facets_;
  for (Facet& facet : facets) {
    facet.plane = facet.plane.placed(pose);
    for (Vector& corner : facet.corners) corner = pose.placed(corner);
  }
  return Convex(std::move(facets));
}

void Convex::clip(const Plane& plane) {
  const auto [least, most] = heights_mm(plane);
  if (most <= kExactMm) return;
  std::vector<Facet> kept;
  if (least < -kExactMm) {
    for (const Facet& facet : facets_) {
      Facet rest{facet.plane, {}};
      bool has_area = false;
      rest.corners.reserve(facet.corners.size() + 1);
      walk_below(facet, plane, [&](Vector point, bool is_on_plane) {
        rest.corners.push_back(point);
        has_area = has_area || !is_on_plane;
      });
      if (has_area && rest.corners.size() > 2) kept.push_back(std::move(rest));
    }
    if (std::vector<Vector> cap = sliced(plane); !cap.empty()) kept.push_back({plane, std::move(cap)});
  }
  *this = Convex(std::move(kept));
}

Convex Convex::within(std::span<const Plane> cutter, double margin_mm) const {
  if (empty() || misses(bounds_, cutter, margin_mm)) return {};
  Convex rest = *this;
  for (const Plane& plane : cutter) rest.clip({plane.normal, plane.offset_mm + margin_mm});
  return rest;
}

void Convex::subtract(std::span<const Plane> cutter, std::vector<Convex>& rest) const {
  const Convex lost = within(cutter);
  if (lost.empty() || lost.thickness_mm() < std::min(kShavingMm, thickness_mm() / 2)) return rest.push_back(*this);
  Convex inner = *this;
  for (const Plane& plane : cutter) {
    Convex outer = inner;
    outer.clip(plane.flipped());
    if (!outer.empty()) rest.push_back(std::move(outer));
    inner.clip(plane);
  }
}

std::vector<Convex> without(std::vector<Convex> bodies, std::span<const Cutter> cutters) {
  for (const Cutter& cutter : cutters) {
    std::vector<Convex> rest;
    for (Convex& body : bodies) {
      if (!body.empty() && !misses(body.bounds(), cutter, 0)) std::exchange(body, {}).subtract(cutter, rest);
    }
    std::erase_if(bodies, [](const Convex& body) { return body.empty(); });
    std::ranges::move(rest, std::back_inserter(bodies));
  }
  return bodies;
}

}  // namespace steelpost::postproc::solid
