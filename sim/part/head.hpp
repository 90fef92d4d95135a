#pragma once

#include "sim/part/torch.hpp"

namespace steelpost::sim {

// A spindle, a torch, a marker, a probe and perhaps a punch. A hole exists where a turning drill or the punch went
// through, a kerf where a burning arc passed, and a mark where the marker was on.
class Head {
 public:
  Head(Wiring& wiring, const std::string& prefix, const std::string& along, const std::string& cross);

  // Far from the steel with every tool off: `step` would do nothing.
  [[nodiscard]] bool rests(const Scene& scene) const { return scene.positions[lift_] == parked_at_ && idle(scene); }
  // Returns the probe's input, where it touches.
  kernel::SignalMask step(const Scene& scene, const Facing& facing, Workings& workings, Model& model);

 private:
  // The spindle's tool, from when it enters the steel.
  struct Plunge {
    Point entry;
    Point at;
    double depth_mm = 0;
    double deepest_mm = 0;
    double fastest_mm_s = 0;
    double diameter_mm = 0;
    std::int32_t form = 0;
    std::int32_t rpm = 0;  // 0 once it has failed to cut
  };

  [[nodiscard]] bool idle(const Scene& scene) const {
    return !scene.is(marking_ | punched_) && scratch_.path.empty() && !plunge_ && torch_.idle(scene);
  }
  void turn(const ToolWork& work);
  void leave_steel(const ToolWork& work, const Plunge& plunge) const;
  void punch(const ToolWork& work) const;
  void mark(const ToolWork& work);

  std::size_t along_;
  std::size_t cross_;
  std::size_t lift_;
  std::int64_t parked_at_;
  std::size_t drill_;
  std::size_t form_;
  std::size_t rpm_;
  std::size_t marker_;
  kernel::SignalMask drill_ready_;
  kernel::SignalMask turning_;
  kernel::SignalMask marking_;
  kernel::SignalMask punched_;
  kernel::SignalMask touch_;
  double tick_s_;
  Torch torch_;

  std::optional<Plunge> plunge_;
  Scratch scratch_;  // that the marker draws now
};

}  // namespace steelpost::sim
