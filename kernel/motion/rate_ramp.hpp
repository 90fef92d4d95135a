#pragma once

#include <span>

#include "kernel/motion/axis.hpp"

namespace steelpost::kernel {

// The rate at which job time passes, from 0 (held) to `full()`. It follows its target with a slope that changes by
// one a tick, which keeps every axis within the shares that plans leave for it. Integers make it land exactly.
class RateRamp {
 public:
  explicit RateRamp(std::span<const MotionLimits> axes);

  [[nodiscard]] std::int64_t full() const { return full_; }
  [[nodiscard]] std::int64_t rate() const { return rate_; }
  [[nodiscard]] bool stopped() const { return rate_ == 0 && slope_ == 0; }

  void follow(std::int64_t target) {
    if (rate_ != target || slope_ != 0) step_towards(target);
  }
  // Only while no axis moves.
  void jump_to(std::int64_t target) {
    rate_ = target;
    slope_ = 0;
  }

 private:
  void step_towards(std::int64_t target);

  std::int64_t full_ = 100;
  std::int64_t steepest_ = 1;
  std::int64_t rate_ = 0;
  std::int64_t slope_ = 0;
};

}  // namespace steelpost::kernel
