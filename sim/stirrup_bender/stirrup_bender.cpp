#include "sim/stirrup_bender/stirrup_bender.hpp"

#include <utility>

#include "kernel/job/job_generated.h"
#include "sim/bar/bending_head.hpp"
#include "sim/conversions.hpp"

// The wire runs along x past the cutter, and then the head. A second strand lies on the first, and goes with it.
namespace steelpost::sim {
namespace {

constexpr double kPlayMm = 0.2;
constexpr std::int64_t kMostTwinTwist = kernel::to_counts(1);
// Where the wires end before the first cut. A job that skips its trim cut makes its first piece this much short.
constexpr double kUntrimmedMm = 17;

class StirrupBender final : public Model {
 public:
  explicit StirrupBender(Wiring& wiring)
      : head_(wiring, "", *this, [this](Bead& bead) { surround(bead); }),
        feed_(wiring.axis("feed")),
        twist_(wiring.axis("twist")),
        second_strand_(wiring.output("second_strand")),
        cutter_through_(wiring.input("cutter_on")),
        cutter_to_mandrel_mm_(wiring.figure("cutter_to_mandrel_mm")),
        housing_mm_{wiring.figure("cutter_housing_mm"), wiring.figure("housing_width_mm") / 2,
                    wiring.figure("housing_height_mm")},
        table_mm_{wiring.figure("table_ahead_mm"), wiring.figure("table_width_mm") / 2,
                  wiring.figure("table_depth_mm")},
        height_mm_(wiring.figure("work_height_mm")),
        feed_share_(wiring.figure("measured_feed_share")) {
    const double tilt_rad = wiring.figure("table_tilt_deg") * kRadiansPerDegree;
    up_ = {0, std::sin(tilt_rad), std::cos(tilt_rad)};
  }

  [[nodiscard]] kernel::AxisMask length_axes() const override { return kernel::axis_bit(feed_); }

  kernel::SignalMask step(const Scene& scene) override {
    if (scene.outputs_changed) count_second_strand(scene);
    feed_mm_ = scene.at(feed_) * feed_share_;
    if (strands_ == 2 && std::abs(scene.positions[twist_] - twist_alone_) > kMostTwinTwist) {
      defect("two strands were twisted together");
    }
    head_.step(
        scene,
        {.past_mm = past_cutter_mm() - cutter_to_mandrel_mm_, .twist_deg = scene.at(twist_), .strands = strands_});
    if (scene.becomes(cutter_through_)) cut(scene);
    return 0;
  }

 private:
  [[nodiscard]] double past_cutter_mm() const { return feed_mm_ - feed_at_cut_mm_; }

  void surround(Bead& bead) const {
    const Vector at = bead.at;
    const double radius_mm = head_.diameter_mm() / 2;
    bead.meets(height_mm_ + dot(at, up_) - radius_mm, "the bar hit the floor");
    bead.meets_column(std::max(at.x - table_mm_.x, std::abs(at.y) - table_mm_.y) - radius_mm, 0,
                      -table_mm_.z - 2 * radius_mm, "the bar hit the table");
    // The bar's own way leads through the housing.
    const double beside_mm =
        std::max({std::abs(at.x + cutter_to_mandrel_mm_) - housing_mm_.x, std::abs(at.y) - housing_mm_.y - radius_mm,
                  housing_mm_.x + 2 * radius_mm - bead.lead_mm});
    bead.meets_column(beside_mm, housing_mm_.z, -2 * radius_mm, "the bar hit the cutter housing");
  }

  // It has gone with the first since the last count, if it was pressed into the rolls.
  void count_second_strand(const Scene& scene) {
    if (strands_ == 2) second_past_cutter_mm_ += feed_mm_ - feed_at_count_mm_;
    if (strands_ == 1) twist_alone_ = scene.positions[twist_];
    feed_at_count_mm_ = feed_mm_;
    strands_ = scene.outputs[second_strand_] != 0 ? 2 : 1;
  }

  [[gnu::noinline]] void cut(const Scene& scene) {
    count_second_strand(scene);
    const double last_leg_mm = past_cutter_mm() - head_.formed_mm();
    cut_off_ = head_.take();
    if (!cut_off_.stretches().empty() &&
        last_leg_mm < (cut_off_.stretches().back().rolled ? 0 : housing_mm_.x) - kPlayMm) {
      defect("a bend was pulled back into the cutter");
    }
    cut_off_.add_straight(last_leg_mm);
    pieces_ = strands_;
    second_astray_mm_ = strands_ == 2 ? std::abs(std::exchange(second_past_cutter_mm_, 0) - past_cutter_mm()) : 0;
    feed_at_cut_mm_ = feed_mm_;
  }

  Measurement measure(const fb::Item& ordered, const kernel::Placement& placement) override {
    const fb::BarShape* bar = ordered.shape_as_BarShape();
    if (bar == nullptr) return {.defects = {"a bender makes bars only"}};
    if (std::abs(bar->diameter_mm() - head_.diameter_mm()) > 0.01) defect("the coil has another diameter");
    if (pieces_ == 0) {
      defect("no piece came off");
      return compare({}, *bar);
    }
    CentreLine turned_round;
    if (placement.x_axis.x < 0) turned_round.add_backwards(cut_off_);
    Measurement measurement = compare(placement.x_axis.x < 0 ? turned_round : cut_off_, *bar);
    if (--pieces_ == 0) measurement.deviates_by(second_astray_mm_);
    return measurement;
  }

  BendingHead head_;
  std::size_t feed_;
  std::size_t twist_;
  std::size_t second_strand_;
  kernel::SignalMask cutter_through_;
  double cutter_to_mandrel_mm_;
  Vector housing_mm_;  // half its length, half its width, its height
  Vector table_mm_;    // ahead of the station, half its width, its depth
  double height_mm_;
  double feed_share_;  // of the rolls' travel that the wire makes, as the plant has measured it
  Vector up_;

  double feed_mm_ = 0;
  double feed_at_cut_mm_ = kUntrimmedMm;
  double second_past_cutter_mm_ = -2 * kUntrimmedMm;
  double feed_at_count_mm_ = 0;
  int strands_ = 1;
  std::int64_t twist_alone_ = 0;
  CentreLine cut_off_;
  int pieces_ = 0;
  double second_astray_mm_ = 0;
};

}  // namespace

std::unique_ptr<Model> make_stirrup_bender(Wiring& wiring) { return std::make_unique<StirrupBender>(wiring); }

}  // namespace steelpost::sim
