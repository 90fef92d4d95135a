#include <bit>

#include "kernel/control/block_runner.hpp"
#include "kernel/job/job_generated.h"

// A paused action that goes out by itself, as an arc does, leaves a gap in its work. The runner turns it off, stops on
// the path, returns to just before the place, and then goes on as after a hold.
namespace steelpost::kernel {
namespace {

constexpr std::uint8_t kMostRestarts = 3;
// Covers the time that a sensor takes to tell, and the axes' lag.
constexpr std::int64_t kOverlapUs = 20'000;

}  // namespace

Fault BlockRunner::restart() {
  if (restart_ == Restart::none) {
    note_loss();
  } else if (restart_ == Restart::stopping) {
    stop_after_loss();
  } else {
    go_back();
  }
  return fault_;
}

void BlockRunner::note_loss() {
  if (++restarts_ > kMostRestarts) {
    fault_ = {FaultKind::tool_went_out, static_cast<std::uint8_t>(std::countr_zero(outputs_.gone_out()))};
    return;
  }
  outputs_.pause();
  resume_ticks_ = 0;
  for (std::size_t index = 0; index < block_->lane_count; ++index) {
    Lane& lane = lanes_[index];
    // A pierce begins again.
    if (dwells(lane)) lane.waited_ticks = 0;
    if (!lane.moving || !lane.scaled) continue;
    Lane& lost = lost_lanes_[index];
    lost = lane;
    lost.clock = std::max<std::int64_t>(0, lane.clock - kOverlapUs / spec_.tick_us * ramp_.full());
    lost.cursor.rewind();
    lanes_to_return_ |= 1U << index;
  }
  restart_ = Restart::stopping;
  stop_after_loss();
}

bool BlockRunner::dwells(const Lane& lane) { return lane.next != lane.end && lane.next->opcode() == fb::Opcode::dwell; }

void BlockRunner::stop_after_loss() {
  ramp_.follow(0);
  bool at_rest = scaled_moves_ == 0 || ramp_.stopped();
  for (Lane& lane : lanes()) {
    // Strokes that have begun run to their end.
    const bool strikes = lane.next != lane.end && lane.next->committed() && lane.next->opcode() != fb::Opcode::meet;
    if (strikes && !dwells(lane)) {
      at_rest = false;
      if (!lane.moving) run_lane(lane, {.rate_percent = 0});
    }
    if (lane.moving) advance_move(lane);
  }
  if (!at_rest) return;
  ramp_.jump_to(0);
  restart_ = Restart::returning;
  return_ticks_ = 0;
}

// One lane at a time, in a straight line. The way is as short as a stop from cutting speed.
void BlockRunner::go_back() {
  if (lanes_to_return_ == 0) {
    restart_ = Restart::none;
    paused_ = true;
    return;
  }
  const auto index = static_cast<std::size_t>(std::countr_zero(lanes_to_return_));
  Lane& lane = lanes_[index];
  Lane& lost = lost_lanes_[index];
  inputs_needed_ = lost.inputs_needed;
  if (return_ticks_ == 0) return plan_return(lane, lost);
  if (++lane.clock < return_ticks_)
    return lane.path.place(lane.cursor.travelled_at(static_cast<double>(lane.clock)), setpoints_);
  lane.path.place_at_end(setpoints_);
  scaled_moves_ += lane.moving ? 0 : 1;
  lane = lost;
  lanes_to_return_ &= lanes_to_return_ - 1;
  return_ticks_ = 0;
}

void BlockRunner::plan_return(Lane& lane, Lane& lost) {
  Positions targets{};
  lost.path.place(lost.cursor.travelled_at(static_cast<double>(lost.clock) * ticks_per_unit_), targets);
  std::size_t count = 0;
  for (unsigned rest = lost.path.axes(); rest != 0; rest &= rest - 1) {
    targets[count++] = targets[static_cast<std::size_t>(std::countr_zero(rest))];
  }
  lane.path.set_line(setpoints_, lost.path.axes(), targets);
  lane.clock = 0;
  return_ticks_ = 1;
  if (!lane.path.sound()) return;
  const std::optional<Profile> profile = plan_rest_to_rest(lane.path.length(), lane.path.planned_limits(spec_.limits));
  if (!profile) {
    fault_ = {FaultKind::wrong_start_state};
    return;
  }
  lane.cursor.start(*profile, lane.path.length());
  return_ticks_ = profile->ticks();
}

}  // namespace steelpost::kernel
