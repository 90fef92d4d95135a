#include "drivers/parts/travel.hpp"

#include <cmath>

#include "kernel/motion/axis.hpp"

namespace steelpost::drivers {

double travel_s(kernel::Point way, kernel::Point speeds_mm_s) {
  constexpr double kAcceleration = kSlideMmS2 * kernel::share::kPlannedAcceleration;
  constexpr double kJerkS = kAcceleration / (kSlideMmS3 * kernel::share::kPlannedJerk);
  const double length_mm = std::max(std::abs(way.x), std::abs(way.y));
  if (length_mm == 0) return 0;
  const double cruise_s = std::max(std::abs(way.x) / speeds_mm_s.x, std::abs(way.y) / speeds_mm_s.y);
  const double ramp_s = length_mm / cruise_s / kAcceleration + kJerkS;
  return cruise_s >= ramp_s ? cruise_s + ramp_s : kJerkS + std::sqrt(kJerkS * kJerkS + 4 * length_mm / kAcceleration);
}

}  // namespace steelpost::drivers
