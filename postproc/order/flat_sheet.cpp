#include "postproc/order/layout.hpp"
#include "postproc/order/unroll.hpp"
#include "postproc/order/wire_legs.hpp"

namespace steelpost::postproc {

using drivers::Wire;
using kernel::Length;
using kernel::Point;
using unrolling::kAtCoreMm;

void check_flat_sheet(const drivers::Mesh& mesh, drivers::Remarks& remarks) {
  for (const Wire& wire : mesh.wires) {
    const Point along = unit(wire.to - wire.from);
    for (std::size_t index = 0; !wire.bends.empty() && index < mesh.wires.size(); ++index) {
      const Wire& other = mesh.wires[index];
      const double apart_mm = (wire.diameter + other.diameter).mm / 2 - kAtCoreMm;
      const auto is_in_line = [&](Point end) {
        return norm(Point{cross(along, end - wire.from), (other.height - wire.height).mm}) < apart_mm;
      };
      if (&other == &wire || !is_in_line(other.from) || !is_in_line(other.to)) continue;
      const auto [low_mm, high_mm] =
          std::minmax({dot(other.from - wire.from, along), dot(other.to - wire.from, along)});
      const Length from{std::max(low_mm, 0.0)};
      const Length shared = std::min(Length{high_mm}, wire.length()) - from;
      if (shared.mm <= 0) continue;
      remarks.error("FlatOverlap", wire.line,
                    {"cannot be welded flat: when unrolled, ", name_of(wire), " and ", name_of(other), " overlap by ",
                     shared, " on one line. Shorten their hooks, move one aside, or give one the ",
                     "ReinforcementType 8 and add it by hand."});
      return remarks.at_point(wire.point_at(from));
    }
  }
}

Length flat_position(const drivers::Mesh& mesh, std::size_t wire, Length theoretical) {
  if (mesh.bent == nullptr) return theoretical;
  const drivers::BentWire& bent = mesh.bent->wires[wire];
  Length left = theoretical;
  Length flat;
  for (const kernel::BarSegment& segment : bent.segments) {
    const Length arc = segment.radius * segment.bend.magnitude().radians();
    // The two set-backs of a corner stand for its arc.
    const Length corner = segment.rolled ? arc : set_back(segment) * 2;
    const kernel::BarSegment* next = &segment == &bent.segments.back() ? nullptr : &segment + 1;
    if (left < corner && corner.mm > 0) return flat + arc * (left.mm / corner.mm);
    const Length straight = segment.length - set_back(segment) - (next == nullptr ? Length{} : set_back(*next));
    left = left - corner;
    flat = flat + arc;
    if (left <= straight || next == nullptr) break;
    left = left - straight;
    flat = flat + std::max(straight, Length{});
  }
  return flat + left;
}

Pose start_of(const drivers::BentWire& wire) {
  return {wire.origin, wire.x_axis, cross(wire.z_axis, wire.x_axis), wire.z_axis};
}

}  // namespace steelpost::postproc
