#pragma once

#include <cstdint>

#include "kernel/math/units.hpp"

// The system's maths library differs between targets in the last bit. These use + - * / and sqrt only.
namespace steelpost::kernel {

struct SineCosine {
  double sine = 0;
  double cosine = 1;
};

SineCosine sine_cosine(Angle angle);
double tangent(Angle angle);
// In (-180, 180]; 0 for the origin.
Angle arc_tangent(double y, double x);
// `sine` is clamped to [-1, 1].
Angle arc_sine(double sine);
// For values of 0 and above.
double cube_root(double value);

// Halves round away from zero, so mirrored paths stay mirrored.
constexpr std::int64_t nearest_integer(double value) {
  return static_cast<std::int64_t>(value < 0 ? value - 0.5 : value + 0.5);
}

}  // namespace steelpost::kernel
