#pragma once

#include <cstdint>

#include "kernel/math/trig.hpp"
#include "kernel/math/units.hpp"

// An output holds a whole number.
namespace steelpost::drivers {

constexpr std::int32_t whole(double value) { return static_cast<std::int32_t>(kernel::nearest_integer(value)); }
constexpr std::int32_t micrometres(kernel::Length length) { return whole(length.mm * 1000); }
// From 0 to a full turn. `angle` is within one turn either way.
constexpr std::int32_t millidegrees(kernel::Angle angle) {
  return whole((angle.deg < 0 ? angle.deg + 360 : angle.deg) * 1000);
}

}  // namespace steelpost::drivers
