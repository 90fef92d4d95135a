#pragma once

#include <cstdint>
#include <optional>

#include "kernel/motion/axis.hpp"

namespace steelpost::kernel {

// A change of speed: jerk, steady acceleration, and the opposite jerk.
struct Ramp {
  std::uint32_t jerk_ticks = 0;
  std::uint32_t steady_ticks = 0;

  [[nodiscard]] constexpr std::uint32_t ticks() const { return 2 * jerk_ticks + steady_ticks; }
};

// Seven segments of constant jerk. The cruise speed is not stored: it follows from the path's length, so every
// profile ends exactly on its target.
struct Profile {
  Ramp in;
  std::uint32_t cruise_ticks = 0;
  Ramp out;
  std::uint32_t start_speed = 0;  // counts per tick
  std::uint32_t end_speed = 0;

  [[nodiscard]] constexpr std::uint32_t ticks() const { return in.ticks() + cruise_ticks + out.ticks(); }
  [[nodiscard]] double cruise_speed(double length) const;
  [[nodiscard]] bool keeps(const MotionLimits& limits, double length) const;
};

inline constexpr std::uint32_t kMostRampTicks = 60'000;
inline constexpr std::uint32_t kMostMoveTicks = 1'000'000'000;

// Empty where the move would outlast the two limits above.
std::optional<Profile> plan_rest_to_rest(double length, const MotionLimits& limits);
// Also empty where no whole numbers of ticks join the two speeds within `length`.
std::optional<Profile> plan_between(double length, const MotionLimits& limits, std::uint32_t start_speed,
                                    std::uint32_t end_speed);
// The highest speed that can be reached from `speed`, or shed down to it, within `length`.
double reachable_speed(double speed, double length, const MotionLimits& limits);

// The jerk that begins a ramp.
constexpr double ramp_jerk(Ramp ramp, double speed_change) {
  return speed_change / (static_cast<double>(ramp.jerk_ticks) * (ramp.jerk_ticks + ramp.steady_ticks));
}

}  // namespace steelpost::kernel
