#include "firmware-sim/linux/loop.hpp"

#include <pthread.h>
#include <sys/mman.h>
#include <sys/prctl.h>

#include <algorithm>
#include <ctime>
#include <iomanip>
#include <numeric>
#include <ostream>

namespace steelpost::firmware {
namespace {

constexpr int kPriority = 80;
constexpr std::int64_t kNsPerSecond = 1'000'000'000;

std::int64_t now_ns() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * kNsPerSecond + now.tv_nsec;
}

void sleep_until(std::int64_t time_ns) {
  const timespec time{static_cast<time_t>(time_ns / kNsPerSecond), static_cast<long>(time_ns % kNsPerSecond)};
  while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, nullptr) == EINTR) {
  }
}

}  // namespace

void Lateness::add(std::int64_t late_us) {
  ++counts_[static_cast<std::size_t>(std::clamp<std::int64_t>(late_us, 0, kMostUs))];
  ++ticks_;
  sum_us_ += late_us;
  largest_us_ = std::max(largest_us_, late_us);
}

std::size_t Lateness::quantile_us(double share) const {
  std::size_t late_us = 0;
  for (std::uint64_t seen = counts_[0]; static_cast<double>(seen) < share * static_cast<double>(ticks_);) {
    seen += counts_[++late_us];
  }
  return late_us;
}

void Lateness::print(std::ostream& stream) const {
  if (ticks_ == 0) return;
  stream << "Lateness of " << ticks_ << " ticks, in microseconds: mean " << sum_us_ / static_cast<std::int64_t>(ticks_)
         << ", median " << quantile_us(0.5) << ", 99 % " << quantile_us(0.99) << ", 99.9 % " << quantile_us(0.999)
         << ", largest " << largest_us_ << "\n";
  constexpr std::array<std::size_t, 12> kEdgesUs{0, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, kMostUs, kMostUs + 1};
  for (std::size_t row = 0; row + 1 < kEdgesUs.size(); ++row) {
    const std::uint64_t count = std::reduce(counts_.data() + kEdgesUs[row], counts_.data() + kEdgesUs[row + 1]);
    stream << "  from " << std::setw(5) << kEdgesUs[row] << std::setw(12) << count << ' '
           << std::string(static_cast<std::size_t>((40 * count + ticks_ - 1) / ticks_), '#') << '\n';
  }
}

std::string become_real_time() {
  // Without the rights, a sleep would else be allowed to last 50 microseconds longer.
  prctl(PR_SET_TIMERSLACK, 1UL);
  const sched_param priority{kPriority};
  const bool runs_first = pthread_setschedparam(pthread_self(), SCHED_FIFO, &priority) == 0;
  const bool is_locked = mlockall(MCL_CURRENT | MCL_FUTURE) == 0;
  if (runs_first && is_locked) return "";
  const std::string lacking = runs_first  ? "its memory is not locked"
                              : is_locked ? "it has no SCHED_FIFO priority"
                                          : "it has no SCHED_FIFO priority, and its memory is not locked";
  return "The loop is not real-time: " + lacking +
         ".\nRun \"sudo setcap cap_sys_nice,cap_ipc_lock+ep\" on this program, or give its service LimitRTPRIO=80 and "
         "LimitMEMLOCK=infinity.\n";
}

void run_loop(kernel::link::Node& node, Io& io, const LoopSettings& settings, const std::atomic<bool>& stopping,
              Lateness& lateness) {
  const std::int64_t tick_ns = std::int64_t{settings.tick_us} * 1000;
  std::int64_t due_ns = now_ns();
  bool drives_on = false;
  for (std::uint64_t tick = 0; tick < settings.most_ticks && !stopping; ++tick) {
    due_ns += tick_ns;
    sleep_until(due_ns);
    const std::int64_t late_ns = now_ns() - due_ns;
    lateness.add(late_ns / 1000);
    // Lost ticks are not made up for: a burst of them would move the axes faster than they can go.
    if (late_ns > tick_ns) due_ns += late_ns;

    kernel::Inputs inputs = io.read();
    if (drives_on && late_ns / 1000 > settings.deadline_us) inputs.board_fault = kernel::FaultKind::missed_deadline;
    const kernel::Outputs& outputs = node.tick(inputs);
    io.write(outputs);
    drives_on = outputs.drives_on;
  }
  kernel::Inputs last = io.read();
  last.board_fault = kernel::FaultKind::aborted_by_command;
  io.write(node.tick(last));
}

}  // namespace steelpost::firmware
