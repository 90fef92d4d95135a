#include "postproc/formats/pss/cutter.hpp"

#include "drivers/parts/boundary.hpp"
#include "kernel/part/meetings.hpp"

namespace steelpost::postproc::pss {
namespace {

using kernel::Box;

// Files give their points to a few decimals, which tilts a system by about this much.
constexpr double kSquareSine = 1e-3;
constexpr double kParallelSine = 2e-4;
constexpr double kChordErrorMm = 0.05;
// A round face that stays this near a flat one through a wall is cut as that bevel.
constexpr double kFlatEnoughMm = 0.4;

Point in_plane(Vector point) { return {point.x, point.y}; }

double bulge_mm(const Edge& edge) {
  return edge.is_arc() ? distance(edge.point_at(0.5), (edge.from + edge.to) * 0.5) : 0;
}

void add_chords(const Edge& edge, double error_mm, Contour& ring) {
  const int chords = static_cast<int>(std::min(std::sqrt(bulge_mm(edge) / error_mm), 200.0)) + 1;
  for (int chord = 0; chord < chords; ++chord) {
    ring.push_back({edge.point_at(1.0 * chord / chords), edge.point_at(1.0 * (chord + 1) / chords), {}});
  }
}

// What is left of a convex polygon where `outward` times a point is at most `offset_mm`.
std::vector<Point> clipped(const std::vector<Point>& corners, Point outward, double offset_mm) {
  std::vector<Point> left;
  for (std::size_t index = 0; index < corners.size(); ++index) {
    const Point from = corners[index];
    const Point to = corners[(index + 1) % corners.size()];
    const double from_mm = dot(from, outward) - offset_mm;
    const double to_mm = dot(to, outward) - offset_mm;
    if (from_mm <= 0) left.push_back(from);
    if (from_mm * to_mm < 0) left.push_back(from + (to - from) * (from_mm / (from_mm - to_mm)));
  }
  return left;
}

std::vector<Point> corners_of(const Box& box) {
  return {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
}

void add_if_area(Contour ring, std::vector<Contour>& regions) {
  if (ring.size() > 1 && std::abs(kernel::area_mm2(ring)) > 0.01 * kernel::length_mm(ring))
    regions.push_back(std::move(ring));
}

}  // namespace

Contour ring_through(std::span<const Point> corners) {
  Contour ring;
  for (std::size_t index = 1; index <= corners.size(); ++index) {
    const Point from = ring.empty() ? corners[0] : ring.back().to;
    if (distance(from, corners[index % corners.size()]) > 1e-4)
      ring.push_back({from, corners[index % corners.size()], {}});
  }
  if (!ring.empty()) ring.back().to = ring.front().from;
  return ring;
}

Contour rectangle(const Box& box) { return ring_through(corners_of(box)); }

std::vector<Span> common(std::span<const Span> a, std::span<const Span> b) {
  std::vector<Span> both;
  while (!a.empty() && !b.empty()) {
    const Span shared{std::max(a[0].low_mm, b[0].low_mm), std::min(a[0].high_mm, b[0].high_mm)};
    if (shared.low_mm < shared.high_mm) both.push_back(shared);
    std::span<const Span>& first_to_end = a[0].high_mm < b[0].high_mm ? a : b;
    first_to_end = first_to_end.subspan(1);
  }
  return both;
}

std::vector<Facet> Cutter::facets() const {
  std::vector<Facet> all;
  for (const Edge& edge : ring) {
    const Point out = left_of(unit(edge.from - edge.to));
    const Vector outward = system.turned({out.x, 0, out.y});
    all.push_back({outward, dot(outward, system.placed({edge.from.x, 0, edge.from.y}))});
  }
  const double at_mm = dot(system.y_axis, system.origin);
  all.push_back({system.y_axis, at_mm + reach.high_mm});
  all.push_back({system.y_axis * -1, -at_mm - reach.low_mm});
  return all;
}

bool Cutter::is_convex() const {
  for (std::size_t index = 0; index < ring.size(); ++index) {
    const Edge& next = ring[(index + 1) % ring.size()];
    if (next.is_arc() || cross(unit(ring[index].to - ring[index].from), unit(next.to - next.from)) < -1e-9)
      return false;
  }
  return true;
}

std::vector<Span> Cutter::spans(const Ray& line) const {
  const Pose back = system.inverse();
  const Vector from = back.placed(line.from);
  const Vector along = back.turned(line.along);
  Span within{-Box::kFar, Box::kFar};
  if (std::abs(along.y) > 1e-9) {
    within = {(reach.low_mm - from.y) / along.y, (reach.high_mm - from.y) / along.y};
    if (along.y < 0) std::swap(within.low_mm, within.high_mm);
  } else if (from.y < reach.low_mm || from.y > reach.high_mm) {
    return {};
  }
  const Point start{from.x, from.z};
  const Point step{along.x, along.z};
  if (norm(step) < 1e-9) return kernel::encloses(ring, start) ? std::vector{within} : std::vector<Span>{};
  std::vector<double> crossings;
  for (const Edge& edge : ring) {
    const kernel::Meetings points = kernel::meetings({start, start + unit(step), {}}, edge);
    for (const Point point : points ? std::span<const Point>(*points) : std::span<const Point>()) {
      if (edge.distance_mm(point) < 1e-6) crossings.push_back(dot(point - start, step) / dot(step, step));
    }
  }
  std::ranges::sort(crossings);
  std::vector<Span> inside;
  for (std::size_t index = 1; index < crossings.size(); ++index) {
    const Span between{crossings[index - 1], crossings[index]};
    if (between.high_mm - between.low_mm < 1e-6) continue;
    if (!kernel::encloses(ring, start + step * ((between.low_mm + between.high_mm) / 2))) continue;
    if (inside.empty() || between.low_mm > inside.back().high_mm + 1e-5) inside.push_back(between);
    inside.back().high_mm = between.high_mm;
  }
  return common(inside, {&within, 1});
}

WallCutter::WallCutter(Cutter cutter, Face wall, const kernel::WallSpan& span, Length length)
    : body_(std::move(cutter)),
      wall_{span.low_mm, span.high_mm},
      around_(Box{{}, {length.mm, span.width_mm}}.grown(10)) {
  Pose& system = body_.system;
  if (kernel::is_flange(wall)) system = Pose{{}, {1, 0, 0}, {0, 0, 1}, {0, 1, 0}} * system;
  Box seen;
  Box deep;
  for (const Point corner : corners_of(kernel::bounds_of(body_.ring))) {
    for (const double y_mm : {body_.reach.low_mm, body_.reach.high_mm}) {
      const Vector point = system.placed({corner.x, y_mm, corner.y});
      seen.include(in_plane(point));
      deep.include(Point{point.z, 0});
    }
  }
  may_touch_ = seen.meets(around_) && deep.high.x > wall_.low_mm + kSkinMm && deep.low.x < wall_.high_mm - kSkinMm;
  if (!may_touch_ || norm(in_plane(system.y_axis)) < kSquareSine) return;
  lie_ = std::abs(system.y_axis.z) < kParallelSine ? Lie::parallel : Lie::oblique;
  straighten_arcs();
}

// Of a point of the ring, where the cutter lies parallel to the wall. It is taken beside the wall's middle.
double WallCutter::depth_of(Point point) const {
  const Pose& system = body_.system;
  const Vector at = system.placed({point.x, 0, point.y});
  const double y_mm = dot((around_.low + around_.high) * 0.5 - in_plane(at), in_plane(system.y_axis));
  return at.z + system.y_axis.z * std::clamp(y_mm, body_.reach.low_mm, body_.reach.high_mm);
}

void WallCutter::straighten_arcs() {
  Contour lines;
  const Point down{body_.system.x_axis.z, body_.system.z_axis.z};
  for (const Edge& edge : body_.ring) {
    std::vector<double> shares{0, 1};
    for (const double surface_mm : {wall_.low_mm, wall_.high_mm}) {
      if (lie_ != Lie::parallel || !edge.is_arc()) break;
      const Point on = edge.from + down * (surface_mm - depth_of(edge.from));
      for (const Point point :
           kernel::meetings({on, on + left_of(down), {}}, edge).value_or(std::array{edge.from, edge.from})) {
        if (const double share = edge.share_of(point); share > 1e-6 && share < 1 - 1e-6) shares.push_back(share);
      }
    }
    std::ranges::sort(shares);
    for (std::size_t index = 1; index < shares.size(); ++index) {
      if (shares[index] - shares[index - 1] < 1e-6) continue;
      const Edge piece = edge.between(shares[index - 1], shares[index]);
      const double depth_mm = depth_of(piece.point_at(0.5));
      const bool is_in_wall = lie_ == Lie::parallel && depth_mm > wall_.low_mm && depth_mm < wall_.high_mm;
      add_chords(piece, is_in_wall ? kFlatEnoughMm : kChordErrorMm, lines);
    }
  }
  body_.ring = std::move(lines);
}

// The cutter's cross-section at that depth, as if it had no ends.
Contour WallCutter::image_at(double depth_mm) const {
  const Pose& system = body_.system;
  const auto image = [&](Point point) {
    const Vector at = system.placed({point.x, 0, point.y});
    return in_plane(at + system.y_axis * ((depth_mm - at.z) / system.y_axis.z));
  };
  const bool is_mirrored = cross(in_plane(system.x_axis), in_plane(system.z_axis)) < 0;
  Contour ring;
  for (const Edge& edge : body_.ring)
    ring.push_back({image(edge.from), image(edge.to), is_mirrored ? -edge.sweep : edge.sweep});
  return ring;
}

std::vector<Contour> WallCutter::through(Span depths, double skin_mm) const {
  if (!may_touch_) return {};
  if (lie_ != Lie::square) {
    if (body_.is_convex()) return through_convex(depths, skin_mm);
    return lie_ == Lie::parallel ? through_parallel(depths, skin_mm) : through_oblique(depths);
  }
  const Point middle = (body_.ring.front().from + body_.ring[body_.ring.size() / 2].from) * 0.5;
  const double first_mm = body_.system.placed({middle.x, body_.reach.low_mm, middle.y}).z;
  const double last_mm = body_.system.placed({middle.x, body_.reach.high_mm, middle.y}).z;
  if (std::min(first_mm, last_mm) > depths.low_mm + skin_mm || std::max(first_mm, last_mm) < depths.high_mm - skin_mm)
    return {};
  return {image_at((wall_.low_mm + wall_.high_mm) / 2)};
}

std::vector<Contour> WallCutter::through_convex(Span depths, double skin_mm) const {
  std::vector<Point> corners = corners_of(around_);
  for (const auto& [outward, offset_mm] : body_.facets()) {
    const double slack_mm = norm(in_plane(outward)) < kSquareSine ? skin_mm : 0;
    const double deepest_mm = std::max(outward.z * depths.low_mm, outward.z * depths.high_mm);
    corners = clipped(corners, in_plane(outward), offset_mm + slack_mm - deepest_mm);
  }
  std::vector<Contour> regions;
  add_if_area(ring_through(corners), regions);
  return regions;
}

// Seen along the cutter, the wall is a band. It is cut through between those edges of the ring that enter the band.
std::vector<Contour> WallCutter::through_parallel(Span depths, double skin_mm) const {
  const Pose& system = body_.system;
  const Point along = unit(in_plane(system.y_axis));
  const auto seen = [&](Point point) {
    return Point{dot(in_plane(system.placed({point.x, 0, point.y})), left_of(along)), depth_of(point)};
  };
  Contour ring;
  std::vector<Span> blocked;
  for (const Edge& edge : body_.ring) {
    ring.push_back({seen(edge.from), seen(edge.to), {}});
    const auto [from, to, sweep] = ring.back();
    if (std::max(from.y, to.y) <= depths.low_mm + skin_mm || std::min(from.y, to.y) > depths.high_mm - skin_mm)
      continue;
    const auto within = [&](Point end) {
      const double depth_mm = std::clamp(end.y, depths.low_mm, depths.high_mm);
      return depth_mm == end.y
                 ? end.x
                 : ring.back().point_at((depth_mm - ring.back().from.y) / (ring.back().to.y - ring.back().from.y)).x;
    };
    blocked.push_back({std::min(within(from), within(to)), std::max(within(from), within(to))});
  }
  std::ranges::stable_sort(blocked, {}, &Span::low_mm);
  std::vector<Contour> regions;
  const double at_mm = dot(in_plane(system.origin), along);
  const Point near = along * (at_mm + body_.reach.low_mm);
  const Point far = along * (at_mm + body_.reach.high_mm);
  double free_mm = blocked.empty() ? 0 : blocked[0].high_mm;
  for (const Span& next : blocked) {
    if (next.low_mm > free_mm &&
        kernel::encloses(ring, {(free_mm + next.low_mm) / 2, (depths.low_mm + depths.high_mm) / 2})) {
      const Point first = left_of(along) * free_mm;
      const Point last = left_of(along) * next.low_mm;
      add_if_area(ring_through(std::array{near + first, far + first, far + last, near + last}), regions);
    }
    free_mm = std::max(free_mm, next.high_mm);
  }
  return regions;
}

// The cross-section at one depth, less what its edges and the cutter's ends pass over on the way to the other.
std::vector<Contour> WallCutter::through_oblique(Span depths) const {
  const Contour first = image_at(depths.low_mm);
  const Contour last = image_at(depths.high_mm);
  std::vector<Contour> passed;
  for (std::size_t index = 0; index < first.size(); ++index) {
    add_if_area(ring_through(std::array{first[index].from, first[index].to, last[index].to, last[index].from}), passed);
  }
  const std::vector<Facet> facets = body_.facets();
  for (const auto& [outward, offset_mm] : std::span(facets).last(2)) {
    const double deepest_mm = std::max(outward.z * depths.low_mm, outward.z * depths.high_mm);
    const std::vector<Point> all = corners_of(kernel::bounds_of(first).grown(1));
    add_if_area(ring_through(clipped(all, in_plane(outward) * -1, deepest_mm - offset_mm)), passed);
  }
  std::vector<Contour> regions;
  const drivers::Boundary boundary = drivers::boundary_of(first, passed);
  if (boundary.broken_at || boundary.too_many_meet) {
    body_.record.fail("BadContour",
                      {"is too intricate to follow through a wall at a slant. Split it into convex cutouts."});
  }
  for (const drivers::Ring& ring : boundary.rings) add_if_area(ring.edges, regions);
  return regions;
}

std::vector<double> WallCutter::telling_depths(double inset_mm) const {
  if (!may_touch_) return {};
  inset_mm = std::min(inset_mm, (wall_.high_mm - wall_.low_mm) / 4);
  std::vector<double> corners{wall_.low_mm, wall_.high_mm};
  for (const Edge& edge : body_.ring) {
    for (const double y_mm : {body_.reach.low_mm, body_.reach.high_mm}) {
      corners.push_back(
          std::clamp(body_.system.placed({edge.from.x, y_mm, edge.from.y}).z, wall_.low_mm, wall_.high_mm));
    }
  }
  std::ranges::sort(corners);
  std::vector<double> depths{wall_.low_mm + inset_mm, wall_.high_mm - inset_mm};
  double last_mm = corners[0];
  for (const double corner_mm : corners) {
    if (corner_mm - last_mm <= 2 * inset_mm) continue;
    depths.push_back((corner_mm + last_mm) / 2);
    last_mm = corner_mm;
  }
  return depths;
}

}  // namespace steelpost::postproc::pss
