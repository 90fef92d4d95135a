#include "kernel/motion/profile_cursor.hpp"

#include "kernel/math/invariant.hpp"

namespace steelpost::kernel {

void ProfileCursor::start(const Profile& profile, double length) {
  const double cruise = profile.cruise_speed(length);
  const double jerk_in = ramp_jerk(profile.in, cruise - profile.start_speed);
  const double jerk_out = ramp_jerk(profile.out, profile.end_speed - cruise);
  const auto segment = [](std::uint32_t ticks, double jerk) { return Segment{static_cast<double>(ticks), jerk}; };
  segments_ = {segment(profile.in.jerk_ticks, jerk_in),   segment(profile.in.steady_ticks, 0),
               segment(profile.in.jerk_ticks, -jerk_in),  segment(profile.cruise_ticks, 0),
               segment(profile.out.jerk_ticks, jerk_out), segment(profile.out.steady_ticks, 0),
               segment(profile.out.jerk_ticks, -jerk_out)};
  start_speed_ = profile.start_speed;
  rewind();
}

void ProfileCursor::rewind() {
  index_ = 0;
  segment_start_ = 0;
  segment_end_ = segments_[0].ticks;
  travelled_ = 0;
  speed_ = start_speed_;
  half_acceleration_ = 0;
  sixth_jerk_ = segments_[0].jerk / 6;
}

void ProfileCursor::enter_next_segment() {
  const auto [t, jerk] = segments_[index_];
  travelled_ += t * (speed_ + t * (half_acceleration_ + t * sixth_jerk_));
  speed_ += t * (2 * half_acceleration_ + t * jerk / 2);
  half_acceleration_ += t * jerk / 2;
  ++index_;
  invariant(index_ < segments_.size());
  // A ramp ends without acceleration. Rounding must not leave any for a long cruise to multiply.
  if (index_ == 3) half_acceleration_ = 0;
  segment_start_ = segment_end_;
  segment_end_ += segments_[index_].ticks;
  sixth_jerk_ = segments_[index_].jerk / 6;
}

}  // namespace steelpost::kernel
