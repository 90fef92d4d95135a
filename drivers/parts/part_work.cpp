#include "drivers/parts/part_work.hpp"

#include "drivers/parts/polygons.hpp"

namespace steelpost::drivers {
namespace {

using kernel::Operation;

constexpr double kDrillMatchMm = 0.05;
// A torch that keeps its full speed round a small hole leaves it conical.
constexpr double kSmallHoleMm = 32;
constexpr double kSmallHoleSpeedShare = 0.6;

class Planner {
 public:
  Planner(const Part& part, const HeadSettings& settings, const Driver& machine, PartRecipe& recipe, Remarks& remarks)
      : part_(part), settings_(settings), machine_(machine), recipe_(recipe), remarks_(remarks) {}

  void plan_wall(const WallPlan& plan) {
    const Face face = plan.wall->face;
    if (!check_contour(plan.outline, plan.wall->line)) return;
    PartShape::Wall& shape = recipe_.shape.walls.emplace_back(PartShape::Wall{face, plan.outline, {}});
    const std::size_t first_task = recipe_.tasks.size();
    for (const PartHole& hole : part_.holes) {
      if (kernel::wall_seen_from(part_.section, hole.face) == face) plan_hole(hole, shape);
    }
    for (const Opening& opening : plan.wall->openings) {
      if (check_contour(opening.contour, opening.line) && add_opening(opening.contour, opening.line, shape)) {
        burn(face, {.contour = &opening.contour, .is_opening = true, .line = opening.line});
      }
    }
    if (plan.burnt.empty() || std::ranges::count(plan.burnt, true) > 0) {
      burn(face, {.contour = &plan.outline, .burnt = plan.burnt, .line = plan.wall->line});
    }
    if (!remarks_.failed()) check_steel(shape, std::span(recipe_.tasks).subspan(first_task), plan.wall->line);
  }

  void plan_mark(std::uint32_t index) {
    const Marking marking{part_.marks[index]};
    const Mark& mark = marking.mark;
    const auto wall = std::ranges::find(recipe_.shape.walls, kernel::wall_seen_from(part_.section, mark.face),
                                        [](const PartShape::Wall& each) { return std::optional(each.face); });
    const std::size_t glyphs = glyphs_of(mark.text).size();
    std::size_t on_steel = 0;
    for (std::size_t glyph = 0; glyph < glyphs; ++glyph) {
      const Point at = marking.glyph_at(glyph);
      const auto holds = [&](const Contour& contour) { return kernel::encloses(contour, at); };
      const bool inside = holds(wall->outline) || kernel::distance_mm(wall->outline, at) < kDrillMatchMm;
      on_steel += inside && std::ranges::none_of(wall->openings, holds) ? 1 : 0;
      recipe_.tool_reach.include(kernel::Box{at, at}.grown(mark.height.mm * kGlyphPitch));
    }
    if (on_steel < glyphs) {
      remarks_.warning(
          "MarkOffPart", mark.line,
          {"has the mark \"", mark.text, "\" at ", mark.at, " with ", glyphs - on_steel, " of its ", glyphs,
           " characters off the steel, so those land on scrap. Move the mark, or add it by hand."});
    }
    recipe_.shape.marks.push_back(mark);
    recipe_.tasks.push_back({mark.face, Operation::text(mark.face, mark.at, index), marking});
  }

 private:
  bool check_contour(const Contour& contour, std::uint32_t line) {
    if (!crosses_itself(contour)) return true;
    remarks_.error("BadContour", line, {"has a contour that crosses itself. Export the part again."});
    return false;
  }

  bool add_opening(const Contour& contour, std::uint32_t line, PartShape::Wall& shape) {
    const auto on_wall = [&](const Edge& edge) {
      return kernel::encloses(shape.outline, edge.from) || kernel::encloses(shape.outline, edge.point_at(0.5));
    };
    if (std::ranges::none_of(contour, on_wall)) {
      remarks_.error("HoleOffPart", line,
                     {"has a hole near ", contour.front().from, " that lies outside face ", kernel::name_of(shape.face),
                      ". Check its place and its face."});
      return false;
    }
    shape.openings.push_back(contour);
    return true;
  }

  [[nodiscard]] std::optional<Length> drill_for(Length diameter) const {
    if (diameter.mm < settings_.least_drill_mm || diameter.mm > settings_.most_drill_mm) return std::nullopt;
    if (settings_.drills_mm.empty()) return diameter;
    const double nearest_mm =
        *std::ranges::min_element(settings_.drills_mm, {}, [&](double mm) { return std::abs(mm - diameter.mm); });
    return std::abs(nearest_mm - diameter.mm) <= kDrillMatchMm ? std::optional(Length{nearest_mm}) : std::nullopt;
  }

  void plan_hole(const PartHole& ordered, PartShape::Wall& shape) {
    const kernel::Hole& hole = ordered.hole;
    kernel::HoleEdges storage;
    const auto edges = kernel::outline_of(hole, storage);
    const Contour contour(edges.begin(), edges.end());
    if (!add_opening(contour, ordered.line, shape)) return;
    recipe_.tool_reach.include(kernel::bounds_of(contour));

    const auto drill =
        hole.is_round() && ordered.process != HoleProcess::burn ? drill_for(hole.diameter) : std::nullopt;
    if (drill) {
      recipe_.tasks.push_back(
          {shape.face, Operation::drill(ordered.face, hole.at, hole.diameter), Drilling{hole.at, *drill}});
    } else if (ordered.process == HoleProcess::drill ||
               (hole.is_round() && hole.diameter.mm < settings_.least_drill_mm)) {
      remarks_.error(
          "NoDrill", ordered.line,
          {"has a ", hole.is_round() ? "hole" : "slot", " of ", hole.diameter, " at ", hole.at,
           " that must be drilled, and ", machine_.name, " has no drill for it. Change it, or add the drill."});
    } else if (burn(shape.face, {.contour = &contour, .is_opening = true, .line = ordered.line})) {
      Task& task = recipe_.tasks.back();
      task.operation = Operation::burn_hole(ordered.face, {kernel::length_mm(contour)}, hole.at, hole.diameter);
      if (hole.is_round() && hole.diameter.mm < kSmallHoleMm) {
        std::get<Burning>(task.work).speed_share = kSmallHoleSpeedShare;
      }
    }
  }

  bool burn(Face face, TorchTask task) {
    const double thickness_mm = kernel::span_of(part_.section, face).thickness_mm();
    const auto* row =
        std::ranges::find_if(kCutChart, [&](auto& each) { return each.thickness_mm >= thickness_mm - 1e-6; });
    if (row == kCutChart.end()) {
      remarks_.error("MaxThickness", task.line,
                     {"needs a cut through ", Length{thickness_mm}, "; the torch of ", machine_.name, " cuts at most ",
                      Length{kCutChart.back().thickness_mm}, ". Make it another way."});
      return false;
    }
    task.mirrored = face == Face::o || face == Face::h;
    task.tolerance = {machine_.tolerance_mm};
    std::vector<TorchCut> cuts = plan_with_narrowest_needed(task, row);
    for (TorchCut& cut : cuts) {
      for (const TorchPath& path : cut.paths) recipe_.tool_reach.include(kernel::bounds_of(path).grown(row->kerf_mm));
      recipe_.tasks.push_back({face, Operation::burn(face, cut.edge_length),
                               Burning{std::move(cut.paths), static_cast<std::size_t>(row - kCutChart.begin())},
                               !task.is_opening});
    }
    return !cuts.empty();
  }

  // Oxy-fuel is slower than the thickest plasma, but has a narrower kerf. `row` becomes the one that is used.
  std::vector<TorchCut> plan_with_narrowest_needed(TorchTask task, const CutRow*& row) {
    const CutRow* narrowest = std::ranges::min_element(row, kCutChart.end(), {}, &CutRow::kerf_mm);
    task.row = *row;
    Remarks unused;
    std::vector<TorchCut> cuts = plan_torch(task, narrowest == row ? remarks_ : unused);
    if (!unused.failed()) return cuts;
    row = narrowest;
    task.row = *row;
    return plan_torch(task, remarks_);
  }

  // The offset looks at neighbouring edges only. This finds a kerf that bites into a farther one.
  void check_steel(const PartShape::Wall& shape, std::span<const Task> tasks, std::uint32_t line) {
    const Steel steel(shape.outline, shape.openings);
    if (steel.piece_count() != 1) {
      remarks_.error("BadContour", line,
                     {"falls into ", steel.piece_count(), " pieces on face ", kernel::name_of(shape.face),
                      " once its holes are made. Check its contours."});
      return;
    }
    for (const Task& task : tasks) {
      const auto* burning = std::get_if<Burning>(&task.work);
      if (burning == nullptr) continue;
      const Length kerf{kCutChart[burning->chart_row].kerf_mm};
      const Length beyond_tolerance{kerf.mm - 1.8 * machine_.tolerance_mm};
      for (const TorchPath& path : burning->paths) {
        const auto where = beyond_tolerance.mm > 0 ? steel.entered_by(path, beyond_tolerance) : std::nullopt;
        if (!where) continue;
        remarks_.error("KerfTooWide", line,
                       {"has a gap at ", *where, " narrower than the torch's kerf of ", kerf,
                        ". Widen it, or make it another way."});
        return;
      }
    }
  }

  const Part& part_;
  const HeadSettings& settings_;
  const Driver& machine_;
  PartRecipe& recipe_;
  Remarks& remarks_;
};

// Side by side, the back last, so that a bar is turned once at most.
auto order_of_making(const Task& task) {
  const auto* drilling = std::get_if<Drilling>(&task.work);
  return std::tuple(task.side, task.frees_steel, task.work.index(), drilling != nullptr ? drilling->diameter.mm : 0,
                    drilling != nullptr ? drilling->at.x : 0);
}

}  // namespace

void HeadSettings::add_settings(std::vector<Setting>& settings) {
  settings.insert(settings.end(),
                  {{"drills_mm", "The drills; empty for every diameter. Other holes are burnt", &drills_mm, 1, 200},
                   {"min_drill_mm", "The smallest drill", &least_drill_mm, 1, 200},
                   {"max_drill_mm", "The largest drill", &most_drill_mm, 1, 200},
                   {"drill_speed_m_min", "At the drill's rim", &cutting_speed_m_min, 5, 300},
                   {"drill_feed_mm", "For each turn", &drill_feed_mm, 0.02, 1}});
}

Point Marking::glyph_at(std::size_t index) const {
  return mark.at + kernel::turned({static_cast<double>(index) * kGlyphPitch * mark.height.mm, 0}, mark.angle);
}

void plan_tasks(const Part& part, std::span<const WallPlan> walls, const HeadSettings& settings, const Driver& machine,
                PartRecipe& recipe, Remarks& remarks) {
  Planner planner(part, settings, machine, recipe, remarks);
  for (const WallPlan& wall : walls) planner.plan_wall(wall);
  if (remarks.failed()) return;
  for (std::uint32_t index = 0; index < part.marks.size(); ++index) planner.plan_mark(index);
  std::ranges::stable_sort(recipe.tasks, {}, order_of_making);
}

double net_area_mm2(const PartShape::Wall& wall) {
  double area = std::abs(kernel::area_mm2(wall.outline));
  for (const Contour& opening : wall.openings) area -= std::abs(kernel::area_mm2(opening));
  return std::max(area, 0.0);
}

Contour polygon(std::initializer_list<Point> corners) {
  Contour contour;
  Point from = *std::prev(corners.end());
  for (const Point corner : corners) contour.push_back({std::exchange(from, corner), corner, {}});
  return contour;
}

}  // namespace steelpost::drivers
