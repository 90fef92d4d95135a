#include "kernel/bar/chain.hpp"

namespace steelpost::kernel {
namespace {

BarPose past_bend(const Link& link) {
  const BarPose& pose = link.pose;
  if (link.leg.pitch.mm == 0) {
    const SineCosine turn = sine_cosine(link.leg.bend);
    const double side_mm = link.leg.bend.deg > 0 ? link.leg.radius.mm : -link.leg.radius.mm;
    return {pose.origin + (pose.x * turn.sine + pose.z * (1 - turn.cosine)) * side_mm,
            pose.x * turn.cosine + pose.z * turn.sine, pose.y, pose.z * turn.cosine - pose.x * turn.sine};
  }
  const Curve spiral = link.arc();
  const Vector axis = spiral.axis();
  const SineCosine turn = sine_cosine(link.leg.bend.magnitude());
  return {spiral.at(link.arc_mm), turned(pose.x, axis, turn), turned(pose.y, axis, turn), turned(pose.z, axis, turn)};
}

// No point of a leg's arc is farther than this from the arc's start.
double span_mm(const Link& link) {
  return std::min(link.arc_mm,
                  2 * link.leg.radius.mm + std::abs(link.leg.rise_mm()) * link.leg.bend.magnitude().radians());
}

double swing_mm(Chain chain, std::size_t index) {
  const Vector station = chain[index].pose.origin;
  double farthest_mm = norm(station);
  for (const Link& earlier : chain.first(index)) {
    farthest_mm = std::max(farthest_mm, norm(earlier.pose.origin - station) + span_mm(earlier));
  }
  return farthest_mm + (chain[index].leg.rolled ? span_mm(chain[index]) : chain[index].arc_mm);
}

}  // namespace

BarPose BarPose::twisted(Angle twist) const {
  if (twist.deg == 0) return *this;
  const SineCosine turn = sine_cosine(twist);
  return {origin, x, y * turn.cosine + z * turn.sine, z * turn.cosine - y * turn.sine};
}

Curve Link::straight() const {
  return {.start = pose.origin - pose.x * leg.straight.mm,
          .along = pose.x,
          .length_mm = leg.straight.mm,
          .lead_mm = leg.straight.mm - along_mm};
}

Curve Link::arc() const {
  return {pose.origin, pose.x, pose.z * (leg.bend.deg > 0 ? 1 : -1), leg.radius.mm, leg.rise_mm(), arc_mm, -along_mm};
}

void lay_out(std::span<const BarLeg> legs, std::span<const BendLoad> loads, bool from_last_leg, Chain chain) {
  const std::size_t bends = legs.size() - 1;
  BarPose pose;
  double along_mm = 0;
  bool plane = true;
  for (std::size_t index = 0; index <= bends; ++index) {
    const std::size_t bend = from_last_leg && index < bends ? bends - 1 - index : index;
    const BarLeg& straight = legs[from_last_leg ? bends - index : index];
    Link& link = chain[index];
    link.leg = legs[bend];
    link.leg.straight = straight.straight;
    link.leg.segment = straight.segment;
    link.leg.twist = straight.twist;
    link.load = loads[bend];
    link.swept = link.blocked = 0;
    pose.origin = pose.origin + pose.x * link.leg.straight.mm;
    link.pose = pose.twisted(link.leg.twist);
    link.along_mm = along_mm + link.leg.straight.mm;
    link.arc_mm = link.leg.arc().mm;
    link.plane = plane = plane && link.leg.twist.deg == 0 && link.leg.pitch.mm == 0;
    if (index == bends) break;
    link.swing_mm = swing_mm(chain, index);
    along_mm = link.along_mm + link.arc_mm;
    pose = past_bend(link);
  }
}

}  // namespace steelpost::kernel
