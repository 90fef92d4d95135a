#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernel/math/units.hpp"

namespace steelpost::kernel {

// Twist the bending plane, bend, then run for `length`. That is the theoretical length along the centre line: to
// where the legs' lines meet, and past 90 degrees to the tangent across the bend. The first segment's angles only
// orient the bar.
struct BarSegment {
  Angle twist;
  Angle bend;
  Length radius;
  Length length;
  // An arc or spiral that the order gives as such. It may pass 360 degrees, and takes nothing from the lengths on
  // either side of it.
  bool rolled = false;
  Length pitch;               // of a spiral: its rise in a full turn, positive for a right-handed one
  Length stretch_per_radian;  // what the bar gains in this bend, and so is cut shorter by
};

// A straight, a twist of the bending plane, and then a bend. The last leg has no bend, and the first no twist.
struct BarLeg {
  Length straight;
  Angle bend;
  Length radius;
  std::size_t segment = 0;       // the one that the straight lies on
  std::size_t bend_segment = 0;  // the one that begins with the bend
  Angle twist;                   // less than half a turn either way: that much changes the bend's sign instead
  bool rolled = false;
  Length pitch;
  Length stretch_per_radian;

  // What a spiral rises in one radian.
  [[nodiscard]] constexpr double rise_mm() const { return pitch.mm / (2 * std::numbers::pi); }
  [[nodiscard]] Length arc() const;
  // How much of `arc()` the steel gains by stretching.
  [[nodiscard]] Length stretch() const;
};

enum class BarRefusal : std::uint8_t { none, storage_full };

struct [[nodiscard]] BarExpansion {
  BarRefusal refusal = BarRefusal::none;
  std::size_t segment = 0;  // the last one that had to grow
  Length grown_by;          // a segment shorter than its bends need grows to fit them
  std::span<BarLeg> legs;
  Length cut_length;
};

// `storage` needs one leg for each segment. Segments with no bend between them become one leg, and bends with no
// straight between them one bend where they have the same plane, radius and hand.
BarExpansion expand_bar(std::span<const BarSegment> segments, std::span<BarLeg> storage);

}  // namespace steelpost::kernel
