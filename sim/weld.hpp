#pragma once

namespace steelpost::sim {

// The heat that a joint needs, in A^2 s for each mm^4 of the thinner wire's diameter (assumed: half of what usual
// programs give).
inline constexpr double kUsualHeatPerMm4 = 1500;

constexpr bool fuses(double a2s, double thinner_mm, double heat_per_mm4 = kUsualHeatPerMm4) {
  return a2s >= heat_per_mm4 * thinner_mm * thinner_mm * thinner_mm * thinner_mm;
}

}  // namespace steelpost::sim
