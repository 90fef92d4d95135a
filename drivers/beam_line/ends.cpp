#include "drivers/beam_line/ends.hpp"

#include <algorithm>

#include "drivers/beam_line/outlines.hpp"

namespace steelpost::drivers::beam {
namespace {

using kernel::End;
using kernel::EndCut;
using kernel::Mitre;
using kernel::Section;

constexpr double kSameAngleDeg = 0.1;

bool is_same(Angle a, Angle b) { return (a - b).magnitude().deg <= kSameAngleDeg; }

// Whether a wall's outline has an edge at that end that is at this mitre.
bool ends_at(const WallPlan& plan, End end, Angle mitre) {
  const bool is_anticlockwise = kernel::area_mm2(plan.outline) > 0;
  return std::ranges::any_of(plan.outline, [&](const Edge& edge) {
    const Point run = edge.to - edge.from;
    return !edge.is_arc() && run.y != 0 && ((run.y > 0) == is_anticlockwise) == (end == End::finish) &&
           is_same(kernel::arc_tangent(-run.x / run.y, 1), mitre);
  });
}

// The saw may leave a header's mitre for two reasons: the contours have another, or they keep steel beyond its plane.
void compare_with_header(const EndCut& cut, const Mitre& stated, std::span<const WallPlan> walls, Remarks& remarks) {
  const char* end = cut.end == End::start ? "start" : "end";
  for (const bool of_flanges : {false, true}) {
    const Angle wanted = of_flanges ? stated.flange : stated.web;
    const Angle sawn = of_flanges ? cut.mitre.flange : cut.mitre.web;
    if (is_same(wanted, sawn)) continue;
    std::string drawn;
    std::string burnt;
    bool is_burnt_by_header = false;
    for (const WallPlan& plan : walls) {
      const auto list = [&](std::string& faces) {
        const char* face = kernel::name_of(plan.wall->face);
        if (!faces.ends_with(face)) faces += sentence({faces.empty() ? "" : " and ", face});
      };
      if (!plan.wall->outline.empty()) list(drawn);
      if (kernel::is_flange(plan.wall->face) != of_flanges || !ends_at(plan, cut.end, wanted)) continue;
      list(burnt);
      is_burnt_by_header = is_burnt_by_header || plan.wall->outline.empty();
    }
    const std::string has =
        sentence({"has a ", of_flanges ? "flange" : "web", " mitre of ", wanted, " at its ", end, " in the header"});
    // Several exporters never fill in the header's mitres.
    const Severity severity = is_square(stated) ? Severity::info : Severity::warning;
    if (burnt.empty() || wanted.deg == 0) {
      remarks.add(severity, "MitreDiffers", 0, {has, ", but ", sawn, " by its contours. The contours hold."});
    } else {
      remarks.add(is_burnt_by_header ? severity : Severity::info, "MitreDiffers", 0,
                  {has, ", but the contour on ", drawn, " does not lie in that cut. So the saw cuts ", sawn,
                   ", and the mitre is burnt on ", burnt, " only. Check the end against the drawing."});
    }
  }
}

// A mitre crosses the walls that stand at right angles to it as a bevel through their whole thickness.
Bevel bevel_by(const EndCut& cut, const Section& section, Face wall, const Edge& edge) {
  const bool viewer_is_high = wall == Face::v || wall == Face::o;
  const double sign = (cut.end == End::finish) == viewer_is_high ? 1 : -1;
  const Angle angle = (kernel::is_flange(wall) ? cut.mitre.web : cut.mitre.flange) * sign;
  return {edge, angle, {angle.deg > 0 ? 0 : kernel::span_of(section, wall).thickness_mm()}};
}

bool saw_makes(const Bevel& bevel, const EndCut& cut, const Section& section, Face wall) {
  const Bevel made = bevel_by(cut, section, wall, bevel.edge);
  return cut.makes(section, wall, bevel.edge) && (bevel.angle - made.angle).magnitude().deg <= 1 &&
         std::abs((bevel.start_height - made.start_height).mm) <= 0.5;
}

void share_out_edges(const BeamPlanning& planning, WallPlan& plan) {
  const Part& part = planning.part;
  const Section& section = part.section;
  const Face face = plan.wall->face;
  const EndCut& start = planning.recipe.start.cut;
  const EndCut& finish = planning.recipe.finish.cut;
  plan.blank = outline_between(section, face, start, finish);
  for (const Edge& edge : plan.outline) {
    plan.burnt.push_back(!is_rolled_edge(edge, kernel::span_of(section, face).width_mm) &&
                         !start.makes(section, face, edge) && !finish.makes(section, face, edge));
    if (!plan.burnt.back() || !plan.wall->outline.empty()) continue;
    // Without a contour, only the header says that this edge slopes.
    for (const EndCut& stated : {kernel::cut_through_tip(section, End::start, part.start_mitre, {}),
                                 kernel::cut_through_tip(section, End::finish, part.finish_mitre, part.length)}) {
      const Bevel bevel = bevel_by(stated, section, face, edge);
      if (stated.makes(section, face, edge) && bevel.angle.deg != 0) plan.bevels.push_back(bevel);
    }
  }
  for (const Bevel& bevel : plan.wall->bevels) {
    if (saw_makes(bevel, start, section, face) || saw_makes(bevel, finish, section, face)) continue;
    if (is_on(plan, bevel.edge.point_at(0.5))) plan.bevels.push_back(bevel);
  }
}

}  // namespace

bool remark_on_steep_mitre(const BeamPlanning& planning, End end, const Mitre& mitre) {
  const Mitre steepest = planning.settings.steepest_for(planning.recipe.section);
  if (is_within(mitre, steepest)) return false;
  const bool of_web = mitre.web.magnitude() > steepest.web;
  const bool has_torch = !planning.settings.head.cut_chart().empty() && planning.recipe.stock.corners.empty() &&
                         planning.part.section.kind != kernel::SectionKind::round;
  planning.remarks.add(has_torch ? Severity::warning : Severity::error, "MaxMitre", 0,
                       {"has a ", of_web ? "web" : "flange", " mitre of ", of_web ? mitre.web : mitre.flange,
                        " at its ", end == End::start ? "start" : "end", "; on this section the saw of ",
                        planning.machine.name, " turns at most ", of_web ? steepest.web : steepest.flange,
                        " that way. ", has_torch ? "The end is burnt instead." : "Make it another way."});
  return true;
}

void choose_ends(const BeamPlanning& planning, std::span<WallPlan> walls) {
  const Part& part = planning.part;
  std::vector<kernel::WallOutline> outlines;
  for (const WallPlan& wall : walls) outlines.push_back({wall.wall->face, wall.outline});
  for (const End end : {End::start, End::finish}) {
    const Mitre& stated = end == End::start ? part.start_mitre : part.finish_mitre;
    SawnEnd& sawn = end == End::start ? planning.recipe.start : planning.recipe.finish;
    sawn.cut = kernel::best_end_cut(part.section, outlines, end, stated, planning.settings.steepest_for(part.section),
                                    planning.saw_slack());
    sawn.is_burnt_off = std::ranges::none_of(walls, [&](const WallPlan& plan) {
      return std::ranges::any_of(plan.outline,
                                 [&](const Edge& edge) { return sawn.cut.makes(part.section, plan.wall->face, edge); });
    });
    // A mitre that the contours do not have is neither sawn nor burnt.
    const auto drawn = [&](Angle angle, bool of_flanges) {
      const auto has_it = [&](const WallPlan& plan) {
        return kernel::is_flange(plan.wall->face) == of_flanges && ends_at(plan, end, angle);
      };
      return std::ranges::any_of(walls, has_it) ? angle : Angle{};
    };
    if (!remark_on_steep_mitre(planning, end, {drawn(stated.web, false), drawn(stated.flange, true)}))
      compare_with_header(sawn.cut, stated, walls, planning.remarks);
  }
  for (WallPlan& wall : walls) share_out_edges(planning, wall);
}

}  // namespace steelpost::drivers::beam
