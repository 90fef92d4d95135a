#include "sim/bar/bending_head.hpp"

#include <utility>

#include "kernel/job/job_generated.h"
#include "sim/bar/steel.hpp"
#include "sim/conversions.hpp"

namespace steelpost::sim {
namespace {

constexpr double kPlayMm = 0.2;
constexpr double kRolledStretchMm = 50;
constexpr double kLeastStepMm = 2;
// The leg that the pin pushes stays ahead of the station up to here, where only its tip can meet anything.
constexpr double kReturningDeg = 90;
constexpr double kWhipShare = 1.1;
// A roller this near the bar's line does not touch it.
constexpr double kRollerClearMm = 1e-3;

}  // namespace

BendingHead::BendingHead(Wiring& wiring, const std::string& prefix, Model& model, Surroundings surroundings)
    : model_(model),
      surroundings_(std::move(surroundings)),
      steel_(*wiring.job().stock()->Get(0)),
      diameter_mm_(steel_.height_mm()),
      pin_(wiring.axis(prefix + "pin")),
      side_(wiring.axis(prefix + "mandrel_side")),
      roller_(wiring.axis(prefix + "roller")),
      mandrel_(wiring.output(prefix + "mandrel_um")),
      stretch_(wiring.output(prefix + "stretch_um")),
      mandrel_ready_(wiring.input(prefix + "mandrel_um_ready")),
      tool_up_(wiring.input(prefix + "tool_on")),
      pin_diameter_mm_(wiring.figure("pin_diameter_mm")),
      pin_gap_mm_(wiring.figure("pin_gap_mm")),
      give_deg_(wiring.figure("pin_give_deg")),
      tool_height_mm_(wiring.figure("tool_height_mm")),
      roller_ahead_mm_(wiring.figure("roller_ahead_mm")),
      ramp_(wiring.figure("ramp_percent") / 100),
      most_lift_mm_(wiring.figure("lift_mm")),
      most_swing_mm_(wiring.figure("swing_speed_mm_s") * wiring.tick_s() * kWhipShare) {}

void BendingHead::move(const Scene& scene, const Bar& bar) {
  const double moved_mm = std::abs(bar.past_mm - bar_.past_mm);
  const double twisted_rad = std::abs(bar.twist_deg - bar_.twist_deg) * kRadiansPerDegree;
  if (rolling_ || scene.positions[roller_] != 0) follow_roller(scene, bar);
  bar_ = {bar.past_mm, bar.twist_deg, bar.behind_mm, bar.strands};  // a wider copy would wait for the caller's stores
  if (scene.is(tool_up_) != up_) {
    up_ = !up_;
    if (up_) raise_tool(scene);
    if (up_) looked_share_ = 1;
  }
  const double pushed_before_deg = pushed_deg_;
  if (up_ || most_pushed_deg_ > 0) follow_pin(scene, bar);
  if (formed_mm_ == 0 && !is_working()) return;

  if (twisted_rad > 0 && !std::exchange(twisted_, true)) looked_share_ = 1;
  const double turned_rad = (pushed_deg_ - pushed_before_deg) * kRadiansPerDegree;
  const double swung_rad = rolling_ ? moved_mm * std::abs(curvature_) : std::abs(turned_rad);
  looked_share_ += moved_mm * share_per_mm_ + (swung_rad + twisted_rad) * share_per_rad_;
  if (looked_share_ >= 1) look_out();
  const bool pushes = pushed_before_deg > give_deg_ && pushed_deg_ == most_pushed_deg_;
  if (std::max(pushes ? turned_rad * swing_mm_ : 0, twisted_rad * radial_mm_) > most_swing_mm_) {
    model_.defect("a long leg was swung so fast that it bent itself");
  }
}

CentreLine BendingHead::take() {
  if (rolling_) add_rolled();
  if (runs_into_itself(line_, diameter_mm_, most_lift_mm_)) model_.defect("the bar runs into itself");
  formed_mm_ = most_pushed_deg_ = beyond_tools_mm_ = swing_mm_ = radial_mm_ = 0;
  rolling_ = twisted_ = false;
  looked_share_ = 1;
  bar_.past_mm = 0;
  return std::exchange(line_, {});
}

double BendingHead::pending_twist_rad() const {
  return formed_mm_ == 0 && !rolling_ ? 0 : (bar_.twist_deg - twist_taken_deg_) * kRadiansPerDegree;
}

double BendingHead::take_twist_rad() {
  const double twist_rad = pending_twist_rad();
  twist_taken_deg_ = bar_.twist_deg;
  return twist_rad;
}

void BendingHead::raise_tool(const Scene& scene) {
  const double radius_mm = (scene.outputs[mandrel_] / 1000.0 + diameter_mm_) / 2;
  if (std::exchange(radius_mm_, radius_mm) != radius_mm || kept_ == 0) kept_ = share_kept(steel_, 1 / radius_mm);
  hand_ = scene.at(side_) < 0 ? -1 : 1;
  if (!scene.is(mandrel_ready_) || std::abs(hand_ * scene.at(side_) - radius_mm) > kPlayMm) {
    model_.defect("the mandrel came up where it does not touch the wire");
  }
  const double across_mm = radius_mm + (diameter_mm_ + pin_diameter_mm_) / 2;
  circle_mm_ = across_mm + pin_gap_mm_;
  touch_deg_ = std::asin(across_mm / circle_mm_) / kRadiansPerDegree;
  reach_mm_ = circle_mm_ * std::cos(touch_deg_ * kRadiansPerDegree);
  pushed_deg_ = hand_ * scene.at(pin_) + touch_deg_;
  if (pushed_deg_ > 0) model_.defect("the pin came up on the wrong side of the wire");
  beyond_tools_mm_ = line_.length_mm();
}

[[gnu::always_inline]] inline void BendingHead::follow_pin(const Scene& scene, const Bar& bar) {
  pushed_deg_ = up_ ? hand_ * scene.at(pin_) + touch_deg_ : 0;
  if (pushed_deg_ > 0) {
    if (most_pushed_deg_ == 0) {
      pushed_at_mm_ = bar.past_mm;
      stretch_mm_ = scene.outputs[stretch_] / 1000.0;
      extra_springback_deg_ = scene.faults.springback_deg;
      beyond_tools_mm_ = line_.length_mm();
      looked_share_ = 1;
    }
    if (most_pushed_deg_ <= kReturningDeg && pushed_deg_ > kReturningDeg) looked_share_ = 1;
    most_pushed_deg_ = std::max(most_pushed_deg_, pushed_deg_);
    if (std::abs(bar.past_mm - pushed_at_mm_) > kPlayMm) model_.defect("the wire was fed while the pin pushed it");
  } else if (most_pushed_deg_ > 0) {
    let_go();
  } else if (pushed_deg_ < 0) {
    if (pushed_deg_ < 2 * touch_deg_ - 180) model_.defect("the pin swung into the wire behind the mandrel");
    if (formed_mm_ > 0 && bar.past_mm < formed_mm_ - kPlayMm) model_.defect("a bend was pulled back into the tool");
  }
}

// Where the straight is too short, the pin pushes on the arc beyond it, which has curved away or towards it.
BendingHead::Push BendingHead::push_of(double pushed_deg) const {
  const bool on_arc = !line_.stretches().empty() && line_.stretches().back().rolled;
  const double away = on_arc ? line_.stretches().back().curvature * hand_ * std::cos(pending_twist_rad()) : 0;
  const double measured_deg = hand_ > 0 ? steel_.springback_positive_deg() : steel_.springback_negative_deg();
  Push push;
  for (int round = 0; round < (on_arc ? 60 : 1); ++round) {
    const double straight_mm = pushed_at_mm_ - formed_mm_ - push.kept_rad * (radius_mm_ - stretch_mm_);
    const double curved_mm = std::clamp(reach_mm_ - straight_mm, 0.0, 2 * reach_mm_);
    push.loaded_rad = (pushed_deg - give_deg_) * kRadiansPerDegree - away * curved_mm * curved_mm / 2 / reach_mm_;
    const double kept_rad =
        (push.loaded_rad - measured_deg * kRadiansPerDegree) * kept_ - extra_springback_deg_ * kRadiansPerDegree;
    push.kept_rad = on_arc ? (push.kept_rad + kept_rad) / 2 : kept_rad;
  }
  return push;
}

// The arc is drawn from the free side. The bar keeps the mandrel's radius, and springs back in angle.
void BendingHead::let_go() {
  Push push = push_of(std::exchange(most_pushed_deg_, 0));
  const double wound_mm = radius_mm_ - stretch_mm_;  // a radian
  const double free_mm = pushed_at_mm_ - formed_mm_;
  double under_pin_mm = free_mm;
  for (auto each = line_.stretches().rbegin(); each != line_.stretches().rend() && each->rolled; ++each) {
    under_pin_mm += each->length_mm;
  }
  if (under_pin_mm - push.loaded_rad * wound_mm < reach_mm_) {
    model_.defect("the pin ran off a leg that is too short for it");
    push.kept_rad = (under_pin_mm - reach_mm_) / wound_mm * kept_;
  }
  if (push.kept_rad <= 0) return;
  line_.add_straight(free_mm - push.kept_rad * wound_mm);
  line_.add({take_twist_rad(), push.kept_rad * radius_mm_, hand_ / radius_mm_});
  formed_mm_ = pushed_at_mm_;
}

// The steel is bent to the circle that leaves the station along the bar and passes the roller, and springs back.
void BendingHead::follow_roller(const Scene& scene, const Bar& bar) {
  const double roller_mm = std::abs(scene.at(roller_)) < kRollerClearMm ? 0 : scene.at(roller_);
  if (rolling_ && (std::abs(roller_mm - roller_mm_) > kRollerClearMm || bar_.past_mm - formed_mm_ > kRolledStretchMm)) {
    add_rolled();
  }
  // An axis that is coming to rest feeds nothing.
  if (roller_mm == 0 || bar.past_mm - bar_.past_mm < 1e-5 || bar.past_mm <= formed_mm_) return;
  if (roller_mm != roller_mm_ || !rolling_) {
    const double loaded = 2 * roller_mm / (roller_mm * roller_mm + roller_ahead_mm_ * roller_ahead_mm_);
    curvature_ = loaded * share_kept(steel_, loaded) * (1 - scene.faults.springback_deg / 90);
    stretch_mm_ = scene.outputs[stretch_] / 1000.0;
    roller_mm_ = roller_mm;
  }
  if (rolling_) return;
  const double from_mm = std::max(bar_.past_mm, formed_mm_);
  line_.add_straight(from_mm - formed_mm_);
  twist_before_roll_rad_ = take_twist_rad();
  formed_mm_ = from_mm;
  rolling_ = true;
}

CentreLine::Stretch BendingHead::being_rolled() const {
  const double length_mm = (bar_.past_mm - formed_mm_) / std::max(0.5, 1 - stretch_mm_ * std::abs(curvature_));
  return {twist_before_roll_rad_, length_mm, curvature_, pending_twist_rad() / length_mm, true};
}

void BendingHead::add_rolled() {
  line_.add(being_rolled());
  take_twist_rad();
  formed_mm_ = std::max(formed_mm_, bar_.past_mm);
  rolling_ = false;
}

// Adds to the line what is being formed now, up to the station.
void BendingHead::lay_down() {
  if (rolling_) return line_.add(being_rolled());
  const double angle_rad =
      most_pushed_deg_ > 0 ? std::max({0.0, push_of(pushed_deg_).loaded_rad, push_of(most_pushed_deg_).kept_rad}) : 0;
  const double twist_rad = pending_twist_rad();
  const double straight_mm = bar_.past_mm - formed_mm_ - angle_rad * (radius_mm_ - stretch_mm_);
  line_.add({twist_rad, std::max(straight_mm, 1e-9)});
  line_.add({0, angle_rad * radius_mm_, hand_ / radius_mm_});
}

inline Vector BendingHead::seen_from_station(Vector point) const {
  const CentreLine::Pose& station = line_.end();
  const Vector from = point - station.at;
  const double pulled_back_mm = std::max(0.0, formed_mm_ - bar_.past_mm);
  return {-dot(from, station.x) - pulled_back_mm, dot(from, station.z), dot(from, station.y)};
}

void BendingHead::meet_tools(Bead& bead, Point place) const {
  if (!up_ || bead.passes_over(tool_height_mm_)) return;
  const Point centre{0, hand_ * radius_mm_};
  bead.meets_column(distance(place, centre) - radius_mm_, tool_height_mm_, -diameter_mm_, "the bar hit the mandrel");
  const double pin_rad = (pushed_deg_ - std::clamp(pushed_deg_, 0.0, give_deg_) - touch_deg_) * kRadiansPerDegree;
  const Point pin = centre + Point{std::cos(pin_rad), hand_ * std::sin(pin_rad)} * circle_mm_;
  bead.meets_column(distance(place, pin) - (pin_diameter_mm_ + diameter_mm_) / 2, tool_height_mm_, -diameter_mm_,
                    "the bar hit the pin");
}

// Walks out from the station, in steps that are too short to jump an obstacle.
void BendingHead::look_out() {
  looked_share_ = share_per_mm_ = share_per_rad_ = swing_mm_ = radial_mm_ = 0;
  const std::size_t formed_stretches = line_.stretches().size();
  double along_mm = line_.length_mm();
  lay_down();
  if (rolling_) along_mm = line_.length_mm();
  if (most_pushed_deg_ > kReturningDeg) along_mm = line_.stretches().back().start_mm;
  const bool pulled_back = bar_.past_mm < formed_mm_;
  for (auto stretch = line_.stretches().rbegin(); stretch != line_.stretches().rend();) {
    while (along_mm < stretch->start_mm) ++stretch;
    Bead bead(seen_from_station(stretch->point_at(along_mm)), line_.length_mm() - along_mm, ramp_, most_lift_mm_,
              !twisted_);
    const Vector at = bead.at;
    surroundings_(bead);
    if (!pulled_back) {
      const double beside_mm =
          std::max({at.x, -bar_.behind_mm - at.x, std::abs(at.y) - diameter_mm_, 2 * diameter_mm_ - bead.lead_mm});
      bead.meets_column(beside_mm, bar_.strands * diameter_mm_, -diameter_mm_, "the bar hit the incoming wire");
    }
    const bool in_hand = along_mm > beyond_tools_mm_;
    const bool near_tools = up_ && !in_hand && !bead.passes_over(tool_height_mm_);
    if (near_tools && !stretch->rolled) meet_tools(bead, {at.x, at.y});
    if (const char* defect = bead.defect()) model_.defect(defect);
    const double step_mm = std::max(bead.gap_mm() / 2, kLeastStepMm);
    share_per_mm_ = std::max(share_per_mm_, 1 / step_mm);
    share_per_rad_ =
        std::max(share_per_rad_, (norm(at) + std::min(step_mm, along_mm) + (near_tools ? circle_mm_ : 0)) / step_mm);
    swing_mm_ = std::max(swing_mm_, norm(Point{at.x, at.y - hand_ * radius_mm_}) - radius_mm_);
    radial_mm_ = std::max(radial_mm_, norm(Point{at.y, at.z}));
    if (along_mm == 0) break;
    along_mm = std::max(along_mm - step_mm, in_hand && up_ ? beyond_tools_mm_ : 0);
  }
  line_.keep_first(formed_stretches);
}

void BendingHead::stand_in_way(Bead& bead, Point place, double between_mm) {
  meet_tools(bead, place);
  const double top_mm = bar_.strands * diameter_mm_;
  if ((formed_mm_ == 0 && !is_working()) || bead.passes_over(top_mm, between_mm)) return;
  const std::size_t formed_stretches = line_.stretches().size();
  lay_down();
  for (double along_mm = 0; along_mm < line_.length_mm();) {
    const Vector at = seen_from_station(line_.point_at(along_mm));
    const double gap_mm = distance(place, {at.x, at.y}) - diameter_mm_;
    bead.meets_column(gap_mm, top_mm, -diameter_mm_, "the bar's two ends hit each other",
                      between_mm + line_.length_mm() - along_mm);
    along_mm += std::max(gap_mm / 2, kLeastStepMm);
  }
  line_.keep_first(formed_stretches);
}

}  // namespace steelpost::sim
