#include "drivers/bending/spiral_zones.hpp"

namespace steelpost::drivers::bending {
namespace {

using kernel::BarSegment;

bool are_zones(const BarSegment& before, const BarSegment& after) {
  return before.rolled && after.rolled && before.pitch != after.pitch && before.length.mm == 0 &&
         after.twist.deg == 0 && before.radius == after.radius && before.radius.mm > 0 &&
         before.bend.deg * after.bend.deg > 0;
}

Angle slope_of(const BarSegment& zone) {
  return kernel::arc_tangent(zone.pitch.mm, 2 * std::numbers::pi * zone.radius.mm);
}

}  // namespace

std::vector<std::size_t> blend_spiral_zones(Bar& bar, Remarks& remarks) {
  std::vector<std::size_t> added;
  for (std::size_t index = 2; index < bar.segments.size(); ++index) {
    BarSegment& before = bar.segments[index - 1];
    BarSegment& after = bar.segments[index];
    if (!are_zones(before, after)) continue;
    const std::size_t ordered_index = index - added.size();
    if (std::min(before.bend.magnitude(), after.bend.magnitude()).deg <= 90) {
      remarks.warning(
          "SpiralTilts", 0,
          {"changes its pitch at segment ", ordered_index + 1, " with no quarter turn to spare, so its axis tilts by ",
           (slope_of(after) - slope_of(before)).magnitude(), ". Make both zones longer."});
      remarks.at_segment(ordered_index);
      continue;
    }
    remarks.info("SpiralBlended", 0,
                 {"goes from a pitch of ", before.pitch, " to ", after.pitch, " over half a turn at segment ",
                  ordered_index + 1, ", which keeps its axis straight."});
    remarks.at_segment(ordered_index);
    const Angle quarter{before.bend.deg > 0 ? 90.0 : -90.0};
    BarSegment blend = before;
    blend.twist = {};
    blend.bend = quarter * 2;
    blend.pitch = before.radius * (2 * std::numbers::pi * kernel::tangent((slope_of(before) + slope_of(after)) * 0.5));
    before.bend = before.bend - quarter;
    after.bend = after.bend - quarter;
    bar.segments.insert(bar.segments.begin() + static_cast<std::ptrdiff_t>(index), blend);
    added.push_back(index++);
  }
  return added;
}

}  // namespace steelpost::drivers::bending
