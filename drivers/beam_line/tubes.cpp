#include <algorithm>

#include "drivers/beam_line/reach.hpp"
#include "drivers/beam_line/tube_ends.hpp"

namespace steelpost::drivers::beam {
namespace {

using kernel::End;

// A lean of less than this is a rounding of square.
constexpr double kLeastLeanDeg = 0.5;

// Appends a rim, `laps` times side by side about its own place. The torch goes round once, from a sawn edge or else
// from the middle of the longest one, where a lead-in has room.
void add_rim(Contour rim, const SawnEnd& end, double girth_mm, int laps, WallPlan& plan) {
  const auto is_sawn = [&](const Edge& edge) {
    return !end.is_burnt_off && (!is_square(end.cut.mitre) || lies_in_square_cut(edge, end.cut));
  };
  std::size_t first = 0;
  if (laps > 1 && end.is_burnt_off) {
    const auto longest = std::ranges::max_element(rim, {}, &Edge::length_mm);
    const Edge whole = std::exchange(*longest, longest->between(0.5, 1));
    first = static_cast<std::size_t>(longest - rim.begin()) + rim.size() + 2;
    rim.insert(longest, whole.between(0, 0.5));
  } else if (laps > 1) {
    first = static_cast<std::size_t>(std::ranges::find_if(rim, is_sawn) - rim.begin()) + rim.size();
  }
  std::size_t index = 0;
  for (int lap = -laps / 2; lap <= laps / 2; ++lap) {
    for (const Edge& edge : shifted(rim, girth_mm * (end.cut.end == End::finish ? lap : -lap))) {
      plan.outline.push_back(edge);
      plan.burnt.push_back(index >= first && index < first + rim.size() && !is_sawn(edge));
      ++index;
    }
  }
  // A rim's last step may run along the seam, and the outermost one is then part of that seam.
  if (const Edge& last = plan.outline.back(); last.is_arc() || last.from.y != last.to.y) {
    plan.outline.push_back({last.to, {}, {}});
    plan.burnt.push_back(false);
  }
  plan.burnt.back() = false;
}

// With three laps a hole or a mark may lie across the seam, and a cut round the tube meets itself as it meets any other
// of its edges.
WallPlan lay_out(const Rims& rims, const BeamRecipe& recipe, double girth_mm, int laps) {
  WallPlan plan;
  add_rim(rims.finish.edges, recipe.finish, girth_mm, laps, plan);
  add_rim(rims.start.edges, recipe.start, girth_mm, laps, plan);
  for (std::size_t index = 0; index < plan.outline.size(); ++index)
    plan.outline[index].to = plan.outline[(index + 1) % plan.outline.size()].from;
  plan.blank = plan.outline;
  return plan;
}

// A saw's mitre shows on the rim as bevels through the whole wall.
std::vector<Bevel> bevels_for_torch(const BeamPlanning& planning, const Rims& rims) {
  const Wall& wall = planning.part.walls.front();
  std::vector<Bevel> bevels;
  for (const Bevel& bevel : wall.bevels) {
    const bool is_through =
        std::abs(bevel.start_height.mm - (bevel.angle.deg > 0 ? 0 : planning.part.section.web.mm)) <= 0.5;
    const auto is_sawn = [&](const SawnEnd& end, const Rim& rim) {
      return is_through && !is_square(end.cut.mitre) && kernel::distance_mm(rim.edges, bevel.edge.point_at(0.5)) < 0.5;
    };
    if (wall.bevels_are_torch_angles || is_sawn(planning.recipe.start, rims.start) ||
        is_sawn(planning.recipe.finish, rims.finish))
      continue;
    bevels.push_back(bevel);
  }
  return bevels;
}

std::vector<PartShape::Lean> leans_of(const BeamPlanning& planning, const Rims& rims) {
  const HeadSettings& head = planning.settings.head;
  const Angle most{head.has("bevel-head") ? head.most_bevel_deg : 0};
  std::vector<PartShape::Lean> leans;
  PartShape::Lean steepest;
  for (const bool is_finish : {false, true}) {
    const Rim& rim = is_finish ? rims.finish : rims.start;
    if (!(is_finish ? planning.recipe.finish : planning.recipe.start).is_burnt_off) continue;
    for (std::size_t index = 0; index < rim.leans.size(); ++index) {
      const Angle lean = rim.leans[index].magnitude().deg < kLeastLeanDeg ? Angle{} : rim.leans[index];
      leans.push_back({rim.edges[index].from, rim.edges[index].to, std::clamp(lean, -most, most)});
      if (lean.magnitude() > steepest.angle.magnitude()) steepest = {leans.back().from, {}, lean};
    }
  }
  if (steepest.angle.magnitude() > most) {
    planning.remarks.warning("LeanLimited", planning.part.walls.front().line,
                             {"has an end whose cut leans by ", steepest.angle, " at ", steepest.from,
                              "; the torch of ", planning.machine.name, " leans at most ", most,
                              ". The outside is cut true, at that lean: grind the inside to fit."});
  }
  return leans;
}

// An arc round a corner keeps the lean that it comes with, and a lead-in is cut square.
std::vector<Angle> leans_along(const Task& task, std::span<const PartShape::Lean> leans, double girth_mm) {
  const auto* burning = std::get_if<Burning>(&task.work);
  std::vector<Angle> angles;
  if (burning == nullptr || !task.frees_steel || burning->tilt.deg != 0 || leans.empty()) return angles;
  for (const TorchPath& path : burning->paths) {
    for (const Edge& edge : path) {
      const auto apart_mm = [&](const PartShape::Lean& lean) {
        Point middle = edge.point_at(0.5);
        middle.y -= girth_mm * static_cast<double>(kernel::nearest_integer((middle.y - lean.from.y) / girth_mm));
        return kernel::distance_to_segment(middle, lean.from, lean.to);
      };
      const PartShape::Lean& nearest = *std::ranges::min_element(leans, {}, apart_mm);
      const bool keeps = edge.is_arc() || apart_mm(nearest) > burning->row.kerf_mm;
      angles.push_back(!keeps ? nearest.angle : &edge == path.data() ? Angle{} : angles.back());
    }
  }
  return angles;
}

void refuse_solid_cuts(const BeamPlanning& planning, const Rims& rims, std::span<const Bevel> bevels) {
  const Part& part = planning.part;
  const Wall& wall = part.walls.front();
  const BeamRecipe& recipe = planning.recipe;
  const auto is_burnt = [](const Task& task) { return std::holds_alternative<Burning>(task.work); };
  if (part.section.kind == kernel::SectionKind::tube ||
      (!recipe.start.is_burnt_off && !recipe.finish.is_burnt_off && rims.windows.empty() && bevels.empty() &&
       std::ranges::none_of(recipe.tasks, is_burnt)))
    return;
  planning.remarks.error("OutOfReach", wall.line,
                         {"is a solid bar with a cut that is neither a saw's plane nor a drilled hole; the torch of ",
                          planning.machine.name, " cuts walls only. Make it another way."});
}

}  // namespace

void plan_round_section(const BeamPlanning& planning) {
  const auto& [part, settings, machine, recipe, remarks] = planning;
  const kernel::WallSpan span = kernel::span_of(part.section, Face::v);
  refuse_oblique_work(planning, part.walls.front().outline.empty());
  const Rims rims = rims_of(planning);
  if (remarks.failed()) return;
  recipe.start = saw_for(planning, rims.start, End::start);
  recipe.finish = saw_for(planning, rims.finish, End::finish);
  const std::vector<Bevel> bevels = bevels_for_torch(planning, rims);
  if (!remarks.failed()) refuse_solid_cuts(planning, rims, bevels);
  if (remarks.failed()) return;

  Wall wall = part.walls.front();
  wall.openings.insert(wall.openings.end(), rims.windows.begin(), rims.windows.end());
  // A bevel's pass runs out beyond its edge, which on a second lap would be steel that has none.
  WallPlan plan = lay_out(rims, recipe, span.width_mm, bevels.empty() ? 3 : 1);
  plan.wall = &wall;
  plan.bevels = bevels;
  plan.only_side = Face::v;
  plan.run_out = {bevels.empty() ? 0 : 0.1};
  plan_tasks(part, {&plan, 1}, settings.head, machine, recipe, remarks);
  if (!remarks.failed()) refuse_solid_cuts(planning, rims, bevels);
  if (remarks.failed()) return;

  PartShape::Wall& shape = recipe.shape.walls.front();
  shape.outline = lay_out(rims, recipe, span.width_mm, 1).outline;
  shape.width = {span.width_mm};
  shape.leans = leans_of(planning, rims);
  recipe.wall_areas_mm2.front() -= kernel::area_mm2(plan.outline) - kernel::area_mm2(shape.outline);
  const double diameter_mm = part.section.height.mm;
  const Approach from_above{.q_offset_mm = -span.width_mm / 4,
                            .surface_mm = diameter_mm,
                            .clear_mm = diameter_mm + kClearanceMm,
                            .thickness = {span.thickness_mm()}};
  for (const Task& task : recipe.tasks)
    recipe.steps.push_back({.approach = from_above, .leans = leans_along(task, shape.leans, span.width_mm)});
}

}  // namespace steelpost::drivers::beam
