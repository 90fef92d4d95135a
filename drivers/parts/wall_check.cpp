#include "drivers/parts/wall_check.hpp"

#include "drivers/parts/polygons.hpp"

namespace steelpost::drivers {
namespace {

// A pierce leaves a crater this many kerfs wide. Assumed.
constexpr double kCraterKerfs = 1.8;

Swath disc(Point centre, Length diameter) { return {{{centre, centre, {}}}, diameter}; }

// The opening that a drill or a punch makes well clear of every other edge, if it does. Most holes are such, and need
// no check.
std::optional<std::size_t> lone_opening(Point at, Length diameter, const Contour& outline,
                                        std::span<const kernel::Box> openings, Length tolerance) {
  const double clear_mm = diameter.mm / 2 + 2 * tolerance.mm;
  const kernel::Box near = kernel::Box{at, at}.grown(clear_mm);
  const auto is_near = [&](const kernel::Box& box) { return box.meets(near); };
  if (std::ranges::count_if(openings, is_near) != 1 || kernel::distance_mm(outline, at) < clear_mm) {
    return std::nullopt;
  }
  return static_cast<std::size_t>(std::ranges::find_if(openings, is_near) - openings.begin());
}

}  // namespace

void check_wall(const WallPlan& plan, const PartShape::Wall& ordered, std::span<const Task> tasks, Length thickness,
                Length tolerance, Remarks& remarks) {
  std::vector<kernel::Box> boxes;
  boxes.reserve(ordered.openings.size());
  for (const Contour& opening : ordered.openings) boxes.push_back(kernel::bounds_of(opening));
  std::vector<Contour> openings = ordered.openings;
  std::vector<Swath> swaths;
  const auto add_hole = [&](Point from, Point to, Length diameter) {
    if (const auto lone = from == to ? lone_opening(from, diameter, ordered.outline, boxes, tolerance) : std::nullopt) {
      openings[*lone].clear();
    } else {
      swaths.push_back({{{from, to, {}}}, diameter});
    }
  };
  for (const Task& task : tasks) {
    if (const auto* drilling = std::get_if<Drilling>(&task.work)) {
      if (drilling->tool > SpindleTool::flat_cutter || drilling->plunge <= thickness) continue;
      add_hole(drilling->at, drilling->at + drilling->travel, drilling->diameter);
    } else if (const auto* punching = std::get_if<Punching>(&task.work)) {
      add_hole(punching->strokes.front(), punching->strokes.back(), punching->diameter);
    } else if (const auto* burning = std::get_if<Burning>(&task.work); burning != nullptr && burning->tilt.deg == 0) {
      const Length kerf{burning->row.kerf_mm};
      for (const TorchPath& path : burning->paths) {
        swaths.push_back({path, kerf});
        swaths.push_back(disc(path.front().from, kerf * kCraterKerfs));
      }
    }
  }
  std::erase_if(openings, [](const Contour& opening) { return opening.empty(); });
  const std::optional<Flaw> flaw = flaw_in(ordered.outline, openings, plan.blank, swaths, tolerance);
  if (!flaw) return;
  if (flaw->kind == Flaw::Kind::too_thin) {
    refuse_as_thin(plan, flaw->where, remarks);
    return;
  }
  remarks.error("KerfTooWide", plan.wall->line,
                {"has a gap or corner at ", flaw->where, " on face ", kernel::name_of(ordered.face),
                 " where the tools would ", flaw->kind == Flaw::Kind::steel_taken ? "take" : "leave",
                 " more steel than the tolerance of ", tolerance, " allows. Widen it, or make it another way."});
}

void refuse_as_thin(const WallPlan& plan, Point where, Remarks& remarks) {
  remarks.error("ThinSteel", plan.wall->line,
                {"has edges that graze each other at ", where, " on face ", kernel::name_of(plan.wall->face),
                 ": the steel between them is too thin for any tool to leave. Move them apart, or let them overlap."});
}

}  // namespace steelpost::drivers
