#include "sim/bar/steel.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernel/job/job_generated.h"

namespace steelpost::sim {

// Sums the stress that yielding has taken off the section's outer strips: that share of the moment is not there to
// spring the bar back. A strip at the angle a from the neutral axis has the height r sin a, and the width 2 r cos a.
double share_kept(const fb::Stock& bar, double curvature) {
  constexpr int kStrips = 128;
  const double yielding_sine = bar.yield_mpa() / (bar.modulus_mpa() * std::abs(curvature) * bar.height_mm() / 2);
  if (!(std::abs(yielding_sine) < 1)) return 0;
  const double first_rad = std::asin(yielding_sine);
  const double step_rad = (std::numbers::pi / 2 - first_rad) / kStrips;
  double lost = 0;
  for (int strip = 1; strip < kStrips; ++strip) {
    const double sine = std::sin(first_rad + strip * step_rad);
    const double simpson_weight = strip % 2 == 0 ? 2 : 4;
    lost += simpson_weight * (sine - yielding_sine) * sine * (1 - sine * sine);
  }
  return lost * step_rad / 3 / (std::numbers::pi / 16);
}

}  // namespace steelpost::sim
