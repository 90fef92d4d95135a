#include "postproc/order/wire_legs.hpp"

#include <set>

#include "drivers/rules/shop_rules.hpp"
#include "kernel/math/segments.hpp"
#include "postproc/order/layout.hpp"

namespace steelpost::postproc::unrolling {
namespace {

using kernel::BarLeg;
using kernel::BarSegment;
using kernel::Length;
using kernel::WireLeg;

bool is_bend(const BarSegment& segment) { return segment.bend.magnitude().deg >= 1e-4; }

Pose pose_of(const WireLeg& leg, Vector origin) { return {origin, leg.along, cross(leg.up, leg.along), leg.up}; }

bool is_level(const WireLeg& leg) {
  return std::abs(leg.along.z) * std::max(leg.length.mm, 100.0) <= kOffPlaneMm && leg.length.mm > 0;
}

// Returns whether some bend had no radius.
bool give_radii(const DrawnWire& drawn, std::span<BarSegment> bent, drivers::Remarks& remarks) {
  const drivers::LeastMandrel least = drivers::ShopRules{}.least_mandrel(drawn.wire.diameter, false);
  bool assumed = false;
  for (BarSegment& segment : bent) {
    if (segment.pitch.mm != 0) {
      remarks.error("NotSupported", drawn.wire.line,
                    {"has a spiral among its wires, which no flat sheet gives. Make the block a cage."});
    }
    if (segment.stretch_per_radian.mm != 0) {
      remarks.warning("NotHonoured", drawn.wire.line,
                      {"gives a stretch for the bend of a wire; a mesh's wires are cut to their centre lines."});
    }
    segment.stretch_per_radian = {};
    if (segment.radius.mm > 0 || !is_bend(segment)) continue;
    segment.radius = (least.diameter + drawn.wire.diameter) * 0.5;
    assumed = true;
  }
  if (assumed) {
    remarks.info("MandrelAssumed", 0,
                 {"names no mandrel for wires of ", drawn.wire.diameter, ". They get one of ", least.diameter,
                  ", the least of ", least.code, "."});
  }
  return assumed;
}

}  // namespace

Pose LaidWire::drawn_pose(std::size_t leg) const { return pose_of(legs[leg], drawn_starts[leg]); }
Pose LaidWire::real_pose(std::size_t leg) const { return pose_of(legs[leg], legs[leg].start); }

std::pair<Vector, Vector> LaidWire::drawn_line(std::size_t leg) const {
  const WireLeg& own = legs[leg];
  return {drawn_starts[leg] - own.along * (leg == 0 ? 0 : legs[leg - 1].set_back().mm),
          drawn_starts[leg] + own.along * (own.length + own.set_back()).mm};
}

// PXML's footnote 35.
Vector LaidWire::inside_of(std::size_t own) const {
  const auto run_of = [&](std::size_t leg) { return drawn_line(leg).second - drawn_line(leg).first; };
  Vector axis;
  for (std::size_t leg = 0; leg + 1 < legs.size(); ++leg) {
    // A half turn has no cross product, and still an inside.
    const bool is_acute = legs[leg].bend.deg > 90;
    axis = axis + cross(run_of(leg), is_acute ? legs[leg].inward * norm(run_of(leg + 1)) : run_of(leg + 1));
  }
  const Vector inside = cross(axis, legs[own].along);
  return norm(inside) > 1 ? inside * (1 / norm(inside)) : Vector{};
}

LaidWire lay_out(const DrawnWire& drawn, drivers::Remarks& remarks) {
  LaidWire wire{.bent = {.segments = drawn.segments}, .radius_mm = drawn.wire.diameter.mm / 2};
  std::vector<BarSegment>& segments = wire.bent.segments;
  Pose start = turned_by(drawn.start, std::exchange(segments[0].twist, {}), std::exchange(segments[0].bend, {}));
  for (BarSegment& segment : std::span(segments).subspan(1)) {
    start = start * Pose::about_x(std::exchange(segment.twist, {}));
    if (is_bend(segment)) break;
  }
  const bool is_sharp = give_radii(drawn, std::span(segments).subspan(1), remarks) || drawn.schematic;
  if (remarks.failed()) return wire;
  wire.bent.origin = start.origin;
  wire.bent.x_axis = start.x_axis;
  wire.bent.z_axis = start.z_axis;

  std::vector<BarLeg> storage(segments.size());
  const kernel::BarExpansion expansion = kernel::expand_bar(segments, storage);
  wire.legs.resize(expansion.legs.size());
  kernel::lay_out_wire(expansion.legs, start.origin, start.x_axis, start.z_axis, wire.legs);
  if (expansion.grown_by.mm > 0) {
    remarks.warning("SegmentGrown", drawn.wire.line,
                    {"has a wire with a segment of ", segments[expansion.segment].length, ", whose bends need ",
                     expansion.grown_by, " more. It is made that much longer: check the order."});
  }
  const bool has_arcs = std::ranges::any_of(segments, &BarSegment::rolled);
  Vector corner = start.origin;
  for (std::size_t index = 0; index < wire.legs.size(); ++index) {
    const WireLeg& leg = wire.legs[index];
    const Length taken = index == 0 ? Length{} : wire.legs[index - 1].set_back();
    wire.drawn_starts.push_back(is_sharp && !has_arcs ? corner + leg.along * taken.mm : leg.start);
    corner = corner + leg.along * (taken + leg.length + leg.set_back()).mm;
    if (drawn.main_segment && expansion.legs[index].segment <= *drawn.main_segment) wire.marked_leg = index;
  }
  return wire;
}

std::optional<std::size_t> leg_in_plane(const LaidWire& wire, double height_mm, double depth_mm) {
  // Of equal legs, all wires take the same, whichever way they are drawn.
  const auto merit = [&](std::size_t leg) {
    const Vector middle = wire.drawn_starts[leg] + wire.legs[leg].along * (wire.legs[leg].length.mm / 2);
    return std::pair(kernel::nearest_integer(wire.legs[leg].length.mm * 10), -middle.x - middle.y);
  };
  std::optional<std::size_t> best;
  for (std::size_t leg = 0; leg < wire.legs.size(); ++leg) {
    if (!is_level(wire.legs[leg]) || std::abs(wire.drawn_starts[leg].z - height_mm) > depth_mm) continue;
    if (leg == wire.marked_leg) return leg;
    if (!best || merit(leg) > merit(*best)) best = leg;
  }
  return best;
}

std::vector<bool> find_riders(std::span<const LaidWire> wires, double height_mm, double depth_mm) {
  std::vector<std::optional<std::size_t>> mains;
  mains.reserve(wires.size());
  for (const LaidWire& wire : wires) mains.push_back(leg_in_plane(wire, height_mm, depth_mm));
  std::vector<bool> rides(wires.size());
  for (std::size_t index = 0; index < wires.size(); ++index) {
    const std::optional<std::size_t> main = mains[index];
    if (!main) continue;
    const auto [from, to] = wires[index].drawn_line(*main);
    const Vector along = wires[index].legs[*main].along;
    bool is_held = false;
    for (std::size_t other = 0; other < wires.size() && !is_held; ++other) {
      for (std::size_t leg = 0; other != index && leg < wires[other].legs.size(); ++leg) {
        if (norm(cross(along, wires[other].legs[leg].along)) < kLeastSine) continue;
        const auto [other_from, other_to] = wires[other].drawn_line(leg);
        const double apart_mm = norm(kernel::shortest_way(from, to, other_from, other_to));
        if (apart_mm > 2 * (wires[index].radius_mm + wires[other].radius_mm)) continue;
        is_held = is_held || leg == mains[other];
        rides[index] = !is_held;
      }
    }
  }
  return rides;
}

// Marks decide; then where the most wires can cross; then where the most bent steel stays; then the lowest.
std::optional<double> sheet_height_mm(std::span<const LaidWire> wires, double depth_mm) {
  std::set<std::int64_t> heights_mm;
  for (const LaidWire& wire : wires) {
    for (std::size_t leg = 0; leg < wire.legs.size(); ++leg) {
      if (is_level(wire.legs[leg])) heights_mm.insert(kernel::nearest_integer(wire.drawn_starts[leg].z));
    }
  }
  std::optional<double> best_mm;
  std::array<double, 3> best_merit{};
  for (const std::int64_t whole_mm : heights_mm) {
    const auto height_mm = static_cast<double>(whole_mm);
    std::array<double, 3> merit{};
    std::array<double, 2> lengths_mm{};
    for (const LaidWire& wire : wires) {
      const std::optional<std::size_t> index = leg_in_plane(wire, height_mm, depth_mm);
      if (!index) continue;
      const WireLeg& leg = wire.legs[*index];
      const double length_mm = std::round(leg.length.mm);
      lengths_mm[std::abs(leg.along.x) > std::abs(leg.along.y) ? 0 : 1] += length_mm;
      if (index == wire.marked_leg && wire.is_bent()) ++merit[0];
      if (wire.is_bent()) merit[2] += length_mm;
    }
    merit[1] = lengths_mm[0] * lengths_mm[1];
    if (best_mm && merit <= best_merit) continue;
    best_mm = height_mm;
    best_merit = merit;
  }
  return best_mm;
}

}  // namespace steelpost::postproc::unrolling
