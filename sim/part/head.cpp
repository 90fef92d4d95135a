#include "sim/part/head.hpp"

#include "kernel/job/job_generated.h"

namespace steelpost::sim {
namespace {

// All assumed.
constexpr double kMostStandoffMm = 8;
constexpr double kDrillPoint = 0.3;  // its length, as a share of the diameter
constexpr double kCraterKerfs = 1.8;
constexpr double kPlayMm = 0.1;
constexpr double kSampleMm = 0.03;

}  // namespace

Head::Head(Wiring& wiring, const std::string& prefix, const std::string& along, const std::string& cross)
    : along_(wiring.axis(along)),
      cross_(wiring.axis(prefix + cross)),
      lift_(wiring.axis(prefix + "lift")),
      parked_at_(
          kernel::to_counts(kernel::machine_of(wiring.job()).axes()->Get(static_cast<std::uint32_t>(lift_))->home())),
      drill_(wiring.output(prefix + "drill_um")),
      torch_(wiring.output(prefix + "torch")),
      glyph_(wiring.output("glyph")),
      glyph_height_(wiring.output("glyph_height_um")),
      glyph_angle_(wiring.output("glyph_angle_mdeg")),
      drill_ready_(wiring.input(prefix + "drill_um_ready")),
      turning_(wiring.input(prefix + "spindle_rpm_on")),
      arc_(wiring.input(prefix + "torch_on")),
      struck_(wiring.input(prefix + "marker_on")),
      touch_(wiring.input(prefix + "touch")),
      chart_thickness_mm_(wiring.figures("cut_thickness_mm")),
      chart_pierce_s_(wiring.figures("cut_pierce_s")),
      chart_kerf_mm_(wiring.figures("cut_kerf_mm")),
      glyph_pitch_(wiring.figure("glyph_pitch")),
      tick_s_(wiring.tick_s()) {
  if (chart_pierce_s_.size() != chart_thickness_mm_.size() || chart_kerf_mm_.size() != chart_thickness_mm_.size()) {
    wiring.lacks("a whole cut chart");
  }
}

bool Head::Work::on_held_steel() const {
  if (!workings.is_loose(facing.wall, at)) return true;
  model.defect("a tool worked on steel that was already cut free");
  return false;
}

kernel::SignalMask Head::step(const Scene& scene, const Facing& facing, Workings& workings, Model& model) {
  if (!facing.has_steel) return 0;
  const Work work{scene,
                  facing,
                  workings,
                  model,
                  {scene.at(along_) + facing.x_offset_mm, facing.q_sign * scene.at(cross_) + facing.q_offset_mm},
                  scene.at(lift_) - facing.surface_mm};
  if (scene.is(arc_) || !path_.empty()) burn(work);
  if (scene.becomes(struck_)) strike(work);
  if (work.height_mm > 0) {
    drill_in_steel_ = false;
    return 0;
  }
  if (scene.outputs[drill_] != 0) drill(work);
  return touch_;
}

void Head::drill(const Work& work) {
  if (!drill_in_steel_) {
    drill_in_steel_ = true;
    drill_through_ = false;
    drill_entry_ = work.at;
  }
  if (!work.scene.is(turning_) || !work.scene.is(drill_ready_))
    work.model.defect("a drill that was not turning hit the steel");
  if (distance(work.at, drill_entry_) > kPlayMm) work.model.defect("a drill was dragged sideways in the steel");
  const double diameter_mm = work.scene.outputs[drill_] / 1000.0;
  if (drill_through_ || -work.height_mm < work.facing.thickness_mm + kDrillPoint * diameter_mm) return;
  drill_through_ = true;
  if (work.scene.is(turning_) && work.on_held_steel()) work.workings.remove(work.facing.wall, {work.at}, diameter_mm);
}

void Head::light(const Work& work) {
  const auto row = static_cast<std::size_t>(work.scene.outputs[torch_] - 1);
  if (row >= chart_kerf_mm_.size() || chart_thickness_mm_[row] < work.facing.thickness_mm - 1e-3) {
    work.model.defect("the torch was too weak for the steel");
    return;
  }
  kerf_mm_ = chart_kerf_mm_[row];
  // Lit again over its own kerf, as after a hold, it has nothing to pierce.
  const bool over_kerf = distance(work.at, arc_at_) < kerf_mm_ / 2;
  if (!over_kerf && !work.on_held_steel()) return;
  pierce_left_s_ = over_kerf ? 0 : chart_pierce_s_[row] - 2 * tick_s_;
  if (!over_kerf) work.workings.remove(work.facing.wall, {work.at}, kCraterKerfs * kerf_mm_);
  path_.push_back(work.at);
}

void Head::burn(const Work& work) {
  if (work.scene.becomes(arc_)) light(work);
  if (path_.empty()) return;
  const bool at_height = work.height_mm > 0 && work.height_mm <= kMostStandoffMm;
  if (!work.scene.is(arc_) || !at_height) {
    if (!at_height) work.model.defect("the torch burnt at a height where it does not cut");
    path_.push_back(arc_at_);
    work.workings.cut(work.facing.wall, path_, kerf_mm_);
    path_.clear();
    return;
  }
  arc_at_ = work.at;
  pierce_left_s_ -= tick_s_;
  const Point step = work.at - path_.back();
  if (dot(step, step) < kSampleMm * kSampleMm) return;
  if (pierce_left_s_ > 0) work.model.defect("the torch moved off before it had pierced");
  path_.push_back(work.at);
}

void Head::strike(const Work& work) const {
  if (work.height_mm < 0 || work.height_mm > kMostStandoffMm || !work.on_held_steel()) return;
  const double angle_rad = work.scene.outputs[glyph_angle_] * (std::numbers::pi / 180'000);
  work.workings.strike({work.facing.side,
                        work.at,
                        {std::cos(angle_rad), work.facing.q_sign * std::sin(angle_rad)},
                        work.scene.outputs[glyph_],
                        work.scene.outputs[glyph_height_] / 1000.0});
}

}  // namespace steelpost::sim
