#pragma once

#include <array>

#include "kernel/bar/bar.hpp"
#include "kernel/bar/sweep.hpp"

namespace steelpost::kernel {

// A place on the bar, with the axes of PXML's segments: x along it, and z where a positive bend goes.
struct BarPose {
  Vector origin;
  Vector x{1, 0, 0};
  Vector y{0, 1, 0};
  Vector z{0, 0, 1};

  [[nodiscard]] BarPose twisted(Angle twist) const;
};

// What a bend asks of a bender's tools.
struct BendLoad {
  Angle loaded;  // how far the steel is bent before it springs back
  Length pin_reach;
};

// One leg of a bar as a bending head meets it, from the free end inward. A leg that is `rolled` is made by the roller.
struct Link {
  BarLeg leg;
  BendLoad load;
  BarPose pose;         // where the bend begins, after the twist
  double along_mm = 0;  // from the free end to there
  double arc_mm = 0;
  double swing_mm = 0;  // no steel is farther from the station while this bend is made
  bool plane = true;    // with all before it

  // The search's notes, as bits: what it has swept, and what of that is blocked.
  std::uint16_t swept = 0;
  std::uint16_t blocked = 0;
  std::array<std::uint8_t, 2> best_approach{};
  std::uint8_t chosen_side = 0;
  double seconds = 0;  // for all before its bend, where heads travel

  // In the bar's own coordinates, with leads counted from the free end.
  [[nodiscard]] Curve straight() const;
  [[nodiscard]] Curve arc() const;
};

using Chain = std::span<Link>;

// `loads` and `chain` have an entry for each leg. Angles keep their signs from either end.
void lay_out(std::span<const BarLeg> legs, std::span<const BendLoad> loads, bool from_last_leg, Chain chain);

}  // namespace steelpost::kernel
