#include "drivers/beam_line/reach.hpp"

#include <algorithm>

#include "drivers/shapes/holes.hpp"

namespace steelpost::drivers::beam {
namespace {

using kernel::Box;
using kernel::SectionKind;

// Files draw a cut along a wall's face up to this far into it.
constexpr double kCutSlackMm = 1;
constexpr double kHoleSlackMm = 0.05;

// A range of q.
struct Band {
  double low_mm = 0;
  double high_mm = 0;

  [[nodiscard]] Band grown(double by_mm) const { return {low_mm - by_mm, high_mm + by_mm}; }
  [[nodiscard]] double overlap_mm(const Box& box) const { return std::min(box.high.y - low_mm, high_mm - box.low.y); }
  // What an edge covers within the band.
  [[nodiscard]] Box clip(const Edge& edge) const {
    Box box;
    const int chords = edge.is_arc() ? 8 : 1;
    for (int chord = 0; chord < chords && low_mm < high_mm; ++chord) {
      const Point from = edge.point_at(1.0 * chord / chords);
      const Point to = edge.point_at((chord + 1.0) / chords);
      if (std::max(from.y, to.y) < low_mm || std::min(from.y, to.y) > high_mm) continue;
      for (const Point end : {from, to}) {
        const double q_mm = std::clamp(end.y, low_mm, high_mm);
        box.include(q_mm == end.y ? end : from + (to - from) * ((q_mm - from.y) / (to.y - from.y)));
      }
    }
    return box;
  }
};

// One wall, and one that stands across it.
class Crossing {
 public:
  Crossing(const BeamPlanning& planning, std::span<const WallPlan> walls, Face own, Face other)
      : planning_(planning), walls_(walls), own_(own), other_(other), span_(kernel::span_of(section(), own)) {
    const kernel::WallSpan across = kernel::span_of(section(), other);
    band_ = {across.low_mm, across.high_mm};
    const Part& part = planning.part;
    // A box's header gives the radius of its outside.
    root_mm_ = section().kind == SectionKind::box
                   ? std::max(0.0, std::max(part.root_radius, part.outer_radius).mm - across.thickness_mm())
                   : part.root_radius.mm;
  }

  void check_hole(const PartHole& hole) const {
    kernel::HoleEdges storage;
    const Box box = kernel::bounds_of(kernel::outline_of(hole.hole, storage));
    const bool is_through = hole.kind == HoleKind::through || hole.depth.mm == 0;
    const bool is_drilled = hole.hole.is_round() && allows(hole.process, HoleProcess::drill) &&
                            hole.hole.diameter.mm <= planning_.settings.head.most_drill_mm;
    const bool is_in_the_way = rises_before(hole.kind == HoleKind::through ? own_ : hole.face);
    if (hole.kind == HoleKind::centre_mark || (!is_through && !is_in_the_way)) return;
    const std::string what = sentence({words_for(hole.hole), " on face ", kernel::name_of(hole.face)});
    const double into_mm = band_.overlap_mm(box);
    if (!is_drilled || into_mm <= kHoleSlackMm) {
      check_opening(what, box, hole.line);
    } else if (is_in_the_way) {
      // Holes are drilled before that wall is burnt away, if it ever is.
      planning_.remarks.error("CrossesWall", hole.line,
                              {"has ", what, " that runs ", Length{into_mm}, " into the wall of face ",
                               kernel::name_of(other_), ", which stands in the drill's way. Move the hole."});
    } else if (stands_at((box.low.x + box.high.x) / 2)) {
      planning_.remarks.warning("CrossesWall", hole.line,
                                {"has ", what, " that runs ", Length{into_mm}, " into the wall of face ",
                                 kernel::name_of(other_), ". It is drilled through its own wall only: check it."});
    }
  }

  void check_opening(const std::string& what, const Box& box, std::uint32_t line) const {
    const double into_mm = band_.overlap_mm(box);
    if (into_mm + root_mm_ <= kHoleSlackMm || !stands_at((box.low.x + box.high.x) / 2)) return;
    if (into_mm > kCutSlackMm) {
      planning_.remarks.error(
          "OutOfReach", line,
          {"has ", what, " that runs ", Length{into_mm}, " into the wall of face ", kernel::name_of(other_),
           ", where the torch cannot reach. Move it, or cut that wall away there."});
    } else if (root_mm_ > 0) {
      planning_.remarks.warning(
          "HoleInRoot", line,
          {"has ", what, " that runs ", Length{into_mm + root_mm_}, " into the root radius of ", Length{root_mm_},
           " beside face ", kernel::name_of(other_), ". A bolt will not sit flat there: move it, or grind the root."});
    }
  }

  void check_cut(const Edge& edge, std::uint32_t line) const {
    const Box inside = band_.grown(-kCutSlackMm).clip(edge);
    if (inside.empty()) return;
    const std::string has =
        sentence({"has a cut on face ", kernel::name_of(own_), " at ", (inside.low + inside.high) * 0.5});
    const bool runs_along = inside.size().x > 2 * (band_.high_mm - band_.low_mm) + kCutSlackMm;
    const Box across = band_.clip(edge).grown(kCutSlackMm);
    // A wall without a contour has its own finding.
    const auto is_undrawn = [&](const WallPlan& plan) {
      return plan.wall->outline.empty() && (plan.wall->face == own_ || plan.wall->face == other_);
    };
    const bool stands_beside =
        stands_at(across.low.x) && stands_at(across.high.x) && std::ranges::none_of(walls_, is_undrawn);
    if (runs_along && stands_at(inside.low.x + inside.size().x / 4) && stands_at(inside.high.x - inside.size().x / 4)) {
      planning_.remarks.error("OutOfReach", line,
                              {has, " that runs for ", Length{inside.size().x}, " inside the wall of face ",
                               kernel::name_of(other_), ", where the torch cannot reach. ",
                               std::ranges::any_of(walls_, is_undrawn) ? "Make it less steep, or another way."
                                                                       : "Make the contours agree."});
    } else if (stands_beside) {
      planning_.remarks.warning("CrossesWall", line,
                                {has, " that crosses the wall of face ", kernel::name_of(other_),
                                 ", whose own contour keeps the steel there. Each is cut as it is drawn: check it."});
    }
  }

 private:
  [[nodiscard]] const kernel::Section& section() const { return planning_.part.section; }

  // Whether the other wall rises above this one's surface, on the side that a tool comes from.
  [[nodiscard]] bool rises_before(Face side) const {
    return side == Face::v || side == Face::o ? span_.high_mm < kernel::span_of(section(), other_).width_mm
                                              : span_.low_mm > 0;
  }

  // Whether the other wall keeps its steel where it joins this one.
  [[nodiscard]] bool stands_at(double x_mm) const {
    const Point at{x_mm, (span_.low_mm + span_.high_mm) / 2};
    const auto holds = [&](const Opening& opening) { return kernel::encloses(opening.contour, at); };
    return std::ranges::any_of(walls_, [&](const WallPlan& plan) {
      return plan.wall->face == other_ && kernel::encloses(plan.outline, at) &&
             std::ranges::none_of(plan.wall->openings, holds);
    });
  }

  const BeamPlanning& planning_;
  std::span<const WallPlan> walls_;
  Face own_;
  Face other_;
  kernel::WallSpan span_;
  Band band_;
  double root_mm_ = 0;
};

}  // namespace

void check_reach(const BeamPlanning& planning, std::span<const WallPlan> walls) {
  const Part& part = planning.part;
  for (const Wall& own : part.walls) {
    for (const Wall& other : part.walls) {
      if (kernel::is_flange(own.face) == kernel::is_flange(other.face)) continue;
      const Crossing crossing(planning, walls, own.face, other.face);
      for (const PartHole& hole : part.holes) {
        if (kernel::wall_seen_from(part.section, hole.face) == own.face) crossing.check_hole(hole);
      }
      for (const Opening& opening : own.openings) {
        crossing.check_opening(
            sentence({"a cut-out from ", opening.contour.front().from, " on face ", kernel::name_of(own.face)}),
            kernel::bounds_of(opening.contour), opening.line);
      }
      for (const WallPlan& plan : walls) {
        for (std::size_t edge = 0; plan.wall == &own && edge < plan.outline.size(); ++edge) {
          if (plan.burnt[edge]) crossing.check_cut(plan.outline[edge], own.line);
        }
      }
    }
  }
}

void mind_lips(const BeamPlanning& planning) {
  const kernel::Section& section = planning.part.section;
  // No header gives a lip's size. This is more than rolled ones have.
  const double lip_mm = std::min(section.height.mm / 4, section.width.mm / 2);
  const auto is_hidden = [&](const Box& box) { return box.low.y < lip_mm || box.high.y > section.height.mm - lip_mm; };
  // All the work at a hole's place comes from one side.
  const auto is_plain = [&](const Task& task) {
    const auto* drilling = std::get_if<Drilling>(&task.work);
    return drilling != nullptr && drilling->tool == SpindleTool::drill && drilling->plunge > section.web &&
           std::ranges::none_of(planning.part.holes, [&](const PartHole& hole) {
             return hole.kind != HoleKind::through && distance(hole.hole.at, drilling->at) < hole.hole.diameter.mm;
           });
  };
  const Task* unsure = nullptr;
  for (Task& task : planning.recipe.tasks) {
    const Box box = task.bounds();
    if (box.empty()) continue;
    if (task.side == Face::v && is_hidden(box) && is_plain(task)) {
      task.side = Face::h;
    } else if (task.side == Face::v ? is_hidden(box) : task.frees_steel && box.high.y > section.width.mm) {
      unsure = unsure == nullptr ? &task : unsure;
    }
  }
  if (unsure == nullptr) return;
  planning.remarks.warning(
      "LipUnknown", unsure->line,
      {"has work at ", unsure->start().value_or(Point{}), " on face ", kernel::name_of(unsure->side),
       " that may meet a lip, whose size the file does not give. ",
       "It is made as on a plain channel: check that the tool clears the lip, and that a cut parts it."});
}

void refuse_oblique_work(const BeamPlanning& planning, bool makes_cuts, bool makes_planes) {
  if (!makes_cuts && !planning.part.cuts.empty()) {
    planning.remarks.error(
        "OutOfReach", planning.part.cuts.front().line,
        {"has a special cut (block SC) that neither the saw nor the torch of ", planning.machine.name,
         " can make on this section. Give it as contours, or make it another way."});
  }
  if (makes_planes) return;
  for (const InclinedPlane& plane : planning.part.planes) {
    planning.remarks.error("OutOfReach", plane.line,
                           {"has work on a plane that lies in none of its faces; the tools of ", planning.machine.name,
                            " stand square to them. Make it another way."});
  }
}

}  // namespace steelpost::drivers::beam
