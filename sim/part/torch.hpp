#pragma once

#include <optional>

#include "sim/model.hpp"
#include "sim/part/workings.hpp"

namespace steelpost::sim {

// The steel in front of a head.
struct Facing {
  bool has_steel = false;
  std::uint8_t side = 0;
  std::uint8_t wall = 0;
  double surface_mm = 0;  // on the lift axis
  double thickness_mm = 0;
  // The point in the wall's view is (along + x_offset, q_sign * cross + q_offset).
  double x_offset_mm = 0;
  double q_offset_mm = 0;
  double q_sign = 1;
};

// A head over the steel, on one tick.
struct ToolWork {
  // Assumed: higher up, neither torch, marker nor punch reaches the steel.
  static constexpr double kMostStandoffMm = 8;
  static constexpr double kSampleMm = 0.03;

  const Scene& scene;
  const Facing& facing;
  Workings& workings;
  Model& model;
  Point at;
  double height_mm;

  [[nodiscard]] bool at_height() const { return height_mm > 0 && height_mm <= kMostStandoffMm; }
  // False, with a defect, where the steel there has been cut free.
  [[nodiscard]] bool on_held_steel() const;
};

// It cuts by its chart: so wide, so fast at most, and once it has pierced for so long.
class Torch {
 public:
  Torch(Wiring& wiring, const std::string& prefix);

  [[nodiscard]] bool idle(const Scene& scene) const { return !scene.is(arc_) && trail_.empty(); }
  void step(const ToolWork& work);

 private:
  void light(const ToolWork& work);
  void burn(const ToolWork& work);
  void go_out(const ToolWork& work);

  std::size_t output_;
  std::size_t tilt_;
  std::size_t follow_;
  kernel::SignalMask arc_;
  std::vector<double> chart_thickness_mm_;
  std::vector<double> chart_speed_mm_min_;
  std::vector<double> chart_pierce_s_;
  std::vector<double> chart_kerf_mm_;
  std::vector<double> chart_is_plasma_;
  double tick_s_;

  bool burns_ = false;
  std::size_t row_ = 0;
  double tilt_deg_ = 0;
  Polyline path_;   // of the arc that burns now
  Polyline trail_;  // where arcs have burnt lately, since the torch last rose
  Point arc_at_;
  double pierce_left_s_ = 0;
  double diving_s_ = 0;
};

}  // namespace steelpost::sim
