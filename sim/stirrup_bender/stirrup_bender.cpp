#include "sim/stirrup_bender/stirrup_bender.hpp"

#include <map>
#include <utility>

#include "kernel/job/job_generated.h"
#include "sim/stirrup_bender/centre_line.hpp"

// The wire runs along x past the cutter, and then the mandrel. The pin circles the mandrel, and pushes the wire that
// is past it round it. Places on the wire are measured from its leading end.
namespace steelpost::sim {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;
constexpr double kPlayMm = 0.2;
// Where the wire ends before the first cut. A job that skips its trim cut makes its first piece this much short.
constexpr double kUntrimmedMm = 17;

// Sums the stress over strips of the section: the wire springs back by what that moment would bend it elastically.
double share_kept(const fb::Stock& wire, double bend_radius_mm) {
  constexpr int kStrips = 2000;
  const double radius = wire.height_mm() / 2;
  double moment = 0;
  double elastic_moment = 0;
  for (int strip = 0; strip < kStrips; ++strip) {
    const double y = radius * (strip + 0.5) / kStrips;
    const double lever_area = y * std::sqrt(radius * radius - y * y);
    const double elastic_stress = wire.modulus_mpa() * y / bend_radius_mm;
    moment += std::min(elastic_stress, wire.yield_mpa()) * lever_area;
    elastic_moment += elastic_stress * lever_area;
  }
  return 1 - moment / elastic_moment;
}

class StirrupBender final : public Model {
 public:
  explicit StirrupBender(Wiring& wiring)
      : wire_(*wiring.job().stock()->Get(0)),
        feed_(wiring.axis("feed")),
        pin_(wiring.axis("pin")),
        side_(wiring.axis("mandrel_side")),
        mandrel_(wiring.output("mandrel_um")),
        mandrel_ready_(wiring.input("mandrel_um_ready")),
        tool_up_(wiring.input("tool_on")),
        cutter_through_(wiring.input("cutter_on")),
        cutter_to_mandrel_mm_(wiring.figure("cutter_to_mandrel_mm")),
        housing_mm_(wiring.figure("cutter_housing_mm")),
        pin_diameter_mm_(wiring.figure("pin_diameter_mm")),
        pin_gap_mm_(wiring.figure("pin_gap_mm")),
        give_deg_(wiring.figure("pin_give_deg")) {}

  [[nodiscard]] kernel::AxisMask length_axes() const override { return kernel::axis_bit(feed_); }

  kernel::SignalMask step(const Scene& scene) override {
    if (scene.just_arrived != 0) {
      if (scene.becomes(tool_up_)) raise_tool(scene);
      if (scene.becomes(cutter_through_)) cut(scene);
    }
    const double pushed_deg = scene.is(tool_up_) ? hand_ * scene.at(pin_) + touch_deg_ : 0;
    if (pushed_deg > 0) {
      if (most_pushed_deg_ == 0) pushed_at_mm_ = at_mandrel_mm(scene);
      most_pushed_deg_ = std::max(most_pushed_deg_, pushed_deg);
      if (std::abs(at_mandrel_mm(scene) - pushed_at_mm_) > kPlayMm) defect("the wire was fed while the pin pushed it");
    } else if (most_pushed_deg_ > 0) {
      let_go(scene);
    } else if (pushed_deg < 0) {
      if (pushed_deg < 2 * touch_deg_ - 180) defect("the pin swung into the wire behind the mandrel");
      if (formed_mm_ > 0 && at_mandrel_mm(scene) < formed_mm_ - kPlayMm) defect("a bend was pulled back into the tool");
    }
    return 0;
  }

 private:
  [[nodiscard]] double at_cutter_mm(const Scene& scene) const { return scene.at(feed_) - feed_at_cut_mm_; }
  [[nodiscard]] double at_mandrel_mm(const Scene& scene) const { return at_cutter_mm(scene) - cutter_to_mandrel_mm_; }

  void raise_tool(const Scene& scene) {
    bend_radius_mm_ = (scene.outputs[mandrel_] / 1000.0 + wire_.height_mm()) / 2;
    hand_ = scene.at(side_) < 0 ? -1 : 1;
    if (!scene.is(mandrel_ready_) || std::abs(hand_ * scene.at(side_) - bend_radius_mm_) > kPlayMm) {
      defect("the mandrel came up where it does not touch the wire");
    }
    const double across_mm = bend_radius_mm_ + (wire_.height_mm() + pin_diameter_mm_) / 2;
    const double circle_mm = across_mm + pin_gap_mm_;
    touch_deg_ = std::asin(across_mm / circle_mm) / kRadiansPerDegree;
    reach_mm_ = circle_mm * std::cos(touch_deg_ * kRadiansPerDegree);
    if (hand_ * scene.at(pin_) + touch_deg_ > 0) defect("the pin came up on the wrong side of the wire");
  }

  // The arc is drawn from the free side. The wire keeps the mandrel's radius, and springs back in angle.
  void let_go(const Scene& scene) {
    const double free_mm = pushed_at_mm_ - formed_mm_;
    double loaded_rad = (std::exchange(most_pushed_deg_, 0) - give_deg_) * kRadiansPerDegree;
    if (free_mm - loaded_rad * bend_radius_mm_ < reach_mm_) {
      defect("the pin ran off a leg that is too short for it");
      loaded_rad = (free_mm - reach_mm_) / bend_radius_mm_;
    }
    const auto [kept, is_new] = kept_by_radius_.try_emplace(bend_radius_mm_);
    if (is_new) kept->second = share_kept(wire_, bend_radius_mm_);
    const double angle_rad = loaded_rad * kept->second - scene.faults.springback_deg * kRadiansPerDegree;
    if (angle_rad <= 0) return;
    forming_.add_straight(free_mm - angle_rad * bend_radius_mm_);
    forming_.add_arc(hand_ * angle_rad, bend_radius_mm_);
    formed_mm_ = pushed_at_mm_;
  }

  void cut(const Scene& scene) {
    const double last_leg_mm = at_cutter_mm(scene) - formed_mm_;
    if (formed_mm_ > 0 && last_leg_mm < housing_mm_ - kPlayMm) defect("a bend was pulled back into the cutter");
    forming_.add_straight(last_leg_mm);
    cut_off_ = std::exchange(forming_, {});
    formed_mm_ = 0;
    feed_at_cut_mm_ = scene.at(feed_);
  }

  Measurement measure(const fb::Item& ordered, const kernel::Placement& /*placement*/) override {
    const fb::BarShape* bar = ordered.shape_as_BarShape();
    if (bar == nullptr) return {.defects = {"a bender makes bars only"}};
    if (std::abs(bar->diameter_mm() - wire_.height_mm()) > 0.01) defect("the coil has another diameter");
    return compare(std::exchange(cut_off_, {}), ordered_centre_line(*bar));
  }

  const fb::Stock& wire_;
  std::size_t feed_;
  std::size_t pin_;
  std::size_t side_;
  std::size_t mandrel_;
  kernel::SignalMask mandrel_ready_;
  kernel::SignalMask tool_up_;
  kernel::SignalMask cutter_through_;
  double cutter_to_mandrel_mm_;
  double housing_mm_;
  double pin_diameter_mm_;
  double pin_gap_mm_;
  double give_deg_;

  double hand_ = 1;
  double bend_radius_mm_ = 1;
  double touch_deg_ = 0;
  double reach_mm_ = 0;
  double most_pushed_deg_ = 0;
  double pushed_at_mm_ = 0;
  double feed_at_cut_mm_ = kUntrimmedMm;
  double formed_mm_ = 0;  // up to the end of the last bend
  CentreLine forming_;
  CentreLine cut_off_;
  std::map<double, double> kept_by_radius_;
};

}  // namespace

std::unique_ptr<Model> make_stirrup_bender(Wiring& wiring) { return std::make_unique<StirrupBender>(wiring); }

}  // namespace steelpost::sim
