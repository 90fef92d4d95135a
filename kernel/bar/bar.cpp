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
Length set_back(Angle bend, Length radius) { return radius * tangent(std::min(bend.magnitude(), Angle{90}) * 0.5); }

}  // namespace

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

  Angle twist;
  for (std::size_t index = 1; index < segments.size(); ++index) {
    const BarSegment& segment = segments[index];
    twist = twist + segment.twist;
    if (segment.bend.magnitude().deg < kNoiseDeg) {
      leg.straight = leg.straight + segment.length;
      has_length = has_length || segment.length.mm > 0;
      continue;
    }
    // The first bend sets the plane. Half a turn after it keeps the plane, and changes the hand.
    if (count == 0) twist = {};
    const std::int64_t half_turns = nearest_integer(twist.deg / 180);
    if (std::abs(twist.deg - 180 * static_cast<double>(half_turns)) > kNoiseDeg) {
      return {.refusal = BarRefusal::not_in_one_plane, .segment = index};
    }
    leg.bend = half_turns % 2 == 0 ? segment.bend : -segment.bend;
    leg.radius = segment.radius;
    const Length taken = set_back(segment.bend, segment.radius);
    leg.straight = leg.straight - taken;
    settle_straight();
    if (count > 0 && leg.straight.mm == 0 && storage[count - 1].radius == leg.radius &&
        (storage[count - 1].bend.deg > 0) == (leg.bend.deg > 0)) {
      storage[count - 1].bend = storage[count - 1].bend + leg.bend;
    } else {
      storage[count++] = leg;
    }
    leg = {.straight = segment.length - taken, .segment = index};
    has_length = segment.length.mm > 0;
  }
  settle_straight();
  storage[count++] = leg;

  result.legs = storage.first(count);
  for (const BarLeg& each : result.legs) result.cut_length = result.cut_length + each.straight + each.arc();
  return result;
}

}  // namespace steelpost::kernel
