#include "kernel/motion/path.hpp"

#include <bit>

namespace steelpost::kernel {
namespace {

constexpr double kMostRadiusMismatch = 16;
constexpr double kLeastRadius = 1000;

Point counts_between(std::int64_t from_x, std::int64_t from_y, std::int64_t to_x, std::int64_t to_y) {
  return {static_cast<double>(to_x - from_x), static_cast<double>(to_y - from_y)};
}

}  // namespace

void Path::set_members(const Positions& from, AxisMask axes, std::span<const std::int64_t> targets) {
  mask_ = axes;
  count_ = 0;
  for (unsigned rest = axes; rest != 0; rest &= rest - 1, ++count_) {
    const auto axis = static_cast<std::size_t>(std::countr_zero(rest));
    members_[count_] = {from[axis], targets[count_], static_cast<double>(targets[count_] - from[axis]), axis};
  }
}

void Path::set_line(const Positions& from, AxisMask axes, std::span<const std::int64_t> targets) {
  set_members(from, axes, targets);
  is_arc_ = false;
  double square = 0;
  for (const Member& member : std::span(members_).first(count_)) square += member.direction * member.direction;
  length_ = std::sqrt(square);
  if (length_ == 0) return;
  for (Member& member : std::span(members_).first(count_)) member.direction /= length_;
}

void Path::set_arc(const Positions& from, AxisMask axes, std::span<const std::int64_t> targets, bool anticlockwise) {
  set_members(from, axes, targets);
  is_arc_ = true;
  spoke_ = counts_between(targets[2], targets[3], members_[0].start, members_[1].start);
  const Point end_spoke = counts_between(targets[2], targets[3], targets[0], targets[1]);
  radius_ = norm(spoke_);
  radius_growth_ = radius_ > 0 ? norm(end_spoke) / radius_ - 1 : 0;
  sweep_ = angle_between(spoke_, end_spoke);
  if (anticlockwise && sweep_.deg < 0) sweep_.deg += 360;
  if (!anticlockwise && sweep_.deg > 0) sweep_.deg -= 360;
  length_ = radius_ * sweep_.magnitude().radians();
}

bool Path::sound() const {
  if (!is_arc_) return length_ > 0;
  return radius_ >= kLeastRadius && length_ >= kLeastRadius &&
         std::abs(radius_growth_) * radius_ <= kMostRadiusMismatch;
}

void Path::shift(const Positions& by) {
  for (Member& member : std::span(members_).first(count_)) {
    member.start += by[member.axis];
    member.target += by[member.axis];
  }
}

void Path::place(double travelled, Positions& positions) const {
  // Apart, so that a line need not save the registers that an arc's calls would spoil.
  const auto on_arc = [](const Path& arc, double along, Positions& into) __attribute__((noinline)) {
    const double share = along / arc.length_;
    const Point offset = turned(arc.spoke_, arc.sweep_ * share) * (1 + arc.radius_growth_ * share) - arc.spoke_;
    into[arc.members_[0].axis] = arc.members_[0].start + nearest_integer(offset.x);
    into[arc.members_[1].axis] = arc.members_[1].start + nearest_integer(offset.y);
  };
  if (is_arc_) return on_arc(*this, travelled, positions);
  for (const Member& member : std::span(members_).first(count_)) {
    positions[member.axis] = member.start + nearest_integer(member.direction * travelled);
  }
}

void Path::place_at_end(Positions& positions) const {
  for (const Member& member : std::span(members_).first(count_)) positions[member.axis] = member.target;
}

void Path::extend(Positions& low, Positions& high) const {
  const auto include = [&](std::size_t axis, std::int64_t position) {
    low[axis] = std::min(low[axis], position);
    high[axis] = std::max(high[axis], position);
  };
  for (const Member& member : std::span(members_).first(count_)) include(member.axis, member.target);
  if (!is_arc_) return;
  for (const Point compass : {Point{1, 0}, Point{0, 1}, Point{-1, 0}, Point{0, -1}}) {
    double turn_deg = angle_between(spoke_, compass).deg * (sweep_.deg < 0 ? -1 : 1);
    if (turn_deg < 0) turn_deg += 360;
    if (turn_deg > sweep_.magnitude().deg) continue;
    const Point offset = compass * (radius_ + kMostRadiusMismatch) - spoke_;
    include(members_[0].axis, members_[0].start + nearest_integer(offset.x));
    include(members_[1].axis, members_[1].start + nearest_integer(offset.y));
  }
}

MotionLimits Path::weakest(const AxisLimits& limits) const {
  MotionLimits least{Box::kFar, Box::kFar, Box::kFar};
  for (const Member& member : std::span(members_).first(count_)) {
    const MotionLimits& axis = limits[member.axis];
    least = {std::min(least.speed, axis.speed), std::min(least.acceleration, axis.acceleration),
             std::min(least.jerk, axis.jerk)};
  }
  return least;
}

MotionLimits Path::planned_limits(const AxisLimits& limits) const {
  // Two counts a tick are kept back for rounding.
  constexpr double kSpeedReserve = 2;
  if (is_arc_) {
    // Along and across the path are at right angles: 0.8 and 0.6 of the acceleration, 0.7 and 0.7 of the jerk.
    // The jerk is j - v^3/r^2 along the path and 3 v a / r across it.
    const MotionLimits axis = weakest(limits);
    const double acceleration = axis.acceleration * share::kPlannedAcceleration;
    const double jerk = axis.jerk * share::kPlannedJerk;
    const double speed = std::min({0.99 * axis.speed - kSpeedReserve, std::sqrt(0.6 * acceleration * radius_),
                                   cube_root(0.2 * jerk * radius_ * radius_)});
    return {speed, std::min(0.8 * acceleration, 0.7 * jerk * radius_ / (3 * speed)), 0.5 * jerk};
  }
  MotionLimits path{Box::kFar, Box::kFar, Box::kFar};
  for (const Member& member : std::span(members_).first(count_)) {
    if (member.direction == 0) continue;
    const double stretch = 1 / std::abs(member.direction);
    const MotionLimits& axis = limits[member.axis];
    path = {std::min(path.speed, (axis.speed - kSpeedReserve) * stretch),
            std::min(path.acceleration, axis.acceleration * share::kPlannedAcceleration * stretch),
            std::min(path.jerk, axis.jerk * share::kPlannedJerk * stretch)};
  }
  return path;
}

Path::Bearing Path::bearing(double share) const {
  if (!is_arc_) return {{members_[0].direction, members_[1].direction}, {}};
  const Point outward = turned(spoke_, sweep_ * share) * (1 / radius_);
  const Point along = left_of(outward) * (sweep_.deg < 0 ? -1 : 1);
  return {along + outward * (radius_growth_ * radius_ / length_), outward * (-1 / radius_)};
}

double Path::junction_speed(const Path& next, const AxisLimits& limits) const {
  if (mask_ != next.mask_ || count_ != 2) return 0;
  const Bearing leaving = bearing(1);
  const Bearing entering = next.bearing(0);
  const double kink = distance(leaving.direction, entering.direction);
  constexpr double kCornerKink = 0.1;  // about 6 degrees
  if (kink > kCornerKink) return 0;
  // Within one tick the speed steps by v * kink and the acceleration by v^2 * bend. Both count as jerk.
  const double bend = distance(leaving.curvature, entering.curvature);
  const MotionLimits axis = weakest(limits);
  const double allowance = std::min(axis.jerk * share::kJunctionJerk, axis.acceleration * 0.03);
  const double divisor = kink + std::sqrt(kink * kink + 4 * bend * allowance);
  return divisor > 0 ? 2 * allowance / divisor : Box::kFar;
}

}  // namespace steelpost::kernel
