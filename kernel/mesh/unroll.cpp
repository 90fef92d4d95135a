#include "kernel/mesh/unroll.hpp"

#include <algorithm>

namespace steelpost::kernel {

Length WireLeg::set_back() const { return radius * tangent(std::min(bend, Angle{90}) * 0.5); }

std::span<WireLeg> lay_out_wire(std::span<const BarLeg> legs, Vector origin, Vector x_axis, Vector z_axis,
                                std::span<WireLeg> storage) {
  if (storage.size() < legs.size()) return {};
  WireLeg next{.start = origin, .along = x_axis, .up = z_axis};
  for (std::size_t index = 0; index < legs.size(); ++index) {
    const BarLeg& given = legs[index];
    z_axis = turned(z_axis, next.along, sine_cosine(given.twist));
    WireLeg& leg = storage[index] = next;
    leg.inward = z_axis * (given.bend.deg < 0 ? -1 : 1);
    leg.length = given.straight;
    leg.bend = given.bend.magnitude();
    leg.radius = given.radius;
    const SineCosine turn = sine_cosine(leg.bend);
    const Vector axis = cross(leg.along, leg.inward);
    next.start = leg.end() + (leg.along * turn.sine + leg.inward * (1 - turn.cosine)) * leg.radius.mm;
    next.along = turned(leg.along, axis, turn);
    next.up = turned(leg.up, axis, turn);
    next.flat_start = leg.flat_end() + leg.radius * leg.bend.radians();
    z_axis = turned(z_axis, axis, turn);
  }
  return storage.first(legs.size());
}

std::span<WireBend> unroll_wire(std::span<WireLeg> legs, std::size_t main, Vector up, std::span<WireBend> storage) {
  if (main >= legs.size() || storage.size() + 1 < legs.size()) return {};
  const auto angle_about = [](Vector axis, Vector from, Vector to) {
    return arc_tangent(dot(cross(axis, from), to), dot(from, to));
  };
  const SineCosine roll = sine_cosine(angle_about(legs[main].along, legs[main].up, up));
  for (WireLeg& leg : legs) leg.up = turned(leg.up, leg.along, roll);
  for (std::size_t index = 0; index + 1 < legs.size(); ++index) {
    const WireLeg& leg = legs[index];
    const bool raises_start = index < main;
    // A bend's centre lies on one side of the steel all along its arc.
    storage[index] = {.at = raises_start ? legs[index + 1].flat_start : leg.flat_end(),
                      .raises_start = raises_start,
                      .angle = leg.bend,
                      .tilt = angle_about(leg.along * (raises_start ? -1 : 1), leg.up, leg.inward),
                      .radius = leg.radius};
  }
  return storage.first(legs.size() - 1);
}

}  // namespace steelpost::kernel
