#include <algorithm>

#include "drivers/beam_line/ends.hpp"
#include "drivers/beam_line/outlines.hpp"
#include "drivers/beam_line/reach.hpp"
#include "drivers/parts/task_order.hpp"

namespace steelpost::drivers::beam {
namespace {

using kernel::Section;
using kernel::SectionKind;

// A cut starts and ends this far beyond a rolled edge, so that it parts a section that is rolled too wide.
constexpr Length kRunOut{5};

// How far a q with this reference moves, on a bar that is off its size.
Program::Shares shares_of(Reference reference, const Section& section, Face wall) {
  Program::Shares shares{};
  const Gauge across = kernel::is_flange(wall) ? kWidthGauge : kHeightGauge;
  if (reference == Reference::top) shares[across] = 1;
  if (reference != Reference::axis) return shares;
  if (across == kWidthGauge && section.kind == SectionKind::i_beam) {
    shares[kWebGauge] = 1;
  } else {
    shares[across] = 0.5;
  }
  return shares;
}

Approach approach_to(const Task& task, const Section& section) {
  const Face wall = kernel::wall_seen_from(section, task.side).value_or(Face::v);
  const kernel::WallSpan span = kernel::span_of(section, wall);
  // The share of the height by which a flange, or a tee's stem, is off its place.
  const double height_share = wall == Face::u ? 0 : section.kind == SectionKind::tee ? 0.5 : 1;
  Approach approach{.surface_mm = span.high_mm,
                    .clear_mm = section.width.mm + kClearanceMm,
                    .cross_trim = shares_of(task.reference, section, wall),
                    .thickness = {span.thickness_mm()}};
  switch (task.side) {
    case Face::v: approach.lift_trim[kWebGauge] = 1; break;
    case Face::o:
      approach.head = kSideO;
      approach.clear_mm = section.height.mm + kClearanceMm;
      approach.lift_trim[kHeightGauge] = height_share;
      break;
    case Face::u:
      approach.head = kSideU;
      approach.surface_mm = -span.low_mm;
      approach.clear_mm = kClearanceMm;
      approach.lift_trim[kHeightGauge] -= height_share;
      break;
    case Face::h:
      // Turned over, it lies with its side o against the fence.
      approach.turn = {180};
      approach.q_sign = -1;
      approach.q_offset_mm = section.height.mm;
      approach.surface_mm = section.width.mm - span.low_mm;
      approach.cross_trim[kHeightGauge] = 1 - approach.cross_trim[kHeightGauge];
      approach.lift_trim[kWidthGauge] = 1;
      if (wall == Face::v) approach.lift_trim[kWebGauge] = -1;
      break;
  }
  return approach;
}

// What lies on another piece of the same wall is left to that one. A mark keeps its number, and so its place.
Part share_of(const Part& part, const WallPlan& own, std::span<const WallPlan> walls, Wall& wall) {
  const auto is_elsewhere = [&](Point point) {
    const auto apart = [&](const WallPlan& plan) {
      return std::pair(plan.wall != own.wall, is_on(plan, point) ? 0 : kernel::distance_mm(plan.outline, point));
    };
    return &*std::ranges::min_element(walls, {}, apart) != &own;
  };
  Part share = part;
  wall = *own.wall;
  std::erase_if(wall.openings, [&](const Opening& opening) { return is_elsewhere(opening.contour.front().from); });
  std::erase_if(share.holes, [&](const PartHole& hole) { return is_elsewhere(hole.hole.at); });
  std::erase_if(share.scribes, [&](const Scribe& scribe) { return is_elsewhere(scribe.path.front().from); });
  for (Mark& mark : share.marks) {
    if (is_elsewhere(mark.at)) mark.face = kernel::is_flange(wall.face) ? Face::v : Face::o;
  }
  return share;
}

void plan_each_piece(const BeamPlanning& planning, std::span<WallPlan> walls) {
  const auto& [part, settings, machine, recipe, remarks] = planning;
  for (WallPlan& plan : walls) {
    plan.run_out = kRunOut;
    if (std::ranges::count(walls, plan.wall, &WallPlan::wall) == 1) {
      plan_tasks(part, {&plan, 1}, settings.head, machine, recipe, remarks);
      continue;
    }
    Wall wall;
    const Part share = share_of(part, plan, walls, wall);
    WallPlan piece = plan;
    piece.wall = &wall;
    plan_tasks(share, {&piece, 1}, settings.head, machine, recipe, remarks);
  }
}

// Of the two sides of one wall, h and o have their turn first. A hole that is tapped or sunk from there is drilled from
// there too.
void drill_from_side_of_later_tools(std::vector<Task>& tasks, const Section& section) {
  for (const Task& later : tasks) {
    const auto* tool = std::get_if<Drilling>(&later.work);
    if (tool == nullptr || tool->tool == SpindleTool::drill || later.side == Face::v || later.side == Face::u) continue;
    const std::optional<Face> wall = kernel::wall_seen_from(section, later.side);
    const Length thickness{kernel::span_of(section, wall.value_or(Face::v)).thickness_mm()};
    for (Task& task : tasks) {
      const auto* drill = std::get_if<Drilling>(&task.work);
      if (drill != nullptr && drill->tool == SpindleTool::drill && drill->plunge > thickness &&
          kernel::wall_seen_from(section, task.side) == wall && distance(drill->at, tool->at) < tool->diameter.mm / 2)
        task.side = later.side;
    }
  }
  order_tasks(tasks, section);
}

}  // namespace

void plan_flat_walls(const BeamPlanning& planning) {
  const auto& [part, settings, machine, recipe, remarks] = planning;
  refuse_oblique_work(planning);
  std::vector<WallPlan> walls = outlines_of(part, remarks);
  if (remarks.failed()) return;
  choose_ends(planning, walls);
  check_reach(planning, walls);
  if (!remarks.failed()) plan_each_piece(planning, walls);
  if (remarks.failed()) return;
  drill_from_side_of_later_tools(recipe.tasks, part.section);
  if (part.section.kind == SectionKind::lipped_channel) mind_lips(planning);
  if (part.section.kind == SectionKind::special && !recipe.tasks.empty()) {
    remarks.warning("SectionAssumed", 0,
                    {"is a special section without its outline (block PR), so it is worked as a channel of its "
                     "header's size. The probes stop the line if it is not one."});
  }
  for (const Task& task : recipe.tasks) recipe.steps.push_back({approach_to(task, part.section)});
  for (PartShape::Wall& wall : recipe.shape.walls) wall.width = {kernel::span_of(part.section, wall.face).width_mm};
}

}  // namespace steelpost::drivers::beam
