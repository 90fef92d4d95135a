#include "drivers/parts/part_work.hpp"

#include <map>
#include <numeric>
#include <ranges>

#include "drivers/parts/openings.hpp"
#include "drivers/parts/planning.hpp"
#include "drivers/parts/polygons.hpp"
#include "drivers/parts/task_order.hpp"
#include "drivers/parts/torch_path.hpp"
#include "drivers/parts/wall_check.hpp"

namespace steelpost::drivers {
namespace {

using kernel::Operation;

constexpr double kCrumbMm2 = 0.01;

// A small round hole is pierced in its middle, where the slag does least harm.
TorchCut cut_from_centre(const kernel::Hole& hole, const TorchTask& task) {
  const Point spoke{(hole.diameter.mm - task.row.kerf_mm) / 2, 0};
  const Angle half{task.mirrored ? -180.0 : 180.0};
  TorchCut cut{{{{hole.at, hole.at + spoke, half},
                 {hole.at + spoke, hole.at - spoke, half},
                 {hole.at - spoke, hole.at + spoke, half}}},
               std::vector<std::size_t>(task.contour->size())};
  std::iota(cut.edges.begin(), cut.edges.end(), 0U);
  return cut;
}

class WallPlanner {
 public:
  explicit WallPlanner(const Planning& wall)
      : wall_(wall), plan_(wall.plan), recipe_(wall.recipe), remarks_(wall.remarks), holes_(through_holes(wall)) {}

  void run() {
    if (!check_contour(plan_.outline, plan_.wall->line)) return;
    PartShape::Wall& shape = recipe_.shape.walls.emplace_back(PartShape::Wall{wall_.face(), plan_.outline, {}});
    shape.reference = plan_.wall->reference;
    const std::vector<OpeningSource> sources = add_openings(shape);
    const Boundary boundary = boundary_of(shape.outline, shape.openings);
    if (!check_closed(boundary) || !check_one_piece(boundary)) return;
    remark_on_openings(wall_.face(), shape.outline, shape.openings, sources, boundary, remarks_);
    recipe_.wall_areas_mm2.push_back(boundary.area_mm2());

    const std::size_t first_task = recipe_.tasks.size();
    std::vector<Contour> burnt;
    std::vector<OpeningSource> burnt_sources{{nullptr, plan_.wall->line, shape.reference}};
    std::vector<bool> is_made(sources.size());
    for (std::size_t index = 0; index < sources.size(); ++index) {
      if (!boundary.bounds_steel[index + 1]) continue;
      const HoleWay way = sources[index].hole != nullptr ? choose_way(wall_, *sources[index].hole) : HoleWay::burnt;
      is_made[index] = way != HoleWay::spotted;
      if (way != HoleWay::burnt) continue;
      burnt.push_back(shape.openings[index]);
      burnt_sources.push_back(sources[index]);
    }
    keep_openings(is_made, boundary, shape);
    plan_recesses(wall_, shape);
    if (remarks_.failed()) return;
    plan_marks(wall_, shape);
    plan_bevels(wall_, shape);
    if (!remarks_.failed()) burn_rings(boundary_of(shape.outline, burnt), burnt_sources);
    if (remarks_.failed()) return;
    check_wall(plan_, shape, std::span(recipe_.tasks).subspan(first_task), wall_.thickness(),
               {wall_.machine.tolerance_mm}, remarks_);
  }

 private:
  bool check_contour(const Contour& contour, std::uint32_t line) {
    if (!crosses_itself(contour)) return true;
    remarks_.error("BadContour", line, {"has a contour that crosses itself. Export the part again."});
    return false;
  }

  std::vector<OpeningSource> add_openings(PartShape::Wall& shape) {
    std::vector<OpeningSource> sources;
    for (const PartHole& hole : holes_) {
      kernel::HoleEdges storage;
      const auto edges = kernel::outline_of(hole.hole, storage);
      shape.openings.emplace_back(edges.begin(), edges.end());
      sources.push_back({&hole, hole.line, hole.reference});
    }
    for (const Opening& opening : plan_.wall->openings) {
      if (!check_contour(opening.contour, opening.line)) continue;
      shape.openings.push_back(opening.contour);
      sources.push_back({nullptr, opening.line, opening.reference});
    }
    for (const OpeningSource& source : sources) shape.references.push_back(source.reference);
    return sources;
  }

  // A spotted hole is not in the piece that comes off the machine, and nor is one that it hides.
  static void keep_openings(const std::vector<bool>& is_made, const Boundary& boundary, PartShape::Wall& shape) {
    if (std::ranges::equal(is_made, boundary.bounds_steel | std::views::drop(1))) return;
    const PartShape::Wall all = shape;
    shape.openings.clear();
    shape.references.clear();
    for (std::size_t index = 0; index < is_made.size(); ++index) {
      if (!is_made[index]) continue;
      shape.openings.push_back(all.openings[index]);
      shape.references.push_back(all.references[index]);
    }
  }

  bool check_one_piece(const Boundary& boundary) {
    const auto pieces = std::ranges::count_if(
        boundary.rings, [](const Ring& ring) { return kernel::area_mm2(ring.edges) > kCrumbMm2; });
    if (pieces == 1) return true;
    remarks_.error("BadContour", plan_.wall->line,
                   {"falls into ", pieces, " pieces on face ", kernel::name_of(wall_.face()),
                    " once its holes are made. Check its contours."});
    return false;
  }

  bool check_closed(const Boundary& boundary) {
    if (boundary.broken_at) refuse_as_thin(plan_, *boundary.broken_at, remarks_);
    if (boundary.too_many_meet) {
      remarks_.error("TooLarge", plan_.wall->line,
                     {"has more than ", kMostMeetingPairs, " pairs of openings that overlap on face ",
                      kernel::name_of(wall_.face()), ". Draw them as one cut-out."});
    }
    return !boundary.broken_at && !boundary.too_many_meet;
  }

  // `sources` has one entry for each contour of the boundary, the outline first.
  void burn_rings(const Boundary& boundary, std::span<const OpeningSource> sources) {
    if (!check_closed(boundary)) return;
    const auto area_of = [](const Ring& ring) { return kernel::area_mm2(ring.edges); };
    const auto outer = std::ranges::max_element(boundary.rings, {}, area_of);
    for (const Ring& ring : boundary.rings) {
      const bool is_opening = area_of(ring) < 0;
      // An island goes with the scrap round it.
      if (!is_opening && &ring != &*outer) continue;
      TorchTask task{.contour = &ring.edges,
                     .is_opening = is_opening,
                     .mirrored = wall_.is_mirrored(),
                     .tolerance = {wall_.machine.tolerance_mm},
                     .run_out = plan_.run_out,
                     .line = sources[ring.origins.front().contour].line};
      for (const Origin& origin : ring.origins) {
        task.burnt.push_back(origin.contour != 0 || plan_.burnt.empty() || plan_.burnt[origin.edge]);
      }
      if (std::ranges::count(task.burnt, true) > 0) burn(ring, sources, task);
    }
  }

  void burn(const Ring& ring, std::span<const OpeningSource> sources, TorchTask task) {
    const auto first = wall_.row_for(wall_.thickness());
    if (!first) return wall_.refuse_as_too_thick(wall_.thickness(), task.line);
    // Oxy-fuel is slower than the plasma for thick plate, but has a narrower kerf.
    const std::size_t narrowest = wall_.narrowest_row_for(wall_.thickness()).value_or(*first);
    Remarks unused;
    task.row = wall_.chart[*first];
    std::vector<TorchCut> cuts = plan_cuts(ring, sources, task, narrowest == *first ? remarks_ : unused);
    const std::size_t row = unused.failed() ? narrowest : *first;
    task.row = wall_.chart[row];
    if (unused.failed()) cuts = plan_cuts(ring, sources, task, remarks_);
    for (const TorchCut& cut : cuts) add_burn_tasks(ring, sources, cut, burning_of(ring, cut, row));
  }

  std::vector<TorchCut> plan_cuts(const Ring& ring, std::span<const OpeningSource> sources, const TorchTask& task,
                                  Remarks& remarks) const {
    // In a narrower hole no lead-in from the side has room.
    constexpr double kRoomyKerfs = 5;
    const std::size_t contour = ring.origins.front().contour;
    const PartHole* hole = sources[contour].hole;
    const auto is_own = [&](const Origin& origin) { return origin.contour == contour; };
    if (hole == nullptr || !hole->hole.is_round() || !task.is_opening || !std::ranges::all_of(ring.origins, is_own)) {
      return plan_torch(task, remarks);
    }
    const double kerfs = hole->hole.diameter.mm / task.row.kerf_mm;
    const bool is_small = hole->hole.diameter.mm < wall_.settings.small_hole_mm || kerfs < kRoomyKerfs;
    return is_small && kerfs >= kLeastHoleKerfs ? std::vector{cut_from_centre(hole->hole, task)}
                                                : plan_torch(task, remarks);
  }

  // A torch that keeps its speed round a small hole leaves it conical, and at any lower speed, over a kerf or with a
  // flame, the arc voltage is no measure of its height.
  [[nodiscard]] Burning burning_of(const Ring& ring, const TorchCut& cut, std::size_t row) const {
    const HeadSettings& settings = wall_.settings;
    const CutRow& chart = wall_.chart[row];
    const bool is_small = chart.is_plasma && kernel::area_mm2(ring.edges) < 0 &&
                          kernel::length_mm(ring.edges) < std::numbers::pi * settings.small_hole_mm - 1e-6;
    const bool locks = is_small || !chart.is_plasma || !recipe_.shape.slopes.empty();
    return {cut.paths, row, chart, chart.speed_mm_min * (is_small ? settings.small_hole_percent / 100 : 1),
            locks ? 0 : chart.speed_mm_min * settings.height_lock_percent / 100};
  }

  // One task for each shape that has a share in the cut, with the length of that share.
  void add_burn_tasks(const Ring& ring, std::span<const OpeningSource> sources, const TorchCut& cut,
                      const Burning& burning) {
    std::map<std::size_t, Length> lengths;
    for (const std::size_t edge : cut.edges) lengths[ring.origins[edge].contour].mm += ring.edges[edge].length_mm();
    std::size_t left = lengths.size();
    for (const auto& [contour, length] : lengths) {
      const OpeningSource& source = sources[contour];
      const PartHole* hole = source.hole;
      wall_.add({wall_.side(),
                 hole == nullptr ? Operation::burn(wall_.face(), length)
                                 : Operation::burn_hole(hole->face, length, hole->hole.at, hole->hole.diameter),
                 --left == 0 ? burning : Burning{}, kernel::area_mm2(ring.edges) > 0,
                 sources[lengths.begin()->first].reference, source.line});
    }
  }

  const Planning& wall_;
  const WallPlan& plan_;
  PartRecipe& recipe_;
  Remarks& remarks_;
  std::vector<PartHole> holes_;
};

}  // namespace

double PartRecipe::task_seconds() const {
  double sum = 0;
  for (const Task& task : tasks) sum += task.seconds();
  return sum;
}

void plan_tasks(const Part& part, std::span<const WallPlan> walls, const HeadSettings& settings, const Driver& machine,
                PartRecipe& recipe, Remarks& remarks) {
  const std::vector<CutRow> chart = settings.cut_chart();
  for (const WallPlan& plan : walls) {
    const Planning wall{part, settings, chart, machine, recipe, remarks, plan};
    WallPlanner(wall).run();
  }
  order_tasks(recipe.tasks, part.section);
}

void remark_on_tolerance(const Part& part, Remarks& remarks) {
  if (!part.tolerance) return;
  remarks.info("NotHonoured", part.tolerance->line,
               {"gives a tolerance (TO); the machine's own tolerance_mm is what is checked."});
}

Contour polygon(std::initializer_list<Point> corners) {
  Contour contour;
  Point from = *std::prev(corners.end());
  for (const Point corner : corners) contour.push_back({std::exchange(from, corner), corner, {}});
  return contour;
}

}  // namespace steelpost::drivers
