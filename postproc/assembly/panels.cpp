#include "postproc/assembly/panels.hpp"

#include <algorithm>

namespace steelpost::postproc::solid {
namespace {

// A fold's arc is taken as so many sharp bends.
constexpr int kHingesInFold = 3;
constexpr std::size_t kMostFolds = 64;

struct Hinge {
  Point beyond;  // the direction away from the steel that stays
  double offset_mm = 0;
  Pose turn;
};

Hinge hinge_at(Point beyond, double offset_mm, double height_mm, kernel::Angle angle) {
  const Vector axis{beyond.y, -beyond.x, 0};
  const Vector at{beyond.x * offset_mm, beyond.y * offset_mm, height_mm};
  const kernel::SineCosine turn = kernel::sine_cosine(angle);
  Pose pose{{}, turned({1, 0, 0}, axis, turn), turned({0, 1, 0}, axis, turn), turned({0, 0, 1}, axis, turn)};
  pose.origin = at - pose.turned(at);
  return {beyond, offset_mm, pose};
}

}  // namespace

std::vector<Panel> panels_of(const drivers::Part& part) {
  if (part.folds.empty() || part.folds.size() > kMostFolds || part.walls.empty() ||
      part.section.kind != kernel::SectionKind::plate)
    return {};
  const drivers::Contour& outline = part.walls.front().outline;
  const Polygon ring = outline.empty() ? rectangle({{}, {part.length.mm, part.section.height.mm}}) : ring_of(outline);
  const Point anchor = *std::ranges::min_element(ring, {}, [](Point corner) { return dot(corner, corner); });
  const double thickness_mm = part.section.web.mm;
  std::vector<Hinge> hinges;
  for (const drivers::Fold& fold : part.folds) {
    if (fold.from == fold.to) continue;
    const Point left = unit(left_of(fold.to - fold.from));
    const Point beyond = left * (dot(left, anchor - fold.from) > 0 ? -1 : 1);
    const double radius_mm = (fold.inner_radius.mm > 0 ? fold.inner_radius.mm : thickness_mm) + thickness_mm / 2;
    for (int index = 0; index < kHingesInFold; ++index) {
      const double along_mm = radius_mm * fold.angle.magnitude().radians() * ((index + 0.5) / kHingesInFold - 0.5);
      hinges.push_back(
          hinge_at(beyond, dot(beyond, fold.from) + along_mm, thickness_mm / 2, fold.angle * (1.0 / kHingesInFold)));
    }
  }
  // The farthest first, since a nearer one carries it along.
  std::ranges::stable_sort(hinges, {}, [&](const Hinge& hinge) { return dot(hinge.beyond, anchor) - hinge.offset_mm; });
  std::vector<Panel> panels{{rectangle(bounds_of(ring).grown(1)), {}}};
  for (const Hinge& hinge : hinges) {
    std::vector<Panel> split;
    for (const Panel& panel : panels) {
      split.push_back({clipped(panel.shape, hinge.beyond, hinge.offset_mm), panel.pose});
      split.push_back({clipped(panel.shape, hinge.beyond * -1, -hinge.offset_mm), hinge.turn * panel.pose});
    }
    std::erase_if(split, [](const Panel& panel) { return panel.shape.empty(); });
    panels = std::move(split);
  }
  return panels;
}

Cutter cutter_through(const Polygon& polygon, const Pose& view) {
  Cutter cutter;
  Point from = polygon.back();
  for (const Point to : polygon) {
    if (distance(from, to) < 1e-5) continue;
    const Point out = unit(left_of(from - to));
    cutter.push_back(Plane{{out.x, out.y, 0}, dot(out, to)}.placed(view));
    from = to;
  }
  return cutter;
}

}  // namespace steelpost::postproc::solid
