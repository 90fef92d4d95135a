#include "kernel/motion/profile.hpp"

#include <algorithm>
#include <cmath>

namespace steelpost::kernel {
namespace {

constexpr int kHalvings = 40;

std::uint32_t whole_ticks(double ticks) {
  const double bounded = std::clamp(ticks, 0.0, 2.0 * kMostMoveTicks);
  const auto floor = static_cast<std::uint32_t>(bounded);
  return floor < bounded ? floor + 1 : floor;
}

double ramp_time(double speed_change, const MotionLimits& limits) {
  const double jerk_time = std::min(limits.acceleration / limits.jerk, std::sqrt(speed_change / limits.jerk));
  return jerk_time > 0 ? jerk_time + speed_change / (limits.jerk * jerk_time) : 0;
}

double ramp_length(double low_speed, double high_speed, const MotionLimits& limits) {
  return (low_speed + high_speed) / 2 * ramp_time(high_speed - low_speed, limits);
}

Ramp ramp_for(double speed_change, const MotionLimits& limits) {
  const std::uint32_t jerk_ticks = std::max<std::uint32_t>(
      1, whole_ticks(std::min(limits.acceleration / limits.jerk, std::sqrt(speed_change / limits.jerk))));
  const std::uint32_t rise_ticks = whole_ticks(speed_change / std::min(limits.acceleration, limits.jerk * jerk_ticks));
  return {jerk_ticks, std::max(rise_ticks, jerk_ticks) - jerk_ticks};
}

bool ramp_keeps(Ramp ramp, double speed_change, const MotionLimits& limits) {
  constexpr double kRoundingSlack = 1 + 1e-9;
  if (ramp.jerk_ticks == 0 || ramp.jerk_ticks > kMostRampTicks || ramp.steady_ticks > kMostRampTicks) return false;
  const double jerk = ramp_jerk(ramp, std::abs(speed_change));
  return jerk <= limits.jerk * kRoundingSlack && jerk * ramp.jerk_ticks <= limits.acceleration * kRoundingSlack;
}

// The highest speed in [low, high] for which `fits` holds, given that it holds for `low`.
template <typename Fits>
double highest(double low, double high, Fits fits) {
  if (fits(high)) return high;
  for (int step = 0; step < kHalvings; ++step) {
    const double middle = (low + high) / 2;
    (fits(middle) ? low : high) = middle;
  }
  return low;
}

// Rounding each duration up can only lower the cruise speed. `slack` lengthens the ramps to allow for that.
std::optional<Profile> in_whole_ticks(Profile profile, double length, const MotionLimits& limits, double cruise_speed,
                                      double slack) {
  profile.in = ramp_for(std::max(cruise_speed - profile.start_speed, slack), limits);
  profile.out = profile.end_speed == profile.start_speed
                    ? profile.in
                    : ramp_for(std::max(cruise_speed - profile.end_speed, slack), limits);
  const double ramps = (profile.start_speed + cruise_speed) / 2 * profile.in.ticks() +
                       (profile.end_speed + cruise_speed) / 2 * profile.out.ticks();
  profile.cruise_ticks = whole_ticks((length - ramps) / cruise_speed);
  if (!profile.keeps(limits, length)) return std::nullopt;
  return profile;
}

}  // namespace

double Profile::cruise_speed(double length) const {
  const double half_in = in.ticks() / 2.0;
  const double half_out = out.ticks() / 2.0;
  return (length - start_speed * half_in - end_speed * half_out) / (half_in + cruise_ticks + half_out);
}

bool Profile::keeps(const MotionLimits& limits, double length) const {
  if (cruise_ticks > kMostMoveTicks) return false;
  const double cruise = cruise_speed(length);
  const double fastest = std::max({cruise, static_cast<double>(start_speed), static_cast<double>(end_speed)});
  return cruise > 0 && fastest <= limits.speed + 1e-3 && ramp_keeps(in, cruise - start_speed, limits) &&
         ramp_keeps(out, cruise - end_speed, limits);
}

std::optional<Profile> plan_rest_to_rest(double length, const MotionLimits& limits) {
  double speed = limits.speed;
  if (speed * ramp_time(speed, limits) > length) {
    // The speed gained while the acceleration rises to its limit and falls again.
    const double knee = limits.acceleration * limits.acceleration / limits.jerk;
    speed = (std::sqrt(knee * knee + 4 * limits.acceleration * length) - knee) / 2;
    if (speed < knee) speed = cube_root(length * length * limits.jerk / 4);
  }
  return in_whole_ticks({}, length, limits, speed, 0);
}

std::optional<Profile> plan_between(double length, const MotionLimits& limits, std::uint32_t start_speed,
                                    std::uint32_t end_speed) {
  if (start_speed == 0 && end_speed == 0) return plan_rest_to_rest(length, limits);
  const double cruise = highest(std::max(start_speed, end_speed), limits.speed, [&](double speed) {
    return ramp_length(start_speed, speed, limits) + ramp_length(end_speed, speed, limits) <= length;
  });
  const Profile ends{.start_speed = start_speed, .end_speed = end_speed};
  for (const double slack_share : {1e-3, 4e-3, 0.016, 0.064, 0.25}) {
    if (const auto profile = in_whole_ticks(ends, length, limits, cruise, cruise * slack_share)) return profile;
  }
  return std::nullopt;
}

double reachable_speed(double speed, double length, const MotionLimits& limits) {
  if (speed >= limits.speed) return limits.speed;
  return highest(speed, limits.speed, [&](double high) { return ramp_length(speed, high, limits) <= length; });
}

}  // namespace steelpost::kernel
