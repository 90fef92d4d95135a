#include "kernel/bar/bar.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/math/trig.hpp"

namespace steelpost::kernel {
namespace {

// Exporters leave float noise of this order where they mean nothing.
constexpr double kNoiseDeg = 1e-4;
constexpr double kNoiseMm = 1e-3;

// What a bend takes from the theoretical length on each of its sides (PXML 3.10.16.9).
Length set_back(const BarSegment& segment) {
  return segment.rolled ? Length{} : segment.radius * tangent(std::min(segment.bend.magnitude(), Angle{90}) * 0.5);
}

// Leaves less than half a turn in `twist`. Exactly half a turn keeps the plane, and changes the hand.
void reduce(Angle& twist, bool& mirrored) {
  const std::int64_t half_turns = nearest_integer(twist.deg / 180);
  if (std::abs(twist.deg - 180 * static_cast<double>(half_turns)) <= kNoiseDeg) {
    mirrored = mirrored != (half_turns % 2 != 0);
    twist = {};
  } else {
    twist.deg -= 360 * static_cast<double>(nearest_integer(twist.deg / 360));
  }
}

bool continues(const BarLeg& before, const BarLeg& leg) {
  return leg.straight.mm == 0 && leg.twist.deg == 0 && before.radius == leg.radius && before.pitch == leg.pitch &&
         (before.bend.deg > 0) == (leg.bend.deg > 0);
}

void join(BarLeg& before, const BarLeg& leg) {
  const double share = leg.bend.deg / (before.bend.deg + leg.bend.deg);
  before.stretch_per_radian = before.stretch_per_radian + (leg.stretch_per_radian - before.stretch_per_radian) * share;
  before.bend = before.bend + leg.bend;
  before.rolled = before.rolled || leg.rolled;
}

}  // namespace

Length BarLeg::arc() const {
  const double mm_per_radian = pitch.mm == 0 ? radius.mm : std::sqrt(radius.mm * radius.mm + rise_mm() * rise_mm());
  return {mm_per_radian * bend.magnitude().radians()};
}

Length BarLeg::stretch() const {
  if (stretch_per_radian.mm == 0) return {};
  // A spiral bends its steel by less than it turns about its axis.
  const double radians = bend.magnitude().radians();
  return stretch_per_radian * (pitch.mm == 0 ? radians : radians * radians * radius.mm / arc().mm);
}

BarExpansion expand_bar(std::span<const BarSegment> segments, std::span<BarLeg> storage) {
  if (storage.size() < segments.size() || segments.empty()) return {.refusal = BarRefusal::storage_full};
  BarExpansion result;
  std::size_t count = 0;
  BarLeg leg{.straight = segments[0].length};
  bool has_length = leg.straight.mm > 0;
  const auto settle_straight = [&] {
    if (leg.straight.mm < -kNoiseMm && has_length) {
      result.segment = leg.segment;
      result.grown_by = {-leg.straight.mm};
    }
    if (leg.straight.mm < kNoiseMm) leg.straight = {};
  };

  bool mirrored = false;
  for (std::size_t index = 1; index < segments.size(); ++index) {
    const BarSegment& segment = segments[index];
    leg.twist = leg.twist + segment.twist;
    if (segment.bend.magnitude().deg < kNoiseDeg) {
      leg.straight = leg.straight + segment.length;
      has_length = has_length || segment.length.mm > 0;
      continue;
    }
    if (count == 0) leg.twist = {};  // the first bend sets the plane
    reduce(leg.twist, mirrored);
    leg.bend = mirrored ? -segment.bend : segment.bend;
    leg.radius = segment.radius;
    leg.bend_segment = index;
    leg.rolled = segment.rolled;
    leg.pitch = segment.rolled ? segment.pitch : Length{};
    leg.stretch_per_radian = segment.stretch_per_radian;
    const Length taken = set_back(segment);
    leg.straight = leg.straight - taken;
    settle_straight();
    if (count > 0 && continues(storage[count - 1], leg)) {
      join(storage[count - 1], leg);
    } else {
      storage[count++] = leg;
    }
    leg = {.straight = segment.length - taken, .segment = index};
    has_length = segment.length.mm > 0;
  }
  settle_straight();
  leg.twist = {};
  storage[count++] = leg;

  result.legs = storage.first(count);
  for (const BarLeg& each : result.legs)
    result.cut_length = result.cut_length + each.straight + each.arc() - each.stretch();
  return result;
}

}  // namespace steelpost::kernel
