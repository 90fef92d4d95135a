#include "drivers/beam_line/outlines.hpp"

namespace steelpost::drivers::beam {
namespace {

using kernel::Box;

constexpr double kRoundingMm = 0.05;
// Exporters round a section's size differently in the header and in the contours.
constexpr double kSizeSlackMm = 1;

// A contour that stops just short of a rolled edge means that edge. On a box it may stop where the corner's curve
// starts.
void fit_to_rolled_edges(const Part& part, WallPlan& plan, Remarks& remarks) {
  const Face face = plan.wall->face;
  const kernel::WallSpan span = kernel::span_of(part.section, face);
  const Box box = kernel::bounds_of(plan.outline);
  if (box.low.y < -kSizeSlackMm || box.high.y > span.width_mm + kSizeSlackMm) {
    remarks.error("BadContour", plan.wall->line,
                  {"has a contour on face ", kernel::name_of(face), " from ", box.low.y, " to ", Length{box.high.y},
                   " across a section of ", Length{span.width_mm}, ". Check the header."});
    return;
  }
  const double slack_mm =
      part.section.kind == kernel::SectionKind::box ? std::max(kSizeSlackMm, span.thickness_mm()) : kSizeSlackMm;
  double moved_mm = 0;
  const auto fit = [&](Point& point) {
    for (const auto& [drawn_mm, rolled_mm] : {std::pair(box.low.y, 0.0), std::pair(box.high.y, span.width_mm)}) {
      if (std::abs(drawn_mm - rolled_mm) > slack_mm || std::abs(point.y - drawn_mm) > kRoundingMm) continue;
      moved_mm = std::max(moved_mm, std::abs(point.y - rolled_mm));
      point.y = rolled_mm;
    }
  };
  for (Edge& edge : plan.outline) {
    fit(edge.from);
    fit(edge.to);
  }
  std::erase_if(plan.outline, [](const Edge& edge) { return edge.from == edge.to; });
  if (moved_mm > 2 * kRoundingMm) {
    remarks.info("RolledEdge", plan.wall->line,
                 {"has a contour on face ", kernel::name_of(face), " that is ", Length{moved_mm},
                  " off the section's edge. The edge stays as rolled."});
  }
}

// The x that a web's outline covers where a flange crosses it.
Box web_within(const Contour& web, const kernel::WallSpan& flange) {
  const double low_mm = flange.low_mm + kRoundingMm;
  const double high_mm = flange.high_mm - kRoundingMm;
  Box covered;
  for (const Edge& edge : web) {
    if (edge.from.y >= low_mm && edge.from.y <= high_mm) covered.include(edge.from);
    for (const double q_mm : {low_mm, high_mm}) {
      if ((edge.from.y < q_mm) == (edge.to.y < q_mm)) continue;
      covered.include(edge.from + (edge.to - edge.from) * ((q_mm - edge.from.y) / (edge.to.y - edge.from.y)));
    }
  }
  return covered;
}

Contour outline_from_header(const Part& part, const Wall& wall, const Contour& web, Remarks& remarks) {
  const kernel::Section& section = part.section;
  const auto start = kernel::cut_through_tip(section, kernel::End::start, part.start_mitre, {});
  const auto finish = kernel::cut_through_tip(section, kernel::End::finish, part.finish_mitre, part.length);
  const kernel::WallSpan span = kernel::span_of(section, wall.face);
  std::array corners{Point{start.x_mm(section, wall.face, 0), 0}, Point{finish.x_mm(section, wall.face, 0), 0},
                     Point{finish.x_mm(section, wall.face, span.width_mm), span.width_mm},
                     Point{start.x_mm(section, wall.face, span.width_mm), span.width_mm}};
  if (corners[1].x <= corners[0].x || corners[2].x <= corners[3].x) {
    remarks.error("BadContour", 0, {"is ", part.length, " long, too short for its mitres. Check the header."});
  } else if (kernel::is_flange(wall.face) && !web.empty()) {
    const Box covered = web_within(web, span);
    const Box own = kernel::bounds_of(polygon({corners[0], corners[1], corners[2], corners[3]}));
    if (covered.empty()) {
      remarks.error("NotSupported", 0,
                    {"loses all of flange ", kernel::name_of(wall.face), "; this version splits no sections."});
    } else if (std::abs(covered.low.x - own.low.x) > kSizeSlackMm ||
               std::abs(covered.high.x - own.high.x) > kSizeSlackMm) {
      remarks.warning(
          "FlangeFollowsWeb", 0,
          {"has no contour on face ", kernel::name_of(wall.face), ", so that flange follows the web's: from ",
           covered.low.x, " to ", Length{covered.high.x}, ". Add its contour if that is not meant."});
      corners[0].x = corners[3].x = covered.low.x;
      corners[1].x = corners[2].x = covered.high.x;
    }
  }
  return polygon({corners[0], corners[1], corners[2], corners[3]});
}

}  // namespace

bool is_rolled_edge(const Edge& edge, double width_mm) {
  return !edge.is_arc() && edge.from.y == edge.to.y && (edge.from.y == 0 || edge.from.y == width_mm);
}

std::vector<WallPlan> outlines_of(const Part& part, Remarks& remarks) {
  std::vector<WallPlan> plans;
  Contour web;
  for (const Wall& wall : part.walls) {
    WallPlan& plan = plans.emplace_back(WallPlan{&wall, wall.outline, {}});
    if (wall.outline.empty()) continue;
    fit_to_rolled_edges(part, plan, remarks);
    if (wall.face == Face::v) web = plan.outline;
  }
  for (WallPlan& plan : plans) {
    if (plan.outline.empty()) plan.outline = outline_from_header(part, *plan.wall, web, remarks);
  }
  return plans;
}

}  // namespace steelpost::drivers::beam
