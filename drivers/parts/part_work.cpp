#include "drivers/parts/part_work.hpp"

#include <map>

#include "drivers/parts/openings.hpp"
#include "drivers/parts/polygons.hpp"
#include "drivers/parts/wall_check.hpp"

namespace steelpost::drivers {
namespace {

using kernel::Operation;

constexpr double kDrillMatchMm = 0.05;
constexpr double kCrumbMm2 = 0.01;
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
    const std::vector<OpeningSource> sources = add_openings(*plan.wall, shape);
    const Boundary boundary = boundary_of(shape.outline, shape.openings);
    if (!check_closed(boundary, plan) || !check_one_piece(boundary, plan)) return;
    remark_on_openings(face, shape.outline, shape.openings, sources, boundary, remarks_);
    recipe_.wall_areas_mm2.push_back(boundary.area_mm2());

    const std::size_t first_task = recipe_.tasks.size();
    std::vector<Contour> burnt;
    std::vector<OpeningSource> burnt_sources{{nullptr, plan.wall->line}};
    for (std::size_t index = 0; index < sources.size(); ++index) {
      if (!boundary.bounds_steel[index + 1]) continue;
      recipe_.tool_reach.include(kernel::bounds_of(shape.openings[index]));
      if (sources[index].hole != nullptr && !is_left_to_torch(*sources[index].hole, face)) continue;
      burnt.push_back(shape.openings[index]);
      burnt_sources.push_back(sources[index]);
    }
    if (!remarks_.failed()) burn_rings(plan, boundary_of(shape.outline, burnt), burnt_sources);
    if (!remarks_.failed())
      check_wall(plan, shape, std::span(recipe_.tasks).subspan(first_task), {machine_.tolerance_mm}, remarks_);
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

  std::vector<OpeningSource> add_openings(const Wall& wall, PartShape::Wall& shape) {
    std::vector<OpeningSource> sources;
    for (const PartHole& hole : part_.holes) {
      if (kernel::wall_seen_from(part_.section, hole.face) != wall.face) continue;
      kernel::HoleEdges storage;
      const auto edges = kernel::outline_of(hole.hole, storage);
      shape.openings.emplace_back(edges.begin(), edges.end());
      sources.push_back({&hole, hole.line});
    }
    for (const Opening& opening : wall.openings) {
      if (!check_contour(opening.contour, opening.line)) continue;
      shape.openings.push_back(opening.contour);
      sources.push_back({nullptr, opening.line});
    }
    return sources;
  }

  bool check_one_piece(const Boundary& boundary, const WallPlan& plan) {
    const auto pieces = std::ranges::count_if(
        boundary.rings, [](const Ring& ring) { return kernel::area_mm2(ring.edges) > kCrumbMm2; });
    if (pieces == 1) return true;
    remarks_.error("BadContour", plan.wall->line,
                   {"falls into ", pieces, " pieces on face ", kernel::name_of(plan.wall->face),
                    " once its holes are made. Check its contours."});
    return false;
  }

  bool check_closed(const Boundary& boundary, const WallPlan& plan) {
    if (boundary.broken_at) refuse_as_thin(plan, *boundary.broken_at, remarks_);
    if (boundary.too_many_meet) {
      remarks_.error("TooLarge", plan.wall->line,
                     {"has more than ", kMostMeetingPairs, " pairs of openings that overlap on face ",
                      kernel::name_of(plan.wall->face), ". Draw them as one cut-out."});
    }
    return !boundary.broken_at && !boundary.too_many_meet;
  }

  [[nodiscard]] std::optional<Length> drill_for(Length diameter) const {
    if (diameter.mm < settings_.least_drill_mm || diameter.mm > settings_.most_drill_mm) return std::nullopt;
    if (settings_.drills_mm.empty()) return diameter;
    const double nearest_mm =
        *std::ranges::min_element(settings_.drills_mm, {}, [&](double mm) { return std::abs(mm - diameter.mm); });
    return std::abs(nearest_mm - diameter.mm) <= kDrillMatchMm ? std::optional(Length{nearest_mm}) : std::nullopt;
  }

  // Drills the hole where it can.
  bool is_left_to_torch(const PartHole& ordered, Face wall) {
    const kernel::Hole& hole = ordered.hole;
    const auto drill =
        hole.is_round() && allows(ordered.process, HoleProcess::drill) ? drill_for(hole.diameter) : std::nullopt;
    if (drill) {
      recipe_.tasks.push_back(
          {wall, Operation::drill(ordered.face, hole.at, hole.diameter), Drilling{hole.at, *drill}});
    } else if (!allows(ordered.process, HoleProcess::burn) ||
               (hole.is_round() && hole.diameter.mm < settings_.least_drill_mm)) {
      remarks_.error(
          "NoDrill", ordered.line,
          {"has a ", hole.is_round() ? "hole" : "slot", " of ", hole.diameter, " at ", hole.at,
           " that must be drilled, and ", machine_.name, " has no drill for it. Change it, or add the drill."});
    } else {
      return true;
    }
    return false;
  }

  // `sources` has one entry for each contour of the boundary, the outline first.
  void burn_rings(const WallPlan& plan, const Boundary& boundary, std::span<const OpeningSource> sources) {
    if (!check_closed(boundary, plan)) return;
    const auto area_of = [](const Ring& ring) { return kernel::area_mm2(ring.edges); };
    const auto outer = std::ranges::max_element(boundary.rings, {}, area_of);
    for (const Ring& ring : boundary.rings) {
      const bool is_opening = area_of(ring) < 0;
      // An island goes with the scrap round it.
      if (!is_opening && &ring != &*outer) continue;
      TorchTask task{
          .contour = &ring.edges, .is_opening = is_opening, .line = sources[ring.origins.front().contour].line};
      for (const Origin& origin : ring.origins) {
        task.burnt.push_back(origin.contour != 0 || plan.burnt.empty() || plan.burnt[origin.edge]);
      }
      if (std::ranges::count(task.burnt, true) > 0) burn(plan.wall->face, ring, sources, task);
    }
  }

  // One task for each shape that has a share in the cut, with the length of that share.
  void add_burn_tasks(Face face, const Ring& ring, std::span<const OpeningSource> sources, const TorchCut& cut,
                      Burning burning) {
    std::map<std::size_t, Length> lengths;
    for (const std::size_t edge : cut.edges) lengths[ring.origins[edge].contour].mm += ring.edges[edge].length_mm();
    for (const auto& [contour, length] : lengths) {
      const PartHole* hole = sources[contour].hole;
      recipe_.tasks.push_back({face,
                               hole == nullptr
                                   ? Operation::burn(face, length)
                                   : Operation::burn_hole(hole->face, length, hole->hole.at, hole->hole.diameter),
                               Burning{}, kernel::area_mm2(ring.edges) > 0});
      if (lengths.size() == 1 && hole != nullptr && hole->hole.is_round() && hole->hole.diameter.mm < kSmallHoleMm) {
        burning.speed_share = kSmallHoleSpeedShare;
      }
    }
    if (!lengths.empty()) recipe_.tasks.back().work = std::move(burning);
  }

  void burn(Face face, const Ring& ring, std::span<const OpeningSource> sources, TorchTask task) {
    const double thickness_mm = kernel::span_of(part_.section, face).thickness_mm();
    const auto* row =
        std::ranges::find_if(kCutChart, [&](auto& each) { return each.thickness_mm >= thickness_mm - 1e-6; });
    if (row == kCutChart.end()) {
      remarks_.error("MaxThickness", task.line,
                     {"needs a cut through ", Length{thickness_mm}, "; the torch of ", machine_.name, " cuts at most ",
                      Length{kCutChart.back().thickness_mm}, ". Make it another way."});
      return;
    }
    task.mirrored = face == Face::o || face == Face::h;
    task.tolerance = {machine_.tolerance_mm};
    for (const TorchCut& cut : plan_with_narrowest_needed(task, row)) {
      for (const TorchPath& path : cut.paths) recipe_.tool_reach.include(kernel::bounds_of(path).grown(row->kerf_mm));
      add_burn_tasks(face, ring, sources, cut, {cut.paths, static_cast<std::size_t>(row - kCutChart.begin())});
    }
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

  const Part& part_;
  const HeadSettings& settings_;
  const Driver& machine_;
  PartRecipe& recipe_;
  Remarks& remarks_;
};

// Side by side, so that a bar is turned over once at most. Marks on the back of a web come before its front is burnt.
auto order_of_making(const Task& task, const kernel::Section& section) {
  const auto* drilling = std::get_if<Drilling>(&task.work);
  const bool waits = task.side != Face::h || kernel::has_wall(section, Face::h);
  return std::tuple(waits, task.side, task.frees_steel, task.work.index(),
                    drilling != nullptr ? drilling->diameter.mm : 0, drilling != nullptr ? drilling->at.x : 0);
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
  std::ranges::stable_sort(recipe.tasks, {}, [&](const Task& task) { return order_of_making(task, part.section); });
}

Contour polygon(std::initializer_list<Point> corners) {
  Contour contour;
  Point from = *std::prev(corners.end());
  for (const Point corner : corners) contour.push_back({std::exchange(from, corner), corner, {}});
  return contour;
}

}  // namespace steelpost::drivers
