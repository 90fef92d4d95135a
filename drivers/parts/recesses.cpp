#include "drivers/parts/planning.hpp"
#include "drivers/shapes/holes.hpp"

// What the spindle makes besides plain holes.
namespace steelpost::drivers {
namespace {

using kernel::Operation;
using kernel::OperationKind;
using Form = PartShape::Recess::Form;

constexpr double kSamePlaceMm = 0.1;
// Assumed: a tap's lead as a share of its diameter, and the steel that must stay under a drill's point.
constexpr double kTapLead = 0.3;
constexpr double kLeastFloorMm = 0.5;

struct Thread {
  double nominal_mm;
  double pitch_mm;
  double core_mm;
};

// Metric coarse threads with their usual core drills, and then the unified coarse ones from 1/4 to 1 1/2 inch.
constexpr auto kThreads = std::to_array<Thread>({
    {3, 0.5, 2.5},
    {4, 0.7, 3.3},
    {5, 0.8, 4.2},
    {6, 1, 5},
    {8, 1.25, 6.8},
    {10, 1.5, 8.5},
    {12, 1.75, 10.2},
    {14, 2, 12},
    {16, 2, 14},
    {18, 2.5, 15.5},
    {20, 2.5, 17.5},
    {22, 2.5, 19.5},
    {24, 3, 21},
    {27, 3, 24},
    {30, 3.5, 26.5},
    {33, 3.5, 29.5},
    {36, 4, 32},
    {39, 4, 35},
    {42, 4.5, 37.5},
    {45, 4.5, 40.5},
    {48, 5, 43},
    {6.35, 1.27, 5.1},
    {7.938, 1.411, 6.53},
    {9.525, 1.588, 7.94},
    {11.113, 1.814, 9.35},
    {12.7, 1.954, 10.72},
    {15.875, 2.309, 13.49},
    {19.05, 2.54, 16.67},
    {22.225, 2.822, 19.45},
    {25.4, 3.175, 22.23},
    {28.575, 3.629, 25},
    {31.75, 3.629, 28.18},
    {38.1, 4.233, 34.13},
});

const Thread* thread_of(const PartHole& hole) {
  const auto off_mm = [&](const Thread& thread) { return std::abs(thread.nominal_mm - hole.hole.diameter.mm); };
  const Thread* nearest = std::ranges::min_element(kThreads, {}, off_mm);
  return off_mm(*nearest) <= 0.051 && hole.hole.is_round() ? nearest : nullptr;
}

// A tenth of the pitch more or less changes little in the thread, and lets a shop use the drill that it has.
std::optional<Length> core_drill(const HeadSettings& settings, const Thread& thread) {
  if (const auto exact = settings.drill_for({thread.core_mm})) return exact;
  for (const double mm : settings.drills_mm) {
    if (std::abs(mm - thread.core_mm) <= thread.pitch_mm / 10) return settings.drill_for({mm});
  }
  return std::nullopt;
}

// A blind thread whose core hole would come out of the far side gets one that goes through.
Length blind_core_depth(const Planning& wall, const PartHole& hole, const Thread& thread) {
  const Length depth{hole.depth.mm + kTapLead * thread.nominal_mm + thread.pitch_mm};
  const Length plunge = boring(wall, SpindleTool::drill, {}, {thread.core_mm}, depth).plunge;
  return hole.depth.mm > 0 && plunge.mm + kLeastFloorMm <= wall.thickness().mm ? depth : Length{};
}

const PartHole* listed_hole_at(const Planning& wall, const PartHole& hole) {
  const auto found = std::ranges::find_if(wall.part.holes, [&](const PartHole& other) {
    return other.kind == HoleKind::through && wall.sees(other.face) &&
           distance(other.hole.at, hole.hole.at) < kSamePlaceMm;
  });
  return found == wall.part.holes.end() ? nullptr : &*found;
}

std::string name_of(const PartHole& hole) {
  constexpr std::array kNames{"hole", "blind hole", "thread", "left-hand thread", "countersink", "counterbore"};
  if (hole.kind == HoleKind::centre_mark) return sentence({"a centre mark at ", hole.hole.at});
  return sentence(
      {"a ", kNames.at(static_cast<std::size_t>(hole.kind)), " of ", hole.hole.diameter, " at ", hole.hole.at});
}

class RecessPlanner {
 public:
  RecessPlanner(const Planning& wall, const PartShape::Wall& shape, const PartHole& ordered)
      : wall_(wall), settings_(wall.settings), shape_(shape), ordered_(ordered), hole_(ordered.hole) {}

  void plan() const {
    // A thread that goes through is the same from either side.
    const bool is_through = is_thread(ordered_) && (ordered_.depth.mm == 0 || ordered_.depth >= wall_.thickness());
    if (!finds_steel() || (!is_through && !wall_.reaches(ordered_.face, ordered_.line, name_of(ordered_)))) return;
    if (is_thread(ordered_)) {
      tap(is_through ? wall_.side() : ordered_.face, is_through ? Length{} : ordered_.depth);
    } else if (ordered_.kind == HoleKind::countersink) {
      countersink();
    } else if (ordered_.kind != HoleKind::centre_mark) {
      bore();
    } else if (!add_centre_mark(wall_, ordered_, ordered_.face)) {
      wall_.leave_to_hand("marks", ordered_.line, name_of(ordered_), "no marker");
    }
  }

 private:
  [[nodiscard]] bool finds_steel() const {
    constexpr int kSamples = 16;
    for (int sample = 0; sample < kSamples; ++sample) {
      const Point rim = kernel::turned({hole_.diameter.mm / 2, 0}, {360.0 * sample / kSamples});
      if (is_on_steel(shape_, hole_.at + rim)) return true;
    }
    const std::string has = sentence({"has ", name_of(ordered_), " on face ", kernel::name_of(ordered_.face)});
    if (ordered_.kind == HoleKind::centre_mark) {
      wall_.remarks.warning("MarkOffPart", ordered_.line,
                            {has, " where the steel is cut away, so it is not made. Check its place."});
    } else if (kernel::encloses(shape_.outline, hole_.at)) {
      wall_.remarks.warning("HoleInOpening", ordered_.line,
                            {has, " that lies inside another opening, so the part will not show it. Check its size."});
    } else if (!wall_.remarks.failed()) {
      wall_.remarks.error("HoleOffPart", ordered_.line,
                          {has, " that lies outside the part. Check its place and its face."});
    }
    return false;
  }

  void add(Face side, OperationKind kind, const Drilling& drilling, PartShape::Recess recess, Length depth) const {
    recess.face = side;
    recess.from = hole_.at;
    recess.to = hole_.at + drilling.travel;
    recess.reference = ordered_.reference;
    wall_.recipe.shape.recesses.push_back(recess);
    wall_.add({side, Operation::hole(kind, ordered_.face, hole_.at, recess.diameter, depth), drilling, false,
               ordered_.reference, ordered_.line});
  }

  // Where a tool is lacking, a centre mark shows the place.
  void leave(const char* work, const std::string& lacks) const {
    wall_.leave_to_hand(work, ordered_.line, name_of(ordered_), lacks);
    if (is_on_steel(shape_, hole_.at)) add_centre_mark(wall_, ordered_, wall_.plan.only_side.value_or(ordered_.face));
  }

  void bore() const {
    const auto travel = travel_of(hole_);
    const auto drill = settings_.drill_for(hole_.diameter);
    const auto cutter = settings_.cutter_for(hole_.diameter);
    std::optional<Drilling> drilling;
    if (drill && hole_.is_round() && ordered_.kind == HoleKind::blind) {
      drilling = boring(wall_, SpindleTool::drill, hole_.at, *drill, ordered_.depth);
      if (drilling->plunge.mm + kLeastFloorMm > wall_.thickness().mm) drilling.reset();
    }
    if (!drilling && cutter && travel) {
      drilling = boring(wall_, SpindleTool::flat_cutter, hole_.at, *cutter, ordered_.depth);
      drilling->travel = *travel;
    }
    if (!drilling) return leave("recesses", "no cutter of that size and shape");
    add(ordered_.face, ordered_.kind == HoleKind::blind ? OperationKind::drill : OperationKind::countersink, *drilling,
        {.form = Form::bore, .diameter = hole_.diameter, .depth = ordered_.depth}, ordered_.depth);
  }

  // The diameter and the angle fix the cone, so a depth that disagrees with them gives way.
  void countersink() const {
    const auto fits = [&](double deg) { return std::abs(deg - ordered_.cone.deg) <= 0.5; };
    const bool has_angle = settings_.countersinks_deg.empty() ? ordered_.cone.deg >= 20 && ordered_.cone.deg <= 170
                                                              : std::ranges::any_of(settings_.countersinks_deg, fits);
    const auto travel = travel_of(hole_);
    if (!settings_.has("spindle") || !has_angle || !travel || hole_.diameter.mm > settings_.most_cutter_mm) {
      return leave("recesses", sentence({"no countersink of that size and ", ordered_.cone}));
    }
    const Length tip{hole_.diameter.mm / 2 / kernel::tangent(ordered_.cone * 0.5)};
    if (tip > wall_.thickness() && is_on_steel(shape_, hole_.at)) {
      wall_.remarks.error("BadHole", ordered_.line,
                          {"has ", name_of(ordered_), " with no hole under it, whose point would break through ",
                           wall_.thickness(), " of steel. Add the hole."});
      return;
    }
    // The lift goes only so far under the plate.
    if (tip.mm > wall_.thickness().mm + 90) return leave("recesses", "no countersink so long");
    Drilling drilling = boring(wall_, SpindleTool::countersink, hole_.at, hole_.diameter, tip);
    drilling.cone = ordered_.cone;
    drilling.travel = *travel;
    add(ordered_.face, OperationKind::countersink, drilling,
        {.form = Form::cone, .diameter = hole_.diameter, .cone = ordered_.cone}, {});
  }

  [[nodiscard]] bool check_listed_core(const Thread& thread, const PartHole& listed) const {
    if (listed.hole.is_round() && std::abs(listed.hole.diameter.mm - thread.core_mm) <= thread.pitch_mm / 3)
      return true;
    wall_.remarks.error("BadHole", ordered_.line,
                        {"has ", name_of(ordered_), " in a hole of ", listed.hole.diameter, "; its core hole is ",
                         Length{thread.core_mm}, ". Remove that hole from the order, or correct it."});
    return false;
  }

  // The torch comes after the spindle, so a tap would meet solid steel where its hole is burnt.
  [[nodiscard]] bool is_drilled_or_punched(const Thread& thread) const {
    return std::ranges::any_of(wall_.recipe.tasks, [&](const Task& task) {
      const auto* drilling = std::get_if<Drilling>(&task.work);
      const bool pierces = drilling != nullptr
                               ? drilling->tool == SpindleTool::drill && drilling->plunge > wall_.thickness()
                               : std::holds_alternative<Punching>(task.work);
      return pierces && task.side == wall_.side() &&
             distance(task.start().value_or(Point{}), hole_.at) < thread.core_mm / 4;
    });
  }

  void tap(Face side, Length depth) const {
    const Thread* thread = thread_of(ordered_);
    if (thread == nullptr) return leave("threads", "no tap for it, as it is no metric or unified coarse thread");
    const PartHole* listed = listed_hole_at(wall_, ordered_);
    if (listed != nullptr && !check_listed_core(*thread, *listed)) return;
    const auto core = core_drill(settings_, *thread);
    const Length core_depth = listed != nullptr ? Length{} : blind_core_depth(wall_, ordered_, *thread);
    if (core_depth.mm > 0 ? !core : is_on_steel(shape_, hole_.at)) {
      return leave("threads", sentence({"no drill for its core hole of ", Length{thread->core_mm}}));
    }
    if (!settings_.has("spindle") || !settings_.match(settings_.taps_mm, hole_.diameter)) {
      return wall_.leave_to_hand("threads", ordered_.line, name_of(ordered_), "no tap of that size");
    }
    if (core_depth.mm == 0 && !is_drilled_or_punched(*thread)) {
      return wall_.leave_to_hand("threads", ordered_.line, name_of(ordered_), "no way to tap a hole that is burnt");
    }
    if (core && core_depth.mm > 0) {
      add(side, OperationKind::drill, boring(wall_, SpindleTool::drill, hole_.at, *core, core_depth),
          {.form = Form::bore, .diameter = *core, .depth = core_depth}, core_depth);
    } else if (depth.mm > 0 && listed == nullptr) {
      wall_.remarks.warning("CoreGoesThrough", ordered_.line,
                            {"has ", name_of(ordered_), " that is ", depth, " deep in ", wall_.thickness(),
                             " of steel. That leaves no room for a blind core hole, so it is drilled through."});
    }
    const bool is_left = ordered_.kind == HoleKind::left_thread;
    const double rpm = std::floor(settings_.tapping_speed_m_min * 1000 / (std::numbers::pi * thread->nominal_mm));
    const Length plunge{(depth.mm > 0 ? depth.mm : wall_.thickness().mm + 1) + kTapLead * thread->nominal_mm};
    add(side, OperationKind::tap,
        {hole_.at,
         {thread->nominal_mm},
         is_left ? SpindleTool::left_tap : SpindleTool::tap,
         plunge,
         rpm,
         rpm * thread->pitch_mm},
        {.form = is_left ? Form::left_thread : Form::thread,
         .diameter = hole_.diameter,
         .depth = depth.mm > 0 ? depth : wall_.thickness(),
         .pitch = {thread->pitch_mm}},
        depth);
  }

  const Planning& wall_;
  const HeadSettings& settings_;
  const PartShape::Wall& shape_;
  const PartHole& ordered_;
  const kernel::Hole& hole_;
};

}  // namespace

std::optional<PartHole> core_hole(const Planning& wall, const PartHole& thread) {
  const Thread* size = is_thread(thread) ? thread_of(thread) : nullptr;
  if (size == nullptr || listed_hole_at(wall, thread) != nullptr || blind_core_depth(wall, thread, *size).mm > 0) {
    return std::nullopt;
  }
  const auto drill = core_drill(wall.settings, *size);
  if (!drill) return std::nullopt;
  return PartHole{.face = thread.face,
                  .hole = {thread.hole.at, *drill},
                  .process = HoleProcess::drill,
                  .line = thread.line,
                  .reference = thread.reference};
}

void plan_recesses(const Planning& wall, const PartShape::Wall& shape) {
  std::vector<const PartHole*> planned;
  for (const PartHole& hole : wall.part.holes) {
    if (!wall.sees(hole.face) || is_plain_hole(hole, wall.thickness())) continue;
    const auto repeats = [&](const PartHole* other) {
      return other->hole.at == hole.hole.at && other->kind == hole.kind && other->face == hole.face &&
             other->hole.diameter == hole.hole.diameter && other->hole.stretch == hole.hole.stretch &&
             other->depth == hole.depth && other->cone == hole.cone;
    };
    if (std::ranges::any_of(planned, repeats)) {
      wall.remarks.info("RepeatedHole", hole.line, {"has ", name_of(hole), " twice; it is made once."});
      continue;
    }
    planned.push_back(&hole);
    RecessPlanner(wall, shape, hole).plan();
  }
}

}  // namespace steelpost::drivers
