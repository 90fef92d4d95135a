#pragma once

#include "kernel/motion/profile.hpp"

namespace steelpost::kernel {

// Evaluates a profile at times that never go back. Each value comes from its segment's start, so no error adds up
// from tick to tick.
class ProfileCursor {
 public:
  void start(const Profile& profile, double length);
  // Lets time begin again.
  void rewind();

  // `time` is in ticks from the start, and below the profile's duration.
  double travelled_at(double time) {
    while (time > segment_end_) enter_next_segment();
    const double t = time - segment_start_;
    return travelled_ + t * (speed_ + t * (half_acceleration_ + t * sixth_jerk_));
  }

 private:
  struct Segment {
    double ticks;
    double jerk;
  };

  void enter_next_segment();

  std::array<Segment, 7> segments_{};
  double start_speed_ = 0;
  std::size_t index_ = 0;
  double segment_start_ = 0;
  double segment_end_ = 0;
  double travelled_ = 0;
  double speed_ = 0;
  double half_acceleration_ = 0;
  double sixth_jerk_ = 0;
};

}  // namespace steelpost::kernel
