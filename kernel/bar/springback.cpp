#include "kernel/bar/springback.hpp"

#include <cmath>

#include "kernel/math/trig.hpp"

namespace steelpost::kernel {

double kept_share(Length diameter, Length centre_radius, double yield_strain) {
  const double core = 2 * yield_strain * centre_radius.mm / diameter.mm;  // the elastic part of the diameter
  if (core >= 1) return 0;
  const double moment_times_core =
      2 / std::numbers::pi * (arc_sine(core).radians() + core * (5 - 2 * core * core) * std::sqrt(1 - core * core) / 3);
  return 1 - moment_times_core;
}

}  // namespace steelpost::kernel
