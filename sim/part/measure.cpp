#include "sim/part/measure.hpp"

#include <polyclipping/clipper.hpp>

#include "kernel/job/job_generated.h"
#include "sim/conversions.hpp"
#include "sim/part/details.hpp"

namespace steelpost::sim {
namespace {

namespace clipper = ClipperLib;

constexpr double kUnitsPerMm = 1e4;
constexpr double kChordErrorMm = 0.005;
constexpr double kSliverMm2 = 0.05;

clipper::Path to_units(const Polyline& points, const kernel::Placement& placement = {}) {
  clipper::Path path;
  for (const Point point : points) {
    const Point scaled = placement.to_piece(point) * kUnitsPerMm;
    path.emplace_back(std::llround(scaled.x), std::llround(scaled.y));
  }
  return path;
}

void add_ring(const clipper::Path& path, Rings& rings) {
  if (std::abs(clipper::Area(path)) < kSliverMm2 * kUnitsPerMm * kUnitsPerMm) return;
  Polyline& ring = rings.emplace_back();
  for (const clipper::IntPoint point : path) {
    ring.push_back(Point{static_cast<double>(point.X), static_cast<double>(point.Y)} * (1 / kUnitsPerMm));
  }
}

// Anticlockwise.
clipper::Path flattened(const fb::Contour& contour) {
  Polyline points;
  const auto& vertices = *contour.vertices();
  const auto point_at = [&](std::uint32_t index) { return point_of(vertices.Get(index % vertices.size())->at()); };
  for (std::uint32_t index = 0; index < vertices.size(); ++index) {
    append_edge(point_at(index), point_at(index + 1), vertices.Get(index)->sweep_deg(), points);
  }
  clipper::Path path = to_units(points);
  if (!clipper::Orientation(path)) clipper::ReversePath(path);
  return path;
}

double shared_area(const clipper::PolyNode& piece, const clipper::Paths& wanted) {
  clipper::Clipper clip;
  clip.AddPath(piece.Contour, clipper::ptSubject, true);
  for (const clipper::PolyNode* hole : piece.Childs) clip.AddPath(hole->Contour, clipper::ptSubject, true);
  clip.AddPaths(wanted, clipper::ptClip, true);
  clipper::Paths shared;
  clip.Execute(clipper::ctIntersection, shared, clipper::pftNonZero, clipper::pftEvenOdd);
  double area = 0;
  for (const clipper::Path& ring : shared) area += clipper::Area(ring);
  return area;
}

Rings best_piece(const clipper::PolyTree& tree, const clipper::Paths& wanted) {
  const clipper::PolyNode* best = nullptr;
  double most = -1;
  for (const clipper::PolyNode* node = tree.GetFirst(); node != nullptr; node = node->GetNext()) {
    if (node->IsHole() || std::abs(clipper::Area(node->Contour)) <= most) continue;
    const double area = shared_area(*node, wanted);
    if (area <= most) continue;
    most = area;
    best = node;
  }
  Rings rings;
  if (best == nullptr) return rings;
  add_ring(best->Contour, rings);
  for (const clipper::PolyNode* hole : best->Childs) add_ring(hole->Contour, rings);
  return rings;
}

// Raises `most_mm` to the largest distance from a point of `from` to `to`.
void farthest(const Rings& from, const Rings& to, double girth_mm, double& most_mm) {
  std::vector<std::pair<Point, Point>> sides;
  for (const Polyline& ring : to) {
    for (std::size_t index = 0; index < ring.size(); ++index)
      sides.emplace_back(ring[index], ring[(index + 1) % ring.size()]);
  }
  for (std::size_t index = 0, count = girth_mm > 0 ? sides.size() : 0; index < count; ++index) {
    const auto [start, end] = sides[index];
    for (const Point lap : {Point{0, girth_mm}, Point{0, -girth_mm}}) sides.emplace_back(start + lap, end + lap);
  }
  // The search spreads out from the last nearest side, and stops at any that is near enough to change nothing.
  std::size_t last = 0;
  const auto visit = [&](Point point) {
    double least_mm = kernel::Box::kFar;
    const std::size_t start = last;
    for (std::size_t step = 0; step < sides.size() && least_mm > most_mm; ++step) {
      const std::size_t index = (step % 2 == 0 ? start + step / 2 : start + sides.size() - 1 - step / 2) % sides.size();
      const double apart_mm = kernel::distance_to_segment(point, sides[index].first, sides[index].second);
      if (apart_mm >= least_mm) continue;
      least_mm = apart_mm;
      last = index;
    }
    most_mm = std::max(most_mm, least_mm);
  };
  for (Polyline ring : from) {
    ring.push_back(ring.front());
    along(ring, visit);
  }
}

}  // namespace

double shift_of(const ReferenceShifts& shifts, fb::Reference reference) {
  return reference <= fb::Reference::MAX ? shifts[static_cast<std::size_t>(reference)] : 0;
}

Rings ordered_rings(const fb::Wall& wall, const ReferenceShifts& shifts, double girth_mm) {
  const clipper::Path outline = flattened(*wall.outline());
  clipper::Clipper clip;
  clip.AddPath(outline, clipper::ptSubject, true);
  const int laps = girth_mm > 0 ? 1 : 0;
  for (const fb::Contour* opening : *wall.openings()) {
    for (int lap = -laps; lap <= laps; ++lap) {
      clipper::Path path = flattened(*opening);
      const auto shift = std::llround((shift_of(shifts, opening->reference()) + lap * girth_mm) * kUnitsPerMm);
      for (clipper::IntPoint& point : path) point.Y += shift;
      clip.AddPath(path, clipper::ptClip, true);
    }
  }
  clipper::PolyTree tree;
  clip.Execute(clipper::ctDifference, tree, clipper::pftNonZero);
  return best_piece(tree, {outline});
}

Rings formed_rings(const Polyline& blank, std::span<const Removal> removals, std::uint8_t wall,
                   const kernel::Placement& placement, const Rings& ordered) {
  if (ordered.empty()) return {};
  clipper::Clipper clip;
  clip.AddPath(to_units(blank, placement), clipper::ptSubject, true);
  const kernel::Box near = bounds_of(blank);
  for (const Removal& removal : removals) {
    if (removal.wall != wall || !removal.bounds.meets(near)) continue;
    clipper::ClipperOffset widen(2, kChordErrorMm * kUnitsPerMm);
    widen.AddPath(to_units(removal.path, placement), clipper::jtRound, clipper::etOpenRound);
    clipper::Paths swath;
    widen.Execute(swath, removal.width_mm / 2 * kUnitsPerMm);
    clip.AddPaths(swath, clipper::ptClip, true);
  }
  clipper::PolyTree tree;
  clip.Execute(clipper::ctDifference, tree, clipper::pftNonZero);
  // With its holes, since the disc that drops out of a ring may be larger than the ring.
  clipper::Paths wanted;
  for (const Polyline& ring : ordered) wanted.push_back(to_units(ring));
  return best_piece(tree, wanted);
}

Rings within_width(const Rings& rings, double width_mm) {
  if (rings.empty()) return {};
  const kernel::Box box = bounds_of(rings.front()).grown(1);
  const clipper::Path band = to_units({{box.low.x, 0}, {box.high.x, 0}, {box.high.x, width_mm}, {box.low.x, width_mm}});
  clipper::Clipper clip;
  for (const Polyline& ring : rings) clip.AddPath(to_units(ring), clipper::ptSubject, true);
  clip.AddPath(band, clipper::ptClip, true);
  clipper::PolyTree tree;
  clip.Execute(clipper::ctIntersection, tree, clipper::pftEvenOdd);
  return best_piece(tree, {band});
}

void compare_wall(const Rings& formed, const Rings& ordered, std::uint8_t wall, Measurement& measurement,
                  double girth_mm) {
  if (formed.empty() || ordered.empty()) {
    measurement.count_defect(1, "wall", "missing");
    return;
  }
  farthest(formed, ordered, girth_mm, measurement.deviation_mm);
  farthest(ordered, formed, girth_mm, measurement.deviation_mm);
  const bool lacks = formed.size() < ordered.size();
  measurement.count_defect(lacks ? ordered.size() - formed.size() : formed.size() - ordered.size(), "hole",
                           lacks ? "missing" : "extra");
  for (const Polyline& ring : formed) {
    measurement.traces.push_back({wall, ring});
    measurement.traces.back().points.push_back(ring.front());
  }
}

}  // namespace steelpost::sim
