#pragma once

#include <span>

#include "kernel/motion/profile.hpp"

namespace steelpost::kernel {

// One line or arc of a contour.
struct Stretch {
  double length = 0;
  MotionLimits limits;
  double exit_speed = 0;  // in: the most that the junction after it allows; out: what is planned
  Profile profile;        // out
};

// Plans a contour from rest to rest, as fast through each junction as the stretches on both sides allow.
// False where a stretch would last longer than a move may.
[[nodiscard]] bool plan_contour(std::span<Stretch> stretches);

}  // namespace steelpost::kernel
