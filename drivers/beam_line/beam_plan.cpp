#include <algorithm>
#include <numeric>

#include "drivers/beam_line/beam_recipe.hpp"
#include "drivers/beam_line/beam_tour.hpp"
#include "drivers/beam_line/stock_bars.hpp"
#include "drivers/beam_line/stock_match.hpp"
#include "drivers/beam_line/wiring.hpp"
#include "drivers/parts/bevelled.hpp"

namespace steelpost::drivers::beam {
namespace {

using kernel::Box;

void check_section(const BeamPlanning& planning) {
  const kernel::Section& section = planning.recipe.section;
  const Settings& settings = planning.settings;
  if (section.height.mm <= settings.most_height_mm && section.width.mm <= settings.most_width_mm) return;
  planning.remarks.error(
      "MaxSection", 0,
      {"has a section of ", section.height.mm, " × ", section.width, "; ", planning.machine.name, " takes at most ",
       settings.most_height_mm, " × ", Length{settings.most_width_mm}, ". Make it another way."});
}

// The line leaves a section straight.
void check_shaping(const BeamPlanning& planning) {
  const auto& [part, settings, machine, recipe, remarks] = planning;
  if (!part.folds.empty()) {
    remarks.error("NotSupported", part.folds.front().line,
                  {"has folds (block KA), and only a plate can be folded. Make it another way."});
  }
  const auto highest = std::ranges::max_element(part.camber, {}, [](auto& at) { return std::abs(at.offset.mm); });
  if (highest != part.camber.end() && highest->offset.mm != 0) {
    const std::string what = sentence({"a camber of ", highest->offset, " (block UE)"});
    if (settings.head.leaves_to_hand("camber")) {
      remarks.warning("ManualWork", highest->line, {"has ", what, ", which is left to do by hand."});
      recipe.by_hand.push_back(what);
    } else {
      remarks.error("NoTool", highest->line,
                    {"has ", what, ", and ", machine.name,
                     " has no press. If people do it here, add \"camber\" to that machine's by_hand."});
    }
  }
  remark_on_tolerance(part, remarks);
}

void check_length(const BeamPlanning& planning) {
  const auto& [part, settings, machine, recipe, remarks] = planning;
  const Length shortest{std::max(settings.shortest_part_mm, 1.0)};
  if (recipe.length < shortest) {
    remarks.error(
        "MinPartLen", 0,
        {"is ", recipe.length, " long; ", machine.name, " holds no part under ", shortest, ". Cut it by hand."});
  } else if (recipe.length.mm > settings.most_length_mm) {
    remarks.error("MaxPartLen", 0,
                  {"is ", recipe.length, " long; ", machine.name, " takes at most ", Length{settings.most_length_mm},
                   ". Splice it."});
  }
}

// Where the tool's centre goes, and how far round that it takes steel.
std::pair<std::vector<Point>, double> swept_by(const Task& task, Length thickness) {
  constexpr int kArcSteps = 8;
  std::vector<Point> points;
  if (const auto* drilling = std::get_if<Drilling>(&task.work))
    return {{drilling->at, drilling->at + drilling->travel}, drilling->diameter.mm / 2};
  const auto* burning = std::get_if<Burning>(&task.work);
  if (burning == nullptr) return {};
  for (const TorchPath& path : burning->paths) {
    for (const Edge& edge : path) {
      const int steps = edge.is_arc() ? kArcSteps : 1;
      for (int step = 0; step <= steps; ++step) points.push_back(edge.point_at(1.0 * step / steps));
    }
  }
  // A pierce is wider than the kerf.
  return {points, burning->row.kerf_mm + thickness.mm * kernel::tangent(burning->tilt.magnitude())};
}

// Marks keep to the part's own steel, but a drill or the torch may reach past its ends, where the next part lies.
void find_overreach(BeamRecipe& recipe) {
  for (std::size_t index = 0; index < recipe.tasks.size() && recipe.stock.corners.empty(); ++index) {
    const Step& step = recipe.steps[index];
    const Length thickness = step.approach.thickness;
    const Face wall = kernel::wall_seen_from(recipe.section, recipe.tasks[index].side).value_or(Face::v);
    auto [points, radius_mm] = swept_by(recipe.tasks[index], thickness);
    double lean_mm = 0;
    for (const Angle lean : step.leans) lean_mm = std::max(lean_mm, thickness.mm * kernel::tangent(lean));
    for (SawnEnd* end : {&recipe.start, &recipe.finish}) {
      const kernel::Mitre& mitre = end->cut.mitre;
      const double slant = slant_of(mitre);
      // The plane is given where the wall is longest, and the next part starts where it is shortest.
      const Angle through = kernel::is_flange(wall) ? mitre.web : mitre.flange;
      const double margin_mm = (radius_mm + lean_mm) * slant + thickness.mm * kernel::tangent(through.magnitude());
      for (const Point point : points) {
        const double beyond_mm = point.x - end->cut.x_mm(recipe.section, wall, point.y);
        end->overreach.mm = std::max(end->overreach.mm, (end == &recipe.start ? -beyond_mm : beyond_mm) + margin_mm);
      }
    }
  }
  if (recipe.stock.corners.empty() || recipe.tool_reach.empty()) return;
  recipe.start.overreach = {recipe.start.cut.most_x_mm(recipe.section) - recipe.tool_reach.low.x};
  recipe.finish.overreach = {recipe.tool_reach.high.x - recipe.finish.cut.least_x_mm(recipe.section)};
}

// A task is due when it passes its tool. A cut waits for the earlier work beside it, which it may loosen, and one
// that parts the bar waits until nothing but scrap or its own finished part lies ahead.
void set_due_positions(BeamRecipe& recipe) {
  const std::int64_t start_um = micrometres(recipe.blade_mm(recipe.start));
  const std::int64_t finish_um = micrometres(recipe.blade_mm(recipe.finish));
  std::vector<Box> boxes;
  for (std::size_t index = 0; index < recipe.tasks.size(); ++index) {
    const Task& task = recipe.tasks[index];
    const Box box = boxes.emplace_back(task.bounds(recipe.steps[index].approach.thickness));
    if (box.empty()) continue;
    const auto* drilling = std::get_if<Drilling>(&task.work);
    const bool cuts =
        std::holds_alternative<Burning>(task.work) || (drilling != nullptr && drilling->travel != Point{});
    const double x_mm = cuts ? box.high.x : drilling != nullptr ? drilling->at.x : box.low.x;
    std::int64_t due_um = micrometres(x_mm - behind_saw_mm(task, *recipe.settings));
    for (std::size_t earlier = 0; cuts && earlier < index; ++earlier) {
      if (boxes[earlier].low.x <= box.high.x && box.low.x <= boxes[earlier].high.x)
        due_um = std::max(due_um, recipe.steps[earlier].due_um);
    }
    const bool is_at_start = micrometres(box.low.x + box.high.x) < start_um + finish_um;
    if (task.frees_steel && (is_at_start ? recipe.start : recipe.finish).is_burnt_off)
      due_um = std::max(due_um, is_at_start ? start_um + 1 : finish_um);
    recipe.steps[index].due_um = std::min(due_um, finish_um);
  }
  // A burn without paths goes with the next one, which has them.
  for (std::size_t index = boxes.size(); index-- > 1;) {
    if (boxes[index - 1].empty()) recipe.steps[index - 1].due_um = recipe.steps[index].due_um;
  }
}

void order_along_bar(BeamRecipe& recipe) {
  set_due_positions(recipe);
  std::vector<std::size_t> order(recipe.tasks.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return recipe.steps[index].due_um; });
  std::vector<Task> tasks;
  std::vector<Step> steps;
  for (const std::size_t index : order) {
    tasks.push_back(std::move(recipe.tasks[index]));
    steps.push_back(std::move(recipe.steps[index]));
  }
  recipe.tasks = std::move(tasks);
  recipe.steps = std::move(steps);
}

void check_travel(const BeamPlanning& planning) {
  const BeamRecipe& recipe = planning.recipe;
  Box steel;
  for (const PartShape::Wall& wall : recipe.shape.walls) steel.include(kernel::bounds_of(wall.outline));
  // The chuck turns a round section twice each way.
  const double spare_mm = kernel::is_round(recipe.section) ? 1.2 * steel.size().y : kOverrunMm / 4;
  for (std::size_t index = 0; index < recipe.tasks.size(); ++index) {
    const Box reach = recipe.tasks[index].bounds();
    const bool fits =
        recipe.steps[index].approach.clear_mm <= parked_mm(recipe.steps[index].approach.head, planning.settings);
    if (reach.empty() || (fits && reach.low.y >= steel.low.y - spare_mm && reach.high.y <= steel.high.y + spare_mm &&
                          reach.low.x >= steel.low.x - kOverrunMm && reach.high.x <= steel.high.x + kOverrunMm)) {
      continue;
    }
    planning.remarks.error("OutOfReach", recipe.tasks[index].line,
                           {"has work between ", reach.low, " and ", reach.high, " that the heads of ",
                            planning.machine.name, " cannot travel to. Check its place."});
    return;
  }
}

// A mitre slopes through the walls that lie across it, whose outlines are where they are longest.
double sawn_wedges_mm3(const BeamRecipe& recipe, const PartShape::Wall& wall) {
  const double thickness_mm = kernel::span_of(recipe.section, wall.face).thickness_mm();
  double volume_mm3 = 0;
  for (const kernel::EndCut& cut : {recipe.start.cut, recipe.finish.cut}) {
    const double slope = std::abs(kernel::tangent(kernel::is_flange(wall.face) ? cut.mitre.web : cut.mitre.flange));
    for (const Edge& edge : wall.outline) {
      if (slope > 0 && cut.makes(recipe.section, wall.face, edge))
        volume_mm3 += std::abs(edge.to.y - edge.from.y) * thickness_mm * thickness_mm * slope / 2;
    }
  }
  return volume_mm3;
}

// Walls leave out the root radii, so the header's weight a metre is better where it is plausible.
double weight_kg(const Part& part, const BeamRecipe& recipe) {
  const double worked_out = recipe.stock.area_mm2 * 1000 * kSteelKgPerMm3;
  const double kg_per_m = std::abs(part.stated_kg_per_m / worked_out - 1) < 0.25 ? part.stated_kg_per_m : worked_out;
  double net_mm3 = recipe.is_unrolled() ? 0 : -bevelled_mm3(recipe.shape);
  std::array<double, 4> walls_mm2{};
  for (std::size_t index = 0; index < recipe.shape.walls.size(); ++index) {
    const PartShape::Wall& wall = recipe.shape.walls[index];
    const double thickness_mm = recipe.is_unrolled() ? 1 : kernel::span_of(part.section, wall.face).thickness_mm();
    net_mm3 += recipe.wall_areas_mm2[index] * thickness_mm;
    if (!recipe.is_unrolled()) net_mm3 -= sawn_wedges_mm3(recipe, wall);
    walls_mm2[static_cast<std::size_t>(wall.face)] = wall.width.mm * thickness_mm;
  }
  const double all_walls_mm2 = std::accumulate(walls_mm2.begin(), walls_mm2.end(), 0.0);
  // A special section may give no thickness at all.
  if (all_walls_mm2 == 0) return part.stated_kg_per_m * recipe.length.mm / 1000;
  return kg_per_m * net_mm3 / all_walls_mm2 / 1000;
}

double sawing_s(const BeamRecipe& recipe, const kernel::Mitre& mitre) {
  // To park the heads, clamp, start the blade, bring it down and up again, and let go.
  constexpr double kAroundCutS = 12;
  return kAroundCutS + recipe.settings->sawing_s(recipe.stock.area_mm2, mitre);
}

double seconds_of(const BeamRecipe& recipe) {
  double seconds = recipe.task_seconds() + sawing_s(recipe, recipe.finish.cut.mitre) + recipe.length.mm / kBarMmS;
  if (!joint_between(recipe, recipe).shares_cut) seconds += sawing_s(recipe, recipe.start.cut.mitre);
  for (std::size_t index = 0; index < recipe.tasks.size(); ++index) {
    const bool is_new_place = index == 0 || recipe.steps[index].due_um != recipe.steps[index - 1].due_um;
    if (is_new_place && std::holds_alternative<Drilling>(recipe.tasks[index].work)) seconds += kClampS + kUnclampS;
  }
  return seconds;
}

void list_operations(BeamRecipe& recipe, const Box& steel) {
  const auto saw = [](const SawnEnd& end, double x_mm) {
    return kernel::Operation::saw({x_mm}, end.cut.mitre.web, end.cut.mitre.flange);
  };
  recipe.operations.push_back(saw(recipe.start, steel.low.x));
  for (const Task& task : recipe.tasks) recipe.operations.push_back(task.operation);
  recipe.operations.push_back(saw(recipe.finish, steel.high.x));
}

}  // namespace

double BeamRecipe::seconds_for(std::uint64_t count) const {
  constexpr double kLoadAndProbeS = 35;
  const auto pieces = static_cast<double>(count);
  const double bars = std::ceil(pieces * taken_mm() / settings->usable_mm(std::ranges::max(*stock.lengths_mm)));
  return pieces * seconds + bars * (kLoadAndProbeS + sawing_s(*this, {}));
}

std::unique_ptr<BeamRecipe> plan_beam(const Part& part, const Settings& settings, const Driver& machine,
                                      Remarks& remarks) {
  auto recipe = std::make_unique<BeamRecipe>();
  recipe->settings = &settings;
  const BeamPlanning planning{part, settings, machine, *recipe, remarks};
  check_shaping(planning);
  choose_stock(planning);
  if (!remarks.failed()) check_section(planning);
  if (remarks.failed()) return nullptr;
  if (kernel::is_round(part.section)) {
    plan_round_section(planning);
  } else if (recipe->is_unrolled()) {
    plan_special_section(planning);
  } else {
    plan_flat_walls(planning);
  }
  if (!remarks.failed()) check_travel(planning);
  if (remarks.failed()) return nullptr;

  Box steel;
  for (const PartShape::Wall& wall : recipe->shape.walls) steel.include(kernel::bounds_of(wall.outline));
  recipe->length = {steel.size().x};
  find_overreach(*recipe);
  check_length(planning);
  if (remarks.failed()) return nullptr;
  order_along_bar(*recipe);
  // From the plain order, so that work is shared out alike whatever the effort.
  recipe->seconds = seconds_of(*recipe);
  shorten_tour(*recipe, machine, remarks);
  list_operations(*recipe, steel);
  recipe->weight_kg = weight_kg(part, *recipe);
  if (!has_steel_left(recipe->weight_kg, remarks)) return nullptr;
  return recipe;
}

}  // namespace steelpost::drivers::beam
