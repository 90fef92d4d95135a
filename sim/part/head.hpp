#pragma once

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

// A spindle, a torch, a marker and a probe. A hole exists where a turning drill went through, and a kerf where a
// burning arc passed.
class Head {
 public:
  Head(Wiring& wiring, const std::string& prefix, const std::string& along, const std::string& cross);

  // Far from the steel with every tool off: `step` would do nothing.
  [[nodiscard]] bool rests(const Scene& scene) const {
    return scene.positions[lift_] == parked_at_ && !scene.is(arc_) && path_.empty();
  }
  // Returns the probe's input, where it touches.
  kernel::SignalMask step(const Scene& scene, const Facing& facing, Workings& workings, Model& model);

  [[nodiscard]] double glyph_pitch() const { return glyph_pitch_; }

 private:
  struct Work {
    const Scene& scene;
    const Facing& facing;
    Workings& workings;
    Model& model;
    Point at;
    double height_mm;

    // False, with a defect, where the steel there has been cut free.
    [[nodiscard]] bool on_held_steel() const;
  };

  void drill(const Work& work);
  void burn(const Work& work);
  void light(const Work& work);
  void strike(const Work& work) const;

  std::size_t along_;
  std::size_t cross_;
  std::size_t lift_;
  std::int64_t parked_at_;
  std::size_t drill_;
  std::size_t torch_;
  std::size_t glyph_;
  std::size_t glyph_height_;
  std::size_t glyph_angle_;
  kernel::SignalMask drill_ready_;
  kernel::SignalMask turning_;
  kernel::SignalMask arc_;
  kernel::SignalMask struck_;
  kernel::SignalMask touch_;
  std::vector<double> chart_thickness_mm_;
  std::vector<double> chart_pierce_s_;
  std::vector<double> chart_kerf_mm_;
  double glyph_pitch_;
  double tick_s_;

  bool drill_in_steel_ = false;
  bool drill_through_ = false;
  Point drill_entry_;
  Polyline path_;  // of the arc that burns now
  Point arc_at_{kernel::Box::kFar, 0};
  double kerf_mm_ = 0;
  double pierce_left_s_ = 0;
};

}  // namespace steelpost::sim
