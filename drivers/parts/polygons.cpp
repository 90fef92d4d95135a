#include "drivers/parts/polygons.hpp"

#include <polyclipping/clipper.hpp>

namespace steelpost::drivers {
namespace {

namespace clipper = ClipperLib;

constexpr double kUnitsPerMm = 1000;
constexpr double kChordErrorMm = 0.01;
// Less than this is the rounding of arcs, not steel.
constexpr double kSliverUnits2 = 0.01 * kUnitsPerMm * kUnitsPerMm;

clipper::IntPoint to_units(Point point) {
  return {kernel::nearest_integer(point.x * kUnitsPerMm), kernel::nearest_integer(point.y * kUnitsPerMm)};
}

Point to_mm(clipper::IntPoint point) {
  return Point{static_cast<double>(point.X), static_cast<double>(point.Y)} * (1 / kUnitsPerMm);
}

clipper::Path flattened(std::span<const Edge> edges) {
  clipper::Path path{to_units(edges.front().from)};
  for (const Edge& edge : edges) {
    const double exact = std::sqrt(edge.length_mm() * edge.sweep.magnitude().radians() / (8 * kChordErrorMm));
    const int chords = static_cast<int>(exact) + 1;
    for (int chord = 1; chord <= chords; ++chord) path.push_back(to_units(edge.point_at(1.0 * chord / chords)));
  }
  return path;
}

bool is_piece(const clipper::Path& ring) { return clipper::Area(ring) > kSliverUnits2; }

}  // namespace

bool crosses_itself(const Contour& contour) {
  const clipper::Path ring = flattened(contour);
  clipper::Paths simple;
  clipper::SimplifyPolygon(ring, simple, clipper::pftNonZero);
  double area = 0;
  for (const clipper::Path& each : simple) area += clipper::Area(each);
  constexpr double kRounding = 1e-4;
  return std::ranges::count_if(simple, is_piece) != 1 ||
         std::abs(area - std::abs(clipper::Area(ring))) > kSliverUnits2 + area * kRounding;
}

Steel::Steel(const Contour& outline, std::span<const Contour> openings) {
  clipper::Clipper clip;
  clip.AddPath(flattened(outline), clipper::ptSubject, true);
  for (const Contour& opening : openings) {
    clipper::Path ring = flattened(opening);
    if (!clipper::Orientation(ring)) clipper::ReversePath(ring);
    clip.AddPath(ring, clipper::ptClip, true);
  }
  clipper::Paths left;
  clip.Execute(clipper::ctDifference, left, clipper::pftNonZero);
  piece_count_ = static_cast<std::size_t>(std::ranges::count_if(left, is_piece));
  for (const clipper::Path& ring : left) std::ranges::transform(ring, std::back_inserter(rings_.emplace_back()), to_mm);
}

std::optional<Point> Steel::entered_by(std::span<const Edge> path, Length width) const {
  clipper::ClipperOffset widen(2, kChordErrorMm * kUnitsPerMm);
  widen.AddPath(flattened(path), clipper::jtRound, clipper::etOpenRound);
  clipper::Paths swath;
  widen.Execute(swath, width.mm / 2 * kUnitsPerMm);

  clipper::Clipper clip;
  const kernel::Box near = kernel::bounds_of(path).grown(width.mm);
  for (const std::vector<Point>& ring : rings_) {
    kernel::Box box;
    for (const Point point : ring) box.include(point);
    if (!box.meets(near)) continue;
    clipper::Path units;
    std::ranges::transform(ring, std::back_inserter(units), to_units);
    clip.AddPath(units, clipper::ptSubject, true);
  }
  clip.AddPaths(swath, clipper::ptClip, true);
  clipper::Paths shared;
  clip.Execute(clipper::ctIntersection, shared, clipper::pftNonZero);
  const auto found = std::ranges::find_if(shared, is_piece);
  return found == shared.end() ? std::nullopt : std::optional(to_mm(found->front()));
}

}  // namespace steelpost::drivers
