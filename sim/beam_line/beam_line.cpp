#include "sim/beam_line/beam_line.hpp"

#include <algorithm>

#include "kernel/job/job_generated.h"
#include "sim/beam_line/turned.hpp"
#include "sim/conversions.hpp"
#include "sim/part/head.hpp"

namespace steelpost::sim::beam {
namespace {

constexpr double kPlayMm = 0.1;
// A head that is this far off an upright bar has finished its work, and meets nothing.
constexpr double kWaitingMm = 20;

// A head, and what the line must know of it to keep it off the bar's other walls and off the other heads.
struct Unit {
  Unit(Wiring& wiring, const std::string& prefix)
      : head(wiring, prefix, "bar", "cross"),
        cross(wiring.axis(prefix + "cross")),
        lift(wiring.axis(prefix + "lift")),
        drill(wiring.output(prefix + "drill_um")),
        form(wiring.output(prefix + "tool_form")),
        turning(wiring.input(prefix + "spindle_rpm_on")),
        arc(wiring.input(prefix + "torch_on")),
        marking(wiring.input(prefix + "marker_on")),
        touch(wiring.input(prefix + "touch")) {}

  Head head;
  std::size_t cross;
  std::size_t lift;
  std::size_t drill;
  std::size_t form;
  kernel::SignalMask turning;
  kernel::SignalMask arc;
  kernel::SignalMask marking;
  kernel::SignalMask touch;
};

class BeamLine final : public Model {
 public:
  explicit BeamLine(Wiring& wiring)
      : stock_(*wiring.job().stock()),
        feed_(wiring.axis("bar")),
        chuck_(wiring.axis("chuck")),
        swing_(wiring.axis("saw_swing")),
        tilt_(wiring.axis("saw_tilt")),
        saw_(wiring.axis("saw_lift")),
        lean_(wiring.axis("top_torch_lean")),
        load_(wiring.output("load")),
        loaded_(wiring.input("load_on")),
        clamped_(wiring.input("clamp_on")),
        blade_runs_(wiring.input("blade_on")),
        kerf_mm_(wiring.figure("saw_kerf_mm")),
        dead_zone_mm_(wiring.figure("dead_zone_mm")),
        torch_behind_mm_(wiring.figure("torch_behind_saw_mm")),
        drills_behind_mm_(wiring.figure("drills_behind_saw_mm")),
        marker_behind_mm_(wiring.figure("marker_behind_saw_mm")),
        units_{Unit(wiring, "top_"), Unit(wiring, "o_"), Unit(wiring, "u_")} {}

  [[nodiscard]] kernel::AxisMask length_axes() const override { return kernel::axis_bit(feed_); }

  kernel::SignalMask step(const Scene& scene) override {
    if (scene.becomes(loaded_)) load(scene);
    if (!bar_) return 0;
    saw(scene);
    kernel::SignalMask touching = 0;
    drill_count_ = 0;
    for (const Side side : {kTop, kSideO, kSideU}) {
      if (!units_[side].head.rests(scene)) touching |= work(scene, side);
    }
    return touching;
  }

 private:
  void load(const Scene& scene) {
    worked_ = {};
    cuts_.clear();
    cuts_taken_ = 0;
    bar_.reset();
    const auto number = static_cast<std::uint32_t>(scene.outputs[load_] - 1);
    if (number < stock_.size()) bar_.emplace(*stock_.Get(number), scene.faults.rolling_mm);
    front_at_mm_ = scene.at(feed_);
  }

  kernel::SignalMask work(const Scene& scene, Side side) {
    Unit& unit = units_[side];
    const double cross_mm = scene.at(unit.cross);
    const double lift_mm = scene.at(unit.lift);
    const double outside_mm = side == kTop ? bar_->size().y : side == kSideO ? bar_->size().x : 0;
    if (lift_mm > outside_mm + kWaitingMm && scene.positions[chuck_] == 0 && !scene.is(unit.arc | unit.marking))
      return 0;
    std::optional<Facing> facing = bar_->facing(side, cross_mm, scene.at(chuck_));
    if (!facing) {
      // The circle that the bar sweeps as it turns.
      const Point middle = bar_->size() * 0.5;
      if (lift_mm - (side == kTop ? middle.y : side == kSideO ? middle.x : -middle.x) < norm(middle))
        defect("a head was in the way while the bar was turned");
      return 0;
    }
    const bool burns = scene.is(unit.arc);
    const bool marks = scene.is(unit.marking);
    facing->x_offset_mm = (burns ? torch_behind_mm_ : marks ? marker_behind_mm_ : drills_behind_mm_) - front_at_mm_;
    if (burns && side == kTop && bar_->walls().empty())
      follow_jet(scene, {scene.at(feed_) + facing->x_offset_mm, cross_mm + facing->q_offset_mm});
    if (scene.is(unit.turning)) watch_drill(scene, side, *facing);
    const kernel::SignalMask touching = unit.head.step(scene, *facing, worked_.workings, *this);
    const bool probes = scene.outputs[unit.drill] == 0 && !burns && !marks;
    return probes && lift_mm <= bar_->top_mm(side, cross_mm, 0, facing->side == kFaceH) ? unit.touch : touching;
  }

  void watch_drill(const Scene& scene, Side side, const Facing& facing) {
    // The values of "tool_form" for a drill and the two taps. Other tools may cut while the bar moves.
    constexpr std::array kClampedForms{0, 3, 4};
    const Unit& unit = units_[side];
    const double cross_mm = scene.at(unit.cross);
    const double lift_mm = scene.at(unit.lift);
    const double radius_mm = scene.outputs[unit.drill] / 2000.0;
    const bool is_clamped_form = std::ranges::count(kClampedForms, scene.outputs[unit.form]) > 0;
    if (is_clamped_form && lift_mm > facing.surface_mm &&
        lift_mm < bar_->top_mm(side, cross_mm, radius_mm - kPlayMm, facing.side == kFaceH))
      defect("a drill ran into a wall that stood beside its hole");
    if (is_clamped_form && lift_mm < facing.surface_mm && !scene.is(clamped_))
      defect("a bar that was not clamped was drilled");
    kernel::Box room;
    for (const Point corner : {Point{cross_mm - radius_mm, lift_mm}, Point{cross_mm + radius_mm, 1e6}})
      room.include(side == kTop ? corner : Point{side == kSideO ? corner.y : -corner.y, corner.x});
    for (const kernel::Box& other : std::span(drills_).first(drill_count_)) {
      if (other.meets(room)) defect("two drills ran into each other");
    }
    drills_[drill_count_++] = room;
  }

  void follow_jet(const Scene& scene, Point at) {
    constexpr double kSampleMm = 0.25;
    const Point step = at - jet_at_;
    if (dot(step, step) < kSampleMm * kSampleMm) return;
    if (norm(step) < 4 * kSampleMm)
      worked_.jets.push_back({at, left_of(unit(step)) * std::tan(scene.at(lean_) * kRadiansPerDegree)});
    jet_at_ = at;
  }

  void saw(const Scene& scene) {
    const double blade_mm = scene.at(saw_);
    if (blade_mm > bar_->size().y) {
      blade_entered_at_mm_.reset();
      return;
    }
    if (!blade_entered_at_mm_) {
      blade_entered_at_mm_ = scene.at(feed_);
      sawn_through_ = false;
    }
    if (!scene.is(blade_runs_)) defect("a blade that was not running hit the bar");
    if (std::abs(scene.at(feed_) - *blade_entered_at_mm_) > kPlayMm) defect("the bar moved with the blade in it");
    if (blade_mm > 0 || sawn_through_) return;
    sawn_through_ = true;
    if (std::abs(scene.at(chuck_)) > 0.01) defect("the bar was sawn while it was turned");
    const Point slopes{std::tan(scene.at(swing_) * kRadiansPerDegree), std::tan(scene.at(tilt_) * kRadiansPerDegree)};
    const SawCut& cut = cuts_.emplace_back(
        SawCut{scene.at(feed_) - front_at_mm_, slopes, kerf_mm_ / 2 * std::hypot(1.0, slopes.x, slopes.y)});
    const Point farthest{slopes.x < 0 ? bar_->stock().height_mm() : 0, slopes.y < 0 ? bar_->stock().width_mm() : 0};
    if (cut.x_mm(farthest) - cut.half_kerf_mm > gripper_mm()) defect("the saw ran into the gripper");
  }

  [[nodiscard]] double gripper_mm() const { return bar_->stock().length_mm() - dead_zone_mm_ + kPlayMm; }

  // The piece is what lies between the last two cuts.
  Measurement measure(const fb::Item& ordered, const kernel::Placement& placement) override {
    const fb::PartShape* part = ordered.shape_as_PartShape();
    if (part == nullptr) return {.defects = {"the stock has another section"}};
    if (cuts_.size() < 2 || cuts_.size() == cuts_taken_) return {.defects = {"the piece was not sawn off"}};
    cuts_taken_ = cuts_.size();
    const auto is_in_gripper = [&](const Removal& removal) { return removal.bounds.high.x > gripper_mm(); };
    if (std::ranges::any_of(worked_.workings.removals(), is_in_gripper)) defect("a tool ran into the gripper");
    return measure_placed(*bar_, cuts_[cuts_.size() - 2], cuts_.back(), worked_, *part, placement);
  }

  const flatbuffers::Vector<flatbuffers::Offset<fb::Stock>>& stock_;
  std::size_t feed_;
  std::size_t chuck_;
  std::size_t swing_;
  std::size_t tilt_;
  std::size_t saw_;
  std::size_t lean_;
  std::size_t load_;
  kernel::SignalMask loaded_;
  kernel::SignalMask clamped_;
  kernel::SignalMask blade_runs_;
  double kerf_mm_;
  double dead_zone_mm_;
  double torch_behind_mm_;
  double drills_behind_mm_;
  double marker_behind_mm_;
  std::array<Unit, 3> units_;

  std::optional<Bar> bar_;
  double front_at_mm_ = 0;
  std::optional<double> blade_entered_at_mm_;
  bool sawn_through_ = false;
  std::vector<SawCut> cuts_;
  std::size_t cuts_taken_ = 0;
  Worked worked_;
  Point jet_at_;
  std::array<kernel::Box, 3> drills_;  // what each turning one fills on this tick, in (Y, Z)
  std::size_t drill_count_ = 0;
};

}  // namespace
}  // namespace steelpost::sim::beam

namespace steelpost::sim {

std::unique_ptr<Model> make_beam_line(Wiring& wiring) { return std::make_unique<beam::BeamLine>(wiring); }

}  // namespace steelpost::sim
