#include "drivers/beam_line/outlines.hpp"

#include <algorithm>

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

// Where along x a web's outline has steel within a flange's thickness, in order and without overlaps.
std::vector<std::pair<double, double>> web_within(std::span<const WallPlan> plans, const kernel::WallSpan& flange) {
  Contour web;
  for (const WallPlan& plan : plans) {
    if (plan.wall->face == Face::v) web.insert(web.end(), plan.outline.begin(), plan.outline.end());
  }
  std::vector<std::pair<double, double>> spans;
  for (const double q_mm : {flange.low_mm + kRoundingMm, flange.high_mm - kRoundingMm}) {
    std::vector<double> crossings;
    for (const Edge& edge : web) {
      if ((edge.from.y < q_mm) == (edge.to.y < q_mm)) continue;
      crossings.push_back(edge.from.x + (edge.to.x - edge.from.x) * (q_mm - edge.from.y) / (edge.to.y - edge.from.y));
    }
    std::ranges::sort(crossings);
    for (std::size_t index = 1; index < crossings.size(); index += 2)
      spans.emplace_back(crossings[index - 1], crossings[index]);
  }
  std::ranges::sort(spans);
  std::vector<std::pair<double, double>> merged;
  for (const auto& span : spans) {
    if (merged.empty() || span.first > merged.back().second) merged.push_back(span);
    merged.back().second = std::max(merged.back().second, span.second);
  }
  return merged;
}

Contour outline_from_header(const Part& part, Face face) {
  const kernel::Section& section = part.section;
  return outline_between(section, face, kernel::cut_through_tip(section, kernel::End::start, part.start_mitre, {}),
                         kernel::cut_through_tip(section, kernel::End::finish, part.finish_mitre, part.length));
}

// A flange's mitre crosses the web at one place, and leaves the flange longer than that.
bool ends_with_web(const Part& part, const Box& flange, std::pair<double, double> web) {
  const auto is_within = [&](double longer_mm, Angle mitre) {
    return longer_mm >= -kSizeSlackMm && longer_mm <= kSizeSlackMm + flange.size().y * std::abs(kernel::tangent(mitre));
  };
  return is_within(web.first - flange.low.x, part.start_mitre.flange) &&
         is_within(flange.high.x - web.second, part.finish_mitre.flange);
}

// A web's contour spans the flanges too, so it says where they end. Adds the flange's pieces to `plans`.
void follow_web(const Part& part, const Wall& wall, std::vector<WallPlan>& plans, Remarks& remarks) {
  const kernel::WallSpan span = kernel::span_of(part.section, wall.face);
  const auto covered = web_within(plans, span);
  const char* face = kernel::name_of(wall.face);
  const Contour plain = outline_from_header(part, wall.face);
  if (covered.empty()) {
    remarks.error(
        "NotSupported", part.walls.front().line,
        {"has a contour on face v that takes all of flange ", face, ". Order a section without that flange."});
  } else if (covered.size() == 1 && ends_with_web(part, kernel::bounds_of(plain), covered[0])) {
    plans.push_back({.wall = &wall, .outline = plain});
  } else {
    remarks.warning("FlangeFollowsWeb", 0,
                    {"has no contour on face ", face, ", so that flange follows the web's: from ",
                     covered.front().first, " to ", Length{covered.back().second},
                     covered.size() > 1 ? ", with a gap" : "", ". Add its contour if that is not meant."});
    for (const auto& [from_mm, to_mm] : covered) {
      plans.push_back(
          {.wall = &wall,
           .outline = polygon({{from_mm, 0}, {to_mm, 0}, {to_mm, span.width_mm}, {from_mm, span.width_mm}})});
    }
  }
}

void add_drawn(const Part& part, const Wall& wall, std::vector<WallPlan>& plans, Remarks& remarks) {
  fit_to_rolled_edges(part, plans.emplace_back(WallPlan{.wall = &wall, .outline = wall.outline}), remarks);
  for (const Opening& island : wall.islands)
    fit_to_rolled_edges(part, plans.emplace_back(WallPlan{.wall = &wall, .outline = island.contour}), remarks);
}

}  // namespace

Contour outline_between(const kernel::Section& section, Face face, const kernel::EndCut& start,
                        const kernel::EndCut& finish) {
  const auto corner = [&](const kernel::EndCut& cut, double q_mm) {
    return Point{cut.x_mm(section, face, q_mm), q_mm};
  };
  const double width_mm = kernel::span_of(section, face).width_mm;
  return polygon({corner(finish, 0), corner(finish, width_mm), corner(start, width_mm), corner(start, 0)});
}

bool is_rolled_edge(const Edge& edge, double width_mm) {
  return !edge.is_arc() && edge.from.y == edge.to.y && (edge.from.y == 0 || edge.from.y == width_mm);
}

bool is_on(const WallPlan& plan, Point point) {
  return kernel::encloses(plan.outline, point) || kernel::distance_mm(plan.outline, point) <= kSizeSlackMm;
}

std::vector<WallPlan> outlines_of(const Part& part, Remarks& remarks) {
  std::vector<WallPlan> plans;
  bool ends_differ_from_header = false;
  for (const Wall& wall : part.walls) {
    if (wall.outline.empty()) continue;
    const std::size_t first = plans.size();
    add_drawn(part, wall, plans, remarks);
    for (const Edge& edge : outline_from_header(part, wall.face)) {
      const auto has_corner = [&](const WallPlan& plan) {
        return kernel::distance_mm(plan.outline, edge.from) <= kSizeSlackMm;
      };
      ends_differ_from_header |= std::ranges::none_of(std::span(plans).subspan(first), has_corner);
    }
  }
  // A box has a second web, which may keep a flange that the first one has left.
  const bool web_leads = !part.walls.front().outline.empty() && part.section.kind != kernel::SectionKind::box;
  for (const Wall& wall : part.walls) {
    if (!wall.outline.empty() || remarks.failed()) continue;
    const Contour plain = outline_from_header(part, wall.face);
    if (plain[0].to.x <= plain[0].from.x || plain[2].from.x <= plain[2].to.x) {
      remarks.error("BadContour", 0, {"is ", part.length, " long, too short for its mitres. Check the header."});
    } else if (web_leads) {
      follow_web(part, wall, plans, remarks);
    } else {
      plans.push_back({.wall = &wall, .outline = plain});
      if (!ends_differ_from_header) continue;
      remarks.warning("NoContour", 0,
                      {"has no contour on face ", kernel::name_of(wall.face),
                       ", so that wall keeps the header's length and mitres while others "
                       "do not. Add its contour if it is to be cut too."});
    }
  }
  std::ranges::stable_sort(plans, {}, [](const WallPlan& plan) { return plan.wall; });
  return plans;
}

}  // namespace steelpost::drivers::beam
