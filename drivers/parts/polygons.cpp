#include "drivers/parts/polygons.hpp"

#include <polyclipping/clipper.hpp>

#include "drivers/shapes/chords.hpp"

namespace steelpost::drivers {
namespace {

namespace clipper = ClipperLib;

constexpr double kUnitsPerMm = 10'000;
constexpr double kChordErrorMm = 0.004;
// How far a tool's edge strays from where it is planned.
constexpr double kStrayMm = 0.015;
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
    const int chords = chords_within(edge, kChordErrorMm);
    for (int chord = 1; chord <= chords; ++chord) path.push_back(to_units(edge.point_at(1.0 * chord / chords)));
  }
  return path;
}

// Each anticlockwise, so that they add up.
clipper::Paths filled(std::span<const Contour> contours) {
  clipper::Paths rings;
  for (const Contour& contour : contours) {
    clipper::Path& ring = rings.emplace_back(flattened(contour));
    if (!clipper::Orientation(ring)) clipper::ReversePath(ring);
  }
  return rings;
}

bool is_piece(const clipper::Path& ring) { return clipper::Area(ring) > kSliverUnits2; }

clipper::Paths combined(const clipper::Paths& subject, clipper::ClipType how, const clipper::Paths& other) {
  clipper::Clipper clip;
  clip.AddPaths(subject, clipper::ptSubject, true);
  clip.AddPaths(other, clipper::ptClip, true);
  clipper::Paths result;
  clip.Execute(how, result, clipper::pftNonZero);
  return result;
}

clipper::Paths grown(const clipper::Paths& paths, double by_mm, clipper::EndType ends = clipper::etClosedPolygon) {
  clipper::ClipperOffset offset(2, kChordErrorMm * kUnitsPerMm);
  offset.AddPaths(paths, clipper::jtRound, ends);
  clipper::Paths result;
  offset.Execute(result, by_mm * kUnitsPerMm);
  return result;
}

// A point of `region` that is not in `cover`, if there is one.
std::optional<Point> uncovered(const clipper::Paths& region, const clipper::Paths& cover) {
  const clipper::Paths left = combined(region, clipper::ctDifference, cover);
  const auto found = std::ranges::find_if(left, [](const clipper::Path& ring) { return clipper::Area(ring) > 100; });
  return found == left.end() ? std::nullopt : std::optional(to_mm(found->front()));
}

// Of the pieces that the tools leave, the one with the most of `wanted` in it. The others are scrap.
clipper::Paths formed(const Contour& blank, std::span<const Swath> swaths, double stray_mm,
                      const clipper::Paths& wanted) {
  clipper::Clipper clip;
  clip.AddPath(flattened(blank), clipper::ptSubject, true);
  for (const Swath& swath : swaths) {
    clip.AddPaths(grown({flattened(swath.path)}, swath.width.mm / 2 + stray_mm, clipper::etOpenRound), clipper::ptClip,
                  true);
  }
  clipper::PolyTree tree;
  clip.Execute(clipper::ctDifference, tree, clipper::pftNonZero);
  clipper::Paths best;
  double most = 0;
  for (const clipper::PolyNode* node = tree.GetFirst(); node != nullptr; node = node->GetNext()) {
    if (node->IsHole() || clipper::Area(node->Contour) <= most) continue;
    clipper::Paths piece{node->Contour};
    for (const clipper::PolyNode* hole : node->Childs) piece.push_back(hole->Contour);
    double area = 0;
    for (const clipper::Path& ring : combined(piece, clipper::ctIntersection, wanted)) area += clipper::Area(ring);
    if (area <= most) continue;
    most = area;
    best = std::move(piece);
  }
  return best;
}

std::ptrdiff_t ring_count(const clipper::Paths& rings) {
  return std::ranges::count_if(rings,
                               [](const clipper::Path& ring) { return std::abs(clipper::Area(ring)) > kSliverUnits2; });
}

// Where two of the rings come nearest each other, as far as their vertices tell.
Point narrowest_bridge(const clipper::Paths& rings) {
  std::vector<kernel::Box> boxes(rings.size());
  for (std::size_t index = 0; index < rings.size(); ++index) {
    for (const clipper::IntPoint point : rings[index]) boxes[index].include(to_mm(point));
  }
  Point where = to_mm(rings.front().front());
  double least_mm = kernel::Box::kFar;
  for (std::size_t own = 0; own < rings.size(); ++own) {
    for (std::size_t other = 0; other < rings.size(); ++other) {
      if (own == other || !boxes[own].grown(1).meets(boxes[other])) continue;
      Point from = to_mm(rings[other].back());
      for (const clipper::IntPoint to : rings[other]) {
        for (const clipper::IntPoint vertex : rings[own]) {
          const double apart_mm = kernel::distance_to_segment(to_mm(vertex), from, to_mm(to));
          if (apart_mm < least_mm) where = to_mm(vertex);
          least_mm = std::min(least_mm, apart_mm);
        }
        from = to_mm(to);
      }
    }
  }
  return where;
}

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

std::optional<Point> uncovered_point(std::span<const Contour> regions, const Contour& within,
                                     std::span<const Contour> cover, Length slack) {
  const clipper::Paths inside = combined(filled(regions), clipper::ctIntersection, {flattened(within)});
  return uncovered(grown(combined(inside, clipper::ctDifference, filled(cover)), -slack.mm), {});
}

std::optional<Flaw> flaw_in(const Contour& outline, std::span<const Contour> openings, const Contour& blank,
                            std::span<const Swath> swaths, Length tolerance) {
  const clipper::Paths holes = filled(openings);
  const clipper::Paths wanted = combined({flattened(outline)}, clipper::ctDifference, holes);
  if (wanted.empty()) return Flaw{Flaw::Kind::too_thin, outline.front().from};
  const double allowed_mm = std::max(tolerance.mm - kStrayMm, kChordErrorMm);
  const clipper::Paths least = formed(blank, swaths, kStrayMm, wanted);
  const clipper::Paths most = formed(blank, swaths, -kStrayMm, wanted);
  if (const auto where = uncovered(most, grown(wanted, allowed_mm))) return Flaw{Flaw::Kind::steel_left, *where};
  if (const auto where = uncovered(grown(wanted, -allowed_mm), least)) return Flaw{Flaw::Kind::steel_taken, *where};
  if (const auto where = uncovered(grown(most, -allowed_mm), wanted)) return Flaw{Flaw::Kind::steel_left, *where};
  if (const auto where = uncovered(wanted, grown(least, allowed_mm))) return Flaw{Flaw::Kind::too_thin, *where};
  if (ring_count(least) == ring_count(wanted) && ring_count(most) == ring_count(wanted)) return std::nullopt;
  return Flaw{Flaw::Kind::too_thin, narrowest_bridge(ring_count(most) > ring_count(wanted) ? most : wanted)};
}

}  // namespace steelpost::drivers
