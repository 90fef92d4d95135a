#include "kernel/motion/rate_ramp.hpp"

#include <algorithm>

namespace steelpost::kernel {

RateRamp::RateRamp(std::span<const MotionLimits> axes) {
  // Half of the ramp's jerk goes to 3 s' a, and half to s'' v.
  constexpr double kHalfJerk = share::kRampJerk / 2;
  double slope = 1;
  double curvature = 1;
  for (const MotionLimits& axis : axes) {
    slope = std::min({slope, share::kRampAcceleration * axis.acceleration / axis.speed,
                      kHalfJerk * axis.jerk / (3 * share::kPlannedAcceleration * axis.acceleration)});
    curvature = std::min(curvature, kHalfJerk * axis.jerk / axis.speed);
  }
  // A multiple of 100, so that each per cent of override is exact.
  full_ = 100 * (static_cast<std::int64_t>(0.01 / std::min(curvature, slope)) + 1);
  steepest_ = std::max<std::int64_t>(1, static_cast<std::int64_t>(slope * static_cast<double>(full_)));
}

void RateRamp::step_towards(std::int64_t target) {
  const std::int64_t sign = target > rate_ || (target == rate_ && slope_ > 0) ? 1 : -1;
  const std::int64_t gap = (target - rate_) * sign;
  const std::int64_t present = slope_ * sign;
  // The steepest slope from which slope, slope - 1, ... 1 still add up to no more than the gap.
  std::int64_t slope = std::min(present + 1, steepest_);
  while (slope > present - 1 && slope > 0 && slope * (slope + 1) / 2 > gap) --slope;
  slope_ = slope * sign;
  rate_ += slope_;
}

}  // namespace steelpost::kernel
