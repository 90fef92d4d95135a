#include "kernel/bar/tooling.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/bar/springback.hpp"
#include "kernel/math/trig.hpp"

namespace steelpost::kernel {
namespace {

double curvature_of(const BarLeg& leg) {
  return leg.radius.mm / (leg.radius.mm * leg.radius.mm + leg.rise_mm() * leg.rise_mm());
}

}  // namespace

PinPath pin_path(Pin pin, Length bar_diameter, Length centre_radius) {
  const double touching_mm = centre_radius.mm + (bar_diameter.mm + pin.diameter.mm) / 2;
  const double circle_mm = touching_mm + pin.gap.mm;
  return {{std::sqrt(circle_mm * circle_mm - touching_mm * touching_mm)},
          arc_sine(touching_mm / circle_mm),
          arc_sine((touching_mm + pin.gap.mm / 2) / circle_mm)};
}

Angle travel_on_arc(const BarLeg& before, const BarLeg& leg, Length reach) {
  const double curved_mm = reach.mm - leg.straight.mm;
  if (curved_mm <= 0) return {};
  const double same_way = (before.bend.deg > 0) == (leg.bend.deg > 0) ? 1 : -1;
  const double away_mm = curvature_of(before) * curved_mm * curved_mm / 2 * same_way * sine_cosine(leg.twist).cosine;
  return Angle::from_radians(away_mm / reach.mm);
}

Length roller_offset(const BarLeg& leg, Length bar_diameter, double yield_strain, Length ahead) {
  const double wanted = curvature_of(leg);
  // The steel springs back by between 1 and 1.7 times the curvature at which it first yields, or by all of it.
  const double first_yield = 2 * yield_strain / bar_diameter.mm;
  double low = wanted + first_yield;
  double high = wanted + 1.7 * first_yield;
  for (int halving = 0; halving < 48; ++halving) {
    const double middle = (low + high) / 2;
    (middle * kept_share(bar_diameter, {1 / middle}, yield_strain) < wanted ? low : high) = middle;
  }
  // On the circle that leaves the station along the bar. A roller cannot make one with less than its own distance.
  const double sine = std::min(1.0, high * ahead.mm);
  return ahead * (sine / (1 + std::sqrt(1 - sine * sine)));
}

}  // namespace steelpost::kernel
