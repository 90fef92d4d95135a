#pragma once

#include "sim/bar/lookout.hpp"

namespace steelpost::fb {
struct Stock;
}

namespace steelpost::sim {

// One head, and the steel that has passed it. The pin circles the mandrel, and pushes what is past it round it. The
// roller curves what passes the station. Places on the bar are measured from its free end.
class BendingHead {
 public:
  // The bar at the head, on one tick.
  struct Bar {
    double past_mm = 0;
    double twist_deg = 0;
    double behind_mm = 1e9;  // the straight steel on the other side
    int strands = 1;
  };

  // Defects count against `model`.
  BendingHead(Wiring& wiring, const std::string& prefix, Model& model, Surroundings surroundings);

  void step(const Scene& scene, const Bar& bar) {
    const bool at_rest = bar.past_mm == bar_.past_mm && bar.twist_deg == bar_.twist_deg && !rolling_;
    if (!at_rest || up_ || scene.is(tool_up_)) move(scene, bar);
  }
  // What has been formed, to the end of the last bend. The head is then ready for the next bar.
  CentreLine take();

  [[nodiscard]] double formed_mm() const { return formed_mm_; }
  [[nodiscard]] double diameter_mm() const { return diameter_mm_; }
  [[nodiscard]] double tool_height_mm() const { return tool_height_mm_; }
  [[nodiscard]] double most_lift_mm() const { return most_lift_mm_; }
  [[nodiscard]] bool is_working() const { return most_pushed_deg_ > 0 || rolling_; }
  // For the steel of another head: `place` is that bead as seen from this one, `between_mm` along the bar away.
  void stand_in_way(Bead& bead, Point place, double between_mm);

 private:
  // The pin's push as the steel takes it.
  struct Push {
    double loaded_rad = 0;
    double kept_rad = 0;
  };

  void move(const Scene& scene, const Bar& bar);
  void raise_tool(const Scene& scene);
  void follow_pin(const Scene& scene, const Bar& bar);
  [[nodiscard]] Push push_of(double pushed_deg) const;
  void let_go();
  void follow_roller(const Scene& scene, const Bar& bar);
  [[nodiscard]] CentreLine::Stretch being_rolled() const;
  void add_rolled();
  double take_twist_rad();
  [[nodiscard]] double pending_twist_rad() const;

  void look_out();
  void lay_down();
  [[nodiscard]] Vector seen_from_station(Vector point) const;
  void meet_tools(Bead& bead, Point place) const;

  Model& model_;
  Surroundings surroundings_;
  const fb::Stock& steel_;
  double diameter_mm_;
  std::size_t pin_;
  std::size_t side_;
  std::size_t roller_;
  std::size_t mandrel_;
  std::size_t stretch_;
  kernel::SignalMask mandrel_ready_;
  kernel::SignalMask tool_up_;
  double pin_diameter_mm_;
  double pin_gap_mm_;
  double give_deg_;
  double tool_height_mm_;
  double roller_ahead_mm_;
  double ramp_;
  double most_lift_mm_;
  double most_swing_mm_;  // in a tick

  Bar bar_;
  CentreLine line_;
  double formed_mm_ = 0;  // of steel before it stretched
  double twist_taken_deg_ = 0;
  bool twisted_ = false;
  double extra_springback_deg_ = 0;
  double stretch_mm_ = 0;  // a radian

  bool up_ = false;
  double hand_ = 1;
  double radius_mm_ = 1;
  double kept_ = 0;
  double circle_mm_ = 0;
  double touch_deg_ = 0;
  double reach_mm_ = 0;
  double pushed_deg_ = 0;
  double most_pushed_deg_ = 0;
  double pushed_at_mm_ = 0;
  double beyond_tools_mm_ = 0;  // steel after this is in the tools' hands

  bool rolling_ = false;
  double roller_mm_ = 0;
  double curvature_ = 0;
  double twist_before_roll_rad_ = 0;

  // The last look holds until these rates, times the motion since, add up to 1.
  double looked_share_ = 1;
  double share_per_mm_ = 0;
  double share_per_rad_ = 0;
  double swing_mm_ = 0;
  double radial_mm_ = 0;
};

}  // namespace steelpost::sim
