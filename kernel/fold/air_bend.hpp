#pragma once

#include <algorithm>

#include "kernel/math/trig.hpp"

// A plate lies on the two shoulders of a V die, and a punch pushes it in between. All rules of thumb are assumed.
namespace steelpost::kernel {

// The inner radius that a die gives by itself, as a share of its opening.
inline constexpr double kRadiusInDie = 0.16;
// The shortest flange that still rests on a shoulder, likewise.
inline constexpr double kFlangeInDie = 0.7;

constexpr Length usual_die(Length thickness) {
  return thickness * (thickness.mm <= 2.5 ? 6 : thickness.mm <= 8 ? 8 : thickness.mm <= 12 ? 10 : 12);
}

// The narrowest die whose shoulders the fold's outer arc stays between, with 30° to spare.
inline Length die_for_arc(Length inner_radius, Length thickness, Angle fold) {
  return (inner_radius + thickness) * (2 * sine_cosine(std::min(fold.magnitude() * 0.5 + Angle{15}, Angle{90})).sine);
}

// Of the fibre that keeps its length.
constexpr Length neutral_radius(Length inner_radius, Length thickness) {
  return inner_radius + thickness * (inner_radius <= thickness ? 0.4 : inner_radius <= thickness * 3 ? 0.45 : 0.5);
}

// The share of a fold that is left when the punch lifts. The steel is elastic, then perfectly plastic.
constexpr double kept_fold_share(Length inner_radius, Length thickness, double yield_strain) {
  const double half_core = yield_strain * (inner_radius.mm / thickness.mm + 0.5);
  return half_core >= 0.5 ? 0 : 1 - 3 * half_core + 4 * half_core * half_core * half_core;
}

constexpr double fold_force_kn(Length thickness, Length along, Length die, double tensile_mpa) {
  return 1.42 * tensile_mpa * thickness.mm * thickness.mm * along.mm / die.mm / 1000;
}

// Of the punch's tip above the shoulders, while the plate is bent by `loaded`. It is the thickness for a flat plate.
inline Length punch_height(Angle loaded, Length inner_radius, Length thickness, Length die) {
  const auto [sine, cosine] = sine_cosine(loaded * 0.5);
  return (inner_radius + thickness - die * (sine / 2)) * (1 / cosine) - inner_radius;
}

}  // namespace steelpost::kernel
