#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernel/math/trig.hpp"

// Motion is reckoned in counts and ticks. A count is a millionth of a millimetre or of a degree: fine enough that
// rounding a setpoint adds next to no jerk.
namespace steelpost::kernel {

inline constexpr std::size_t kMaxAxes = 16;
inline constexpr double kCountsPerUnit = 1e6;

using AxisMask = std::uint16_t;
using Positions = std::array<std::int64_t, kMaxAxes>;

constexpr std::int64_t to_counts(double units) { return nearest_integer(units * kCountsPerUnit); }
constexpr double to_units(std::int64_t counts) { return static_cast<double>(counts) / kCountsPerUnit; }
constexpr AxisMask axis_bit(std::size_t axis) { return static_cast<AxisMask>(1U << axis); }

// Counts per tick, per tick squared and per tick cubed.
struct MotionLimits {
  double speed = 0;
  double acceleration = 0;
  double jerk = 0;
};

using AxisLimits = std::array<MotionLimits, kMaxAxes>;

// How an axis's limits are shared out. Scaling job time by a rate s turns a planned (v, a, j) into
// (s v, s^2 a + s' v, s^3 j + 3 s s' a + s'' v), so a plan leaves room for hold and override. What the shares leave
// of 1 covers the rounding of setpoints.
namespace share {
inline constexpr double kPlannedAcceleration = 0.66;
inline constexpr double kRampAcceleration = 0.30;
inline constexpr double kPlannedJerk = 0.50;
inline constexpr double kJunctionJerk = 0.18;
inline constexpr double kRampJerk = 0.28;
}  // namespace share

}  // namespace steelpost::kernel
