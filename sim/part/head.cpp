#include "sim/part/head.hpp"

#include <utility>

#include "kernel/job/job_generated.h"

namespace steelpost::sim {
namespace {

// All assumed. The first two are lengths, as a share of the diameter: a drill's point, and a tap's lead.
constexpr double kDrillPoint = 0.3;
constexpr double kTapLead = 0.3;
constexpr double kPlayMm = 0.1;

// What "tool_form" says. From `kLeastCone` on it is a countersink's included angle, in tenths of a degree.
constexpr std::int32_t kDrill = 0;
constexpr std::int32_t kFlatCutter = 1;
constexpr std::int32_t kTap = 3;
constexpr std::int32_t kLeftTap = 4;
constexpr std::int32_t kPunch = 5;
constexpr std::int32_t kLeastCone = 100;

kernel::SignalMask input_if_any(Wiring& wiring, const std::string& name) {
  const auto& inputs = *kernel::machine_of(wiring.job()).inputs();
  const auto is_it = [&](const fb::Input* input) { return input->name()->string_view() == name; };
  return std::any_of(inputs.begin(), inputs.end(), is_it) ? wiring.input(name) : 0;
}

// A tap needs its core hole to enter.
bool has_hole_at(const ToolWork& work, Point at, double least_mm) {
  const auto is_through = [&](const Removal& hole) {
    return hole.wall == work.facing.wall && hole.bounds.meets({at, at}) && hole.bounds.size().x >= least_mm;
  };
  const auto is_blind = [&](const Recess& bore) {
    return bore.form == Recess::Form::bore && distance(bore.from, at) < 1 && bore.diameter_mm >= least_mm;
  };
  return std::ranges::any_of(work.workings.removals(), is_through) ||
         std::ranges::any_of(work.workings.details.recesses, is_blind);
}

}  // namespace

Head::Head(Wiring& wiring, const std::string& prefix, const std::string& along, const std::string& cross)
    : along_(wiring.axis(along)),
      cross_(wiring.axis(prefix + cross)),
      lift_(wiring.axis(prefix + "lift")),
      parked_at_(
          kernel::to_counts(kernel::machine_of(wiring.job()).axes()->Get(static_cast<std::uint32_t>(lift_))->home())),
      drill_(wiring.output(prefix + "drill_um")),
      form_(wiring.output(prefix + "tool_form")),
      rpm_(wiring.output(prefix + "spindle_rpm")),
      marker_(wiring.output(prefix + "marker")),
      drill_ready_(wiring.input(prefix + "drill_um_ready")),
      turning_(wiring.input(prefix + "spindle_rpm_on")),
      marking_(wiring.input(prefix + "marker_on")),
      punched_(input_if_any(wiring, prefix + "punch_on")),
      touch_(wiring.input(prefix + "touch")),
      tick_s_(wiring.tick_s()),
      torch_(wiring, prefix) {}

kernel::SignalMask Head::step(const Scene& scene, const Facing& facing, Workings& workings, Model& model) {
  if (!facing.has_steel) return 0;
  const double height_mm = scene.at(lift_) - facing.surface_mm;
  if (height_mm > 0 && idle(scene)) return 0;
  const ToolWork work{scene,
                      facing,
                      workings,
                      model,
                      {scene.at(along_) + facing.x_offset_mm, facing.q_sign * scene.at(cross_) + facing.q_offset_mm},
                      height_mm};
  if (!torch_.idle(scene)) torch_.step(work);
  if (scene.is(marking_) || !scratch_.path.empty()) mark(work);
  if (scene.becomes(punched_)) punch(work);
  if (height_mm > 0) {
    if (plunge_) leave_steel(work, *plunge_);
    plunge_.reset();
    return 0;
  }
  if (scene.outputs[drill_] != 0) turn(work);
  return touch_;
}

void Head::turn(const ToolWork& work) {
  const Scene& scene = work.scene;
  const double depth_mm = -work.height_mm;
  if (!plunge_) {
    plunge_ = {.entry = work.at,
               .depth_mm = depth_mm,
               .diameter_mm = scene.outputs[drill_] / 1000.0,
               .form = scene.outputs[form_],
               .rpm = work.on_held_steel() ? scene.outputs[rpm_] : 0};
  }
  Plunge& plunge = *plunge_;
  if (!scene.is(turning_) || !scene.is(drill_ready_) || plunge.form == kPunch) {
    work.model.defect("a drill that was not turning hit the steel");
    plunge.rpm = 0;
  }
  const bool cuts_sideways = plunge.form == kFlatCutter || plunge.form >= kLeastCone;
  if (!cuts_sideways && distance(work.at, plunge.entry) > kPlayMm) {
    work.model.defect("a drill was dragged sideways in the steel");
  }
  plunge.at = work.at;
  plunge.fastest_mm_s = std::max(plunge.fastest_mm_s, std::abs(depth_mm - plunge.depth_mm) / tick_s_);
  plunge.deepest_mm = std::max(plunge.deepest_mm, depth_mm);
  plunge.depth_mm = depth_mm;
}

void Head::leave_steel(const ToolWork& work, const Plunge& plunge) const {
  if (plunge.rpm == 0) return;
  const double thickness_mm = work.facing.thickness_mm;
  Recess recess{work.facing.side, Recess::Form::bore, plunge.entry, plunge.at, plunge.diameter_mm, plunge.deepest_mm};
  if (plunge.form >= kLeastCone) {
    recess.form = Recess::Form::cone;
    recess.cone_deg = plunge.form / 10.0;
    recess.diameter_mm = 2 * plunge.deepest_mm * std::tan(recess.cone_deg * std::numbers::pi / 360);
    recess.depth_mm = 0;
  } else if (plunge.form == kTap || plunge.form == kLeftTap) {
    if (!has_hole_at(work, plunge.at, 0.7 * plunge.diameter_mm)) {
      return work.model.defect("a tap broke, as it found no hole");
    }
    recess.form = plunge.form == kTap ? Recess::Form::thread : Recess::Form::left_thread;
    recess.depth_mm = std::min(plunge.deepest_mm - kTapLead * plunge.diameter_mm, thickness_mm);
    recess.pitch_mm = plunge.fastest_mm_s * 60 / plunge.rpm;
  } else {
    if (plunge.form == kDrill) recess.depth_mm -= kDrillPoint * plunge.diameter_mm;
    if (recess.depth_mm >= thickness_mm) {
      const bool is_slot = distance(plunge.entry, plunge.at) > kPlayMm;
      return work.workings.remove(work.facing.wall, is_slot ? Polyline{plunge.entry, plunge.at} : Polyline{plunge.at},
                                  plunge.diameter_mm);
    }
    if (plunge.deepest_mm > thickness_mm) work.model.defect("the point of a drill broke through a blind hole");
  }
  work.workings.details.recesses.push_back(recess);
}

void Head::punch(const ToolWork& work) const {
  if (work.scene.outputs[form_] != kPunch || !work.scene.is(drill_ready_)) {
    work.model.defect("the punch struck without its tool");
  } else if (work.at_height() && work.on_held_steel()) {
    work.workings.remove(work.facing.wall, {work.at}, work.scene.outputs[drill_] / 1000.0);
  }
}

void Head::mark(const ToolWork& work) {
  Polyline& path = scratch_.path;
  if (!work.scene.is(marking_) || !work.at_height()) {
    if (path.empty()) return;
    path = thinned(path);
    work.workings.details.scratches.push_back(std::exchange(scratch_, {}));
  } else if (path.empty()) {
    if (work.on_held_steel()) scratch_ = {work.facing.side, work.scene.outputs[marker_] == 2, {work.at}};
  } else if (distance(work.at, path.back()) > ToolWork::kSampleMm / 3) {
    path.push_back(work.at);
  }
}

}  // namespace steelpost::sim
