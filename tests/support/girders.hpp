#pragma once

#include "tests/support/orders.hpp"

namespace steelpost::test {

// 130 high, with a top chord of 10 mm and all other wires of 6 mm.
inline std::string girder(double length_mm, const std::string& more = "", int count = 1) {
  return tag("Girder", tag("PieceCount", count) + tag("Length", length_mm) + tag("Height", 130) +
                           tag("TopFlangeDiameter", 10) + tag("BottomFlangeDiameter", 6) +
                           tag("DiagonalWireDiameter", 6) + more);
}

inline std::string section(double length_mm, double shift_mm = 0, double flat_mm = 0) {
  return tag("Section", tag("L", length_mm) + tag("S", shift_mm) + tag("F", flat_mm));
}

// With less steel in the machine, and so quicker to simulate.
inline std::string short_girder_welder() {
  return "[[machine]]\nkind = 'girder-welder'\ntick_us = 4000\nshear_distance_mm = 1000\ncoil_change_s = 0.1\n";
}

}  // namespace steelpost::test
