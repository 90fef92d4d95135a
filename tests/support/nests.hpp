#pragma once

#include <polyclipping/clipper.hpp>

#include "optimise/nesting/nesting.hpp"

// Measures a sheet of the nesting optimiser by polygon clipping, with none of its code. Strokes are left out.
namespace steelpost::test {

struct SheetMeasure {
  double parts_area = 0;
  double overlap_area = 0;  // where parts come nearer each other than the spacing, or reach into the margin
  double length = 0;
};

inline SheetMeasure measure_sheet(const optimise::nesting::Problem& problem, const optimise::nesting::Sheet& sheet) {
  namespace clipper = ClipperLib;
  const auto size = problem.plates.at(sheet.plate).size;
  const double scale = 1e10 / size.y;
  const auto units = [&](double x, double y) {
    return clipper::IntPoint(std::llround(x * scale), std::llround(y * scale));
  };
  const auto area_of = [&](const clipper::Paths& rings) {
    double area = 0;
    for (const clipper::Path& ring : rings) area += clipper::Area(ring) / (scale * scale);
    return area;
  };
  const auto combined = [](const clipper::Paths& subject, clipper::ClipType how, const clipper::Paths& other) {
    clipper::Clipper clip;
    clip.AddPaths(subject, clipper::ptSubject, true);
    clip.AddPaths(other, clipper::ptClip, true);
    clipper::Paths result;
    clip.Execute(how, result, clipper::pftNonZero, clipper::pftNonZero);
    return result;
  };
  const double edge = problem.margin - problem.spacing / 2;
  clipper::Paths free{
      {units(edge, edge), units(size.x - edge, edge), units(size.x - edge, size.y - edge), units(edge, size.y - edge)}};
  SheetMeasure measure;
  for (const auto& [index, turn, at] : sheet.places) {
    const auto placed = [&, turn = turn, at = at](const optimise::nesting::Ring& ring) {
      clipper::Path path;
      for (const auto point : ring) {
        const double x = at.x + point.x * turn.x - point.y * turn.y;
        measure.length = std::max(measure.length, x);
        path.push_back(units(x, at.y + point.x * turn.y + point.y * turn.x));
      }
      return path;
    };
    clipper::Paths holes;
    for (const auto& hole : problem.parts.at(index).holes) holes.push_back(placed(hole));
    const clipper::Paths steel = combined({placed(problem.parts.at(index).outline)}, clipper::ctDifference, holes);
    measure.parts_area += area_of(steel);
    clipper::ClipperOffset offset(2, 0.002 * problem.spacing * scale);
    offset.AddPaths(steel, clipper::jtRound, clipper::etClosedPolygon);
    clipper::Paths grown;
    offset.Execute(grown, problem.spacing / 2 * scale);
    measure.overlap_area += area_of(combined(grown, clipper::ctDifference, free));
    free = combined(free, clipper::ctDifference, grown);
  }
  return measure;
}

}  // namespace steelpost::test
