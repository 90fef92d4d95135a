#pragma once

#include "kernel/bar/bar.hpp"
#include "kernel/math/space.hpp"

// One bent wire, and how it comes from a straight one.
namespace steelpost::kernel {

// A straight of the wire in space, and the bend at its end.
struct WireLeg {
  Vector start;
  Vector along;
  Vector up;      // one and the same side of the steel, on every leg
  Vector inward;  // to the centre of the bend, from the straight's end
  Length length;
  Length flat_start;  // along the straight wire
  Angle bend;         // above 0, but on the last leg
  Length radius;

  [[nodiscard]] constexpr Vector end() const { return start + along * length.mm; }
  [[nodiscard]] constexpr Length flat_end() const { return flat_start + length; }
  // What its bend takes from the theoretical length on either side.
  [[nodiscard]] Length set_back() const;
};

// A bend as it is made: the main leg's side is held, and the rest of the wire is raised.
struct WireBend {
  Length at;  // along the straight wire, where the arc leaves the held side
  bool raises_start = false;
  Angle angle;
  Angle tilt;  // of its plane, about the way to the raised end: 0 bends up, and 180 down
  Length radius;

  [[nodiscard]] constexpr Length arc() const { return radius * angle.radians(); }
};

// The wire starts along `x_axis`, and a positive first bend goes towards `z_axis`. Spirals are not for this.
// `storage` needs a leg for each of `legs`; with fewer the result is empty.
std::span<WireLeg> lay_out_wire(std::span<const BarLeg> legs, Vector origin, Vector x_axis, Vector z_axis,
                                std::span<WireLeg> storage);

// Calls that side of the steel up which faces `up` on the leg `main`, and lists the bends outwards from that leg, in
// the order of the wire. `storage` needs one less than `legs`; with fewer the result is empty.
std::span<WireBend> unroll_wire(std::span<WireLeg> legs, std::size_t main, Vector up, std::span<WireBend> storage);

}  // namespace steelpost::kernel
