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

// Where along x a web's outline has steel within a flange's thickness, in order and without overlaps.
std::vector<std::pair<double, double>> web_within(const Contour& web, const kernel::WallSpan& flange) {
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

// A web's contour spans the flanges too, so it says where they end.
void follow_web(const Part& part, const Contour& web, WallPlan& plan, Remarks& remarks) {
  const Face face = plan.wall->face;
  const kernel::WallSpan span = kernel::span_of(part.section, face);
  const auto covered = web_within(web, span);
  const bool is_drawn = !plan.wall->outline.empty();
  if (covered.size() > 1 || (covered.empty() && !is_drawn)) {
    remarks.error("NotSupported", part.walls.front().line,
                  {"has a contour on face v that ", covered.empty() ? "takes all of" : "cuts a gap into", " flange ",
                   kernel::name_of(face), "; this version makes a flange in one piece. Make it another way."});
    return;
  }
  const Box own = kernel::bounds_of(plan.outline);
  if (is_drawn || (std::abs(covered[0].first - own.low.x) <= kSizeSlackMm &&
                   std::abs(covered[0].second - own.high.x) <= kSizeSlackMm))
    return;
  const auto [from_mm, to_mm] = covered[0];
  // A flange's mitre crosses the web at one place, and leaves the flange longer than that.
  if (from_mm - own.low.x <= kSizeSlackMm + span.width_mm * std::abs(kernel::tangent(part.start_mitre.flange)) &&
      own.high.x - to_mm <= kSizeSlackMm + span.width_mm * std::abs(kernel::tangent(part.finish_mitre.flange)) &&
      from_mm >= own.low.x - kSizeSlackMm && to_mm <= own.high.x + kSizeSlackMm) {
    return;
  }
  remarks.warning("FlangeFollowsWeb", 0,
                  {"has no contour on face ", kernel::name_of(face), ", so that flange follows the web's: from ",
                   from_mm, " to ", Length{to_mm}, ". Add its contour if that is not meant."});
  plan.outline = polygon({{from_mm, 0}, {to_mm, 0}, {to_mm, span.width_mm}, {from_mm, span.width_mm}});
}

// The walls are worked one by one, so nothing else would notice a tool that meets the wall behind.
void warn_of_crossed_walls(const Part& part, Remarks& remarks) {
  const auto check = [&](Face face, const Box& box, std::uint32_t line) {
    for (const Wall& other : part.walls) {
      const kernel::WallSpan span = kernel::span_of(part.section, other.face);
      if (kernel::is_flange(other.face) == kernel::is_flange(face) || box.high.y < span.low_mm + kSizeSlackMm ||
          box.low.y > span.high_mm - kSizeSlackMm) {
        continue;
      }
      remarks.warning("CrossesWall", line,
                      {"has an opening at ", (box.low + box.high) * 0.5, " on face ", kernel::name_of(face),
                       " that runs into the wall of face ", kernel::name_of(other.face),
                       ". It is cut through its own wall's thickness only: check it."});
      return;
    }
  };
  for (const PartHole& hole : part.holes) {
    kernel::HoleEdges storage;
    check(hole.face, kernel::bounds_of(kernel::outline_of(hole.hole, storage)), hole.line);
  }
  for (const Wall& wall : part.walls) {
    for (const Opening& opening : wall.openings) check(wall.face, kernel::bounds_of(opening.contour), opening.line);
  }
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

std::vector<WallPlan> outlines_of(const Part& part, Remarks& remarks) {
  std::vector<WallPlan> plans;
  bool ends_differ_from_header = false;
  for (const Wall& wall : part.walls) {
    WallPlan& plan = plans.emplace_back(WallPlan{&wall, wall.outline, {}, {}});
    const Contour plain = outline_from_header(part, wall.face);
    if (wall.outline.empty()) {
      plan.outline = plain;
      if (plain[0].to.x <= plain[0].from.x || plain[2].from.x <= plain[2].to.x) {
        remarks.error("BadContour", 0, {"is ", part.length, " long, too short for its mitres. Check the header."});
        return {};
      }
      continue;
    }
    fit_to_rolled_edges(part, plan, remarks);
    const auto is_cut_off = [&](const Edge& edge) {
      return kernel::distance_mm(plan.outline, edge.from) > kSizeSlackMm;
    };
    ends_differ_from_header = ends_differ_from_header || std::ranges::any_of(plain, is_cut_off);
  }
  const bool web_is_drawn = !part.walls.front().outline.empty();
  for (WallPlan& plan : plans) {
    const Face face = plan.wall->face;
    if (remarks.failed()) return {};
    // A box has a second web, which may keep a flange that the first one has left.
    if (web_is_drawn && kernel::is_flange(face) && part.section.kind != kernel::SectionKind::box) {
      follow_web(part, plans.front().outline, plan, remarks);
    } else if (plan.wall->outline.empty() && ends_differ_from_header) {
      remarks.warning("NoContour", 0,
                      {"has no contour on face ", kernel::name_of(face),
                       ", so that wall keeps the header's length and mitres while others "
                       "do not. Add its contour if it is to be cut too."});
    }
  }
  warn_of_crossed_walls(part, remarks);
  return plans;
}

}  // namespace steelpost::drivers::beam
