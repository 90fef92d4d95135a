#pragma once

#include <cstdint>

#include "kernel/math/space.hpp"

// How a flap of a sheet moves while it is bent up, and what it meets on its way.
namespace steelpost::kernel {

// A straight piece of wire, or a round tool.
struct Rod {
  Vector from;
  Vector to;
  double radius_mm = 0;
};

// Wires are wound on a mandrel from the line through `origin`. What lies beyond their arcs is the flap.
struct Flap {
  Vector origin;
  Vector outward;
  Vector inward;  // to the mandrel's centre
  Length radius;
  Angle angle;

  [[nodiscard]] constexpr Vector line() const { return cross(inward, outward); }
  // Where a point of the flap is, once that much of the angle is bent.
  [[nodiscard]] Vector raised(Vector point, Angle so_far) const;
  // The farthest that a rod of the flap comes from the line; also its top speed, in millimetres a radian.
  [[nodiscard]] double reach_mm(const Rod& rod) const;
};

// How far the surfaces are apart; negative where they overlap.
double gap_mm(const Rod& a, const Rod& b);

// Whether the gap falls below `least_gap_mm` anywhere on the way. It may miss a quarter of a millimetre. Each look at
// the pair takes one of `looks_left`, and with none left everything is a hit.
bool sweeps_into(const Flap& flap, const Rod& moving, const Rod& standing, double least_gap_mm,
                 std::uint64_t& looks_left);

}  // namespace steelpost::kernel
