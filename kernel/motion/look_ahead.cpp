#include "kernel/motion/look_ahead.hpp"

#include <algorithm>

namespace steelpost::kernel {
namespace {

// Whole ticks take a little more room than the exact ramp.
constexpr double kUsableLength = 0.9;
// After this many rounds of slowing down, a junction that does not fit becomes a stop, which always fits.
constexpr std::size_t kGentleRounds = 24;

void limit_to_reachable(std::span<Stretch> stretches) {
  for (std::size_t index = stretches.size() - 1; index > 0; --index) {
    const Stretch& next = stretches[index];
    double& speed = stretches[index - 1].exit_speed;
    speed = std::min(speed, reachable_speed(next.exit_speed, next.length * kUsableLength, next.limits));
  }
  double entry_speed = 0;
  for (Stretch& stretch : stretches) {
    stretch.exit_speed =
        std::min(stretch.exit_speed, reachable_speed(entry_speed, stretch.length * kUsableLength, stretch.limits));
    entry_speed = stretch.exit_speed;
  }
}

}  // namespace

bool plan_contour(std::span<Stretch> stretches) {
  if (stretches.empty()) return true;
  stretches.back().exit_speed = 0;
  for (std::size_t round = 0; round <= kGentleRounds + stretches.size(); ++round) {
    limit_to_reachable(stretches);
    const double slowing = round < kGentleRounds ? 0.8 : 0;
    bool all_fit = true;
    std::uint32_t entry_speed = 0;
    for (std::size_t index = 0; index < stretches.size(); ++index) {
      Stretch& stretch = stretches[index];
      const auto exit_speed = static_cast<std::uint32_t>(std::min(stretch.exit_speed, 4e9));
      if (const auto profile = plan_between(stretch.length, stretch.limits, entry_speed, exit_speed)) {
        stretch.profile = *profile;
      } else {
        if (entry_speed == 0 && exit_speed == 0) return false;
        all_fit = false;
        stretch.exit_speed *= slowing;
        if (index > 0) stretches[index - 1].exit_speed *= slowing;
      }
      entry_speed = exit_speed;
    }
    if (all_fit) return true;
  }
  return false;
}

}  // namespace steelpost::kernel
