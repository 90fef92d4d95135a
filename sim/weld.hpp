#pragma once

#include <cstddef>

#include "sim/model.hpp"

namespace steelpost::sim {

// The heat that a joint needs, in A^2 s for each mm^4 of the thinner wire's diameter (assumed: half of what usual
// programs give).
inline constexpr double kUsualHeatPerMm4 = 1500;

constexpr bool fuses(double a2s, double thinner_mm, double heat_per_mm4 = kUsualHeatPerMm4) {
  return a2s >= heat_per_mm4 * thinner_mm * thinner_mm * thinner_mm * thinner_mm;
}

// A machine with electrodes, of which one may be dead.
class Welder : public Model {
 public:
  [[nodiscard]] virtual std::size_t electrode_count() const = 0;

 protected:
  // For an electrode that fires. Where the fault names none, it is the first to do so.
  bool is_dead(std::size_t index, const Scene& scene) {
    const int number = static_cast<int>(index) + 1;
    if (scene.faults.dead_electrode != 0) return scene.faults.dead_electrode == number;
    if (first_to_fire_ == 0) first_to_fire_ = number;
    return first_to_fire_ == number;
  }

 private:
  int first_to_fire_ = 0;
};

// 0 for a machine that does not weld.
inline std::size_t electrodes_of(const Model& model) {
  const auto* welder = dynamic_cast<const Welder*>(&model);
  return welder == nullptr ? 0 : welder->electrode_count();
}

}  // namespace steelpost::sim
