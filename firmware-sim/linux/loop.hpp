#pragma once

#include <iosfwd>
#include <string>

#include "firmware-sim/linux/io.hpp"
#include "kernel/link/node.hpp"

namespace steelpost::firmware {

// How long after its time each tick began.
class Lateness {
 public:
  void add(std::int64_t late_us);
  void print(std::ostream& stream) const;

 private:
  static constexpr std::size_t kMostUs = 10'000;

  [[nodiscard]] std::size_t quantile_us(double share) const;

  std::array<std::uint64_t, kMostUs + 1> counts_{};
  std::uint64_t ticks_ = 0;
  std::int64_t sum_us_ = 0;
  std::int64_t largest_us_ = 0;
};

struct LoopSettings {
  std::uint32_t tick_us = 1000;
  // A tick that is later than this, while the drives are on, is a fault.
  std::int64_t deadline_us = 0;
  std::uint64_t most_ticks = ~std::uint64_t{0};
};

// Puts the calling thread under SCHED_FIFO and locks the process in memory. Returns what it lacks for that, and how to
// get it; nothing where it has both.
std::string become_real_time();

// Ticks until `stopping`, and leaves the outputs safe.
void run_loop(kernel::link::Node& node, Io& io, const LoopSettings& settings, const std::atomic<bool>& stopping,
              Lateness& lateness);

}  // namespace steelpost::firmware
