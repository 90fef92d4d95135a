#include "postproc/report/svg.hpp"

namespace steelpost::postproc {
namespace {

using kernel::Angle;
using kernel::BarLeg;
using kernel::Edge;

constexpr Point kRoomPx{250, 190};
constexpr Point kMarginPx{55, 30};

// From its operations where it is made, since the machine has then chosen its radii.
std::vector<BarLeg> legs_of(const drivers::Bar& bar, const Outcome& outcome) {
  std::vector<BarLeg> legs;
  if (outcome.recipe == nullptr) {
    legs.resize(bar.segments.size());
    legs.resize(kernel::expand_bar(bar.segments, legs).legs.size());
    return legs;
  }
  for (const kernel::Operation& operation : outcome.recipe->operations) {
    if (operation.kind == kernel::OperationKind::feed) legs.push_back({.straight = {operation.figures[0]}});
    if (operation.kind != kernel::OperationKind::bend) continue;
    legs.back().bend = {operation.figures[0]};
    legs.back().radius = {operation.figures[1]};
  }
  return legs;
}

// What a bend adds to the outer dimension of each leg beside it.
double outer_mm(const BarLeg& leg, kernel::Length diameter) {
  return (leg.radius.mm + diameter.mm / 2) * kernel::tangent(std::min(leg.bend.magnitude(), Angle{90}) * 0.5);
}

struct Outline {
  std::vector<Edge> edges;
  std::vector<Point> middles;  // of each leg
  std::vector<Point> directions;
  std::vector<Point> corners;
};

Outline outline_of(std::span<const BarLeg> legs) {
  Outline outline;
  Point at;
  Point direction{1, 0};
  for (const BarLeg& leg : legs) {
    outline.middles.push_back(at + direction * (leg.straight.mm / 2));
    outline.directions.push_back(direction);
    outline.edges.push_back({at, at + direction * leg.straight.mm, {}});
    at = outline.edges.back().to;
    const Point centre = at + left_of(direction) * std::copysign(leg.radius.mm, leg.bend.deg);
    outline.corners.push_back(centre + turned(at - centre, leg.bend * 0.5));
    const int steps = 1 + static_cast<int>(std::min(leg.bend.magnitude().deg / 90, 100.0));
    for (int step = 0; step < steps && leg.arc().mm > 0; ++step) {
      outline.edges.push_back({at, centre + turned(at - centre, leg.bend * (1.0 / steps)), leg.bend * (1.0 / steps)});
      at = outline.edges.back().to;
    }
    direction = turned(direction, leg.bend);
  }
  return outline;
}

}  // namespace

std::string draw_bar(const drivers::Bar& bar, const Outcome& outcome, std::string_view title) {
  const std::vector<BarLeg> legs = legs_of(bar, outcome);
  if (legs.empty()) return {};
  const Outline outline = outline_of(legs);
  // The longest leg lies level.
  const auto longest = static_cast<std::size_t>(std::ranges::max_element(legs, {}, &BarLeg::straight) - legs.begin());
  const kernel::Placement level{{}, outline.directions[longest], left_of(outline.directions[longest])};
  const Polyline points = flattened(outline.edges);
  kernel::Box box;
  for (const Point point : points) box.include(level.to_piece(point));
  const double scale = std::min(kRoomPx.x / std::max(box.size().x, 1.0), kRoomPx.y / std::max(box.size().y, 1.0));
  const Point size_px = box.size() * scale;
  const Projection project = [&](Point point) {
    const Point placed = level.to_piece(point);
    return kMarginPx + Point{(kRoomPx.x - size_px.x) / 2, 0} +
           Point{placed.x - box.low.x, box.high.y - placed.y} * scale;
  };

  Svg svg;
  PathData ordered;
  ordered.add(points, project);
  const double thickness_px = std::clamp(bar.diameter.mm * scale, 5.0, 14.0);
  svg.path("bar", ordered, thickness_px);
  svg.formed(outcome.formed, drivers::Face::v, project);
  const auto beside = [&](Point point, Point away, const std::string& words, const char* style) {
    const Point away_px = unit(project(point + away) - project(point));
    const double reach_px = thickness_px / 2 + 9 + std::abs(away_px.x) * 3.3 * static_cast<double>(words.size() - 1);
    if (!svg.label(project(point) + away_px * reach_px, words, Svg::Anchor::middle, style)) {
      svg.label(project(point) - away_px * reach_px, words, Svg::Anchor::middle, style);
    }
  };
  for (std::size_t index = 0; index < legs.size(); ++index) {
    const BarLeg& before = index > 0 ? legs[index - 1] : legs.back();
    const double hand = (index + 1 < legs.size() ? legs[index] : before).bend.deg < 0 ? 1 : -1;
    beside(outline.middles[index], left_of(outline.directions[index]) * hand,
           figure(outer_mm(before, bar.diameter) + legs[index].straight.mm + outer_mm(legs[index], bar.diameter)),
           nullptr);
  }
  for (std::size_t index = 0; index + 1 < legs.size(); ++index) {
    const Angle bend = legs[index].bend;
    if (std::abs(bend.magnitude().deg - 90) < 0.05) continue;
    beside(outline.corners[index], left_of(turned(outline.directions[index], bend * 0.5)) * (bend.deg < 0 ? 1 : -1),
           figure(bend.magnitude().deg) + "°", "note");
  }
  return svg.finish(Point{kRoomPx.x, size_px.y} + kMarginPx * 2, title);
}

}  // namespace steelpost::postproc
