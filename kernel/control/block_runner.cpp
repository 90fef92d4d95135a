#include "kernel/control/block_runner.hpp"

#include <bit>

#include "kernel/job/job_generated.h"

namespace steelpost::kernel {
namespace {

using fb::Opcode;

// Bounds a tick's work. A lane with more instant instructions in a row goes on in the next tick.
constexpr int kMostInstructionsPerTick = 32;
// How much later than planned a paused action may come back.
constexpr std::uint32_t kMostRelightUs = 3'000'000;

}  // namespace

bool BlockRunner::begin(const Block& block) {
  if (!starts_from(block, job_positions(), outputs_.values())) return false;
  block_ = &block;
  for (std::size_t index = 0; index < block.lane_count; ++index) {
    lanes_[index].next = block.lanes[index].begin;
    lanes_[index].end = block.lanes[index].end;
  }
  return true;
}

void BlockRunner::abandon() {
  glide_percent_ = kNoGlide;
  block_ = nullptr;
  for (Lane& lane : lanes_) {
    lane.moving = false;
    lane.waited_ticks = 0;
    lane.end_speed = 0;
    lane.stepped_operation = kNoOperation;
  }
  scaled_moves_ = 0;
  resume_ticks_ = 0;
  inputs_needed_ = 0;
  paused_ = false;
  awaits_grant_ = false;
  fault_ = {};
  restart_ = Restart::none;
  lanes_to_return_ = 0;
}

void BlockRunner::zero_endless_axes() {
  for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
    origins_[axis] = spec_.axes[axis].endless ? setpoints_[axis] : 0;
  }
}

Positions BlockRunner::job_positions() const {
  Positions positions{};
  for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) positions[axis] = setpoints_[axis] - origins_[axis];
  return positions;
}

Fault BlockRunner::step(Permit permit) {
  glide_percent_ = kNoGlide;
  ended_step_ = false;
  inputs_needed_ = 0;
  if (restart_ != Restart::none || outputs_.gone_out() != 0) return restart();
  if (paused_ || resume_ticks_ != 0) {
    if (permit.rate_percent != 0 ? resuming() : paused_) return fault_;
    resume_ticks_ = 0;
  }
  const std::int64_t target = permit.rate_percent * one_percent_;
  const std::int64_t rate_before = ramp_.rate();
  if (scaled_moves_ != 0) {
    ramp_.follow(target);
  } else {
    ramp_.jump_to(target);
  }

  awaits_grant_ = false;
  std::size_t at_meet = 0;
  std::size_t at_end = 0;
  for (Lane& lane : lanes()) {
    const Progress progress = lane.moving ? Progress::tick_spent : run_lane(lane, permit);
    if (lane.moving) advance_move(lane);
    at_meet += progress == Progress::at_meet ? 1 : 0;
    at_end += progress == Progress::at_end ? 1 : 0;
  }

  if (permit.rate_percent == 0) {
    paused_ = quiet();
    if (paused_) outputs_.pause();
  } else if (at_meet == block_->lane_count) {
    for (Lane& lane : lanes()) ++lane.next;
  } else if (at_end == block_->lane_count) {
    block_ = nullptr;
  } else if (rate_before == target && ramp_.rate() == target) {
    allow_glide(permit.rate_percent);
  }
  return fault_;
}

// Only where the next `step` at this rate would change nothing but the lane's clock and its axes.
void BlockRunner::allow_glide(std::uint32_t rate_percent) {
  const Lane& lane = lanes_[0];
  if (block_->lane_count != 1 || !lane.moving || lane.probing || inputs_needed_ != lane.inputs_needed) return;
  if (fault_ || ended_step_ || awaits_grant_) return;
  glide_percent_ = rate_percent;
  glide_step_ = clock_step(lane);
}

bool BlockRunner::resuming() {
  if (paused_) {
    resume_ticks_ = outputs_.resume() + 1;
    unlit_ticks_ = 0;
  }
  paused_ = false;
  if (resume_ticks_ > 1 || outputs_.unlit() == 0) return --resume_ticks_ != 0;
  if (++unlit_ticks_ * spec_.tick_us > kMostRelightUs) {
    fault_ = {FaultKind::wait_timed_out, static_cast<std::uint8_t>(std::countr_zero(outputs_.unlit()))};
  }
  return true;
}

bool BlockRunner::quiet() const {
  if (scaled_moves_ != 0 && !ramp_.stopped()) return false;
  for (const Lane& lane : std::span(lanes_).first(block_->lane_count)) {
    if (lane.next != lane.end && lane.next->committed() && lane.next->opcode() != Opcode::meet) return false;
  }
  return true;
}

BlockRunner::Progress BlockRunner::run_lane(Lane& lane, Permit permit) {
  for (int count = 0; count < kMostInstructionsPerTick; ++count) {
    if (lane.next == lane.end) return Progress::at_end;
    if (permit.rate_percent == 0 && !lane.next->committed()) return Progress::tick_spent;
    if (permit.single_step && ends_step(lane)) return Progress::tick_spent;
    if (const Progress progress = execute(lane); progress != Progress::goes_on) return progress;
    ++lane.next;
  }
  return Progress::tick_spent;
}

bool BlockRunner::ends_step(Lane& lane) {
  const fb::Instruction& instruction = *lane.next;
  const std::uint32_t operation = instruction.operation();
  if (instruction.committed() || operation == kNoOperation || operation == lane.stepped_operation) return false;
  lane.stepped_operation = operation;
  ended_step_ = true;
  return true;
}

BlockRunner::Progress BlockRunner::execute(Lane& lane) {
  const fb::Instruction& instruction = *lane.next;
  switch (instruction.opcode()) {
    case Opcode::wait: return wait(lane);
    case Opcode::dwell:
      if (lane.waited_ticks++ < instruction.ticks()) return Progress::tick_spent;
      lane.waited_ticks = 0;
      return Progress::goes_on;
    case Opcode::set:
      status_.operation = instruction.operation();
      if (spec_.outputs[instruction.subject()].kind == OutputKind::paused_action) restarts_ = 0;
      outputs_.set(instruction.subject(), instruction.value());
      return Progress::goes_on;
    case Opcode::meet: return Progress::at_meet;
    case Opcode::zero: origins_[instruction.subject()] = setpoints_[instruction.subject()]; return Progress::goes_on;
    case Opcode::piece_started:
      if (status_.pieces_started >= status_.pieces_granted) {
        awaits_grant_ = true;
        return Progress::tick_spent;
      }
      ++status_.pieces_started;
      status_.last_piece_started = static_cast<std::uint32_t>(instruction.value());
      return Progress::goes_on;
    case Opcode::piece_done:
      ++status_.pieces_done;
      status_.last_piece_done = static_cast<std::uint32_t>(instruction.value());
      return Progress::goes_on;
    case Opcode::gauge:
      gauges_[instruction.subject()] = status_.probed_position - std::int64_t{instruction.value()} * 1000;
      gauges_read_ |= 1U << instruction.subject();
      return Progress::goes_on;
    default:
      lane.clock = 0;
      if (instruction.opcode() == Opcode::trim) {
        start_trim(lane);
      } else {
        start_move(lane);
      }
      lane.moving = true;
      scaled_moves_ += lane.scaled ? 1 : 0;
      return Progress::tick_spent;
  }
}

BlockRunner::Progress BlockRunner::wait(Lane& lane) {
  const std::size_t input = lane.next->subject();
  if ((outputs_.trusted_inputs() & signal_bit(input)) != 0) {
    lane.waited_ticks = 0;
    return Progress::goes_on;
  }
  if (++lane.waited_ticks > static_cast<std::uint32_t>(lane.next->value())) {
    fault_ = {outputs_.stuck(input) ? FaultKind::sensor_stuck : FaultKind::wait_timed_out,
              static_cast<std::uint8_t>(input)};
  }
  return Progress::tick_spent;
}

void BlockRunner::start_move(Lane& lane) {
  const Profile profile = block_->load_move(*lane.next, job_positions(), lane.end_speed, lane.path);
  lane.path.shift(origins_);
  begin_path(lane, profile);
}

void BlockRunner::start_trim(Lane& lane) {
  const auto axis = static_cast<std::size_t>(std::countr_zero(lane.next->subject()));
  const auto shares = block_->targets.subspan(block_->moves[lane.next->value()].first_target(), kGauges);
  double wanted = 0;
  bool is_known = true;
  for (std::size_t gauge = 0; gauge < kGauges; ++gauge) {
    wanted += to_units(shares[gauge]) * static_cast<double>(gauges_[gauge]);
    is_known = is_known && (shares[gauge] == 0 || ((gauges_read_ >> gauge) & 1U) != 0);
  }
  std::int64_t distance = 0;
  if (is_known && std::abs(wanted) <= static_cast<double>(spec_.axes[axis].trim)) {
    distance = nearest_integer(wanted) - origins_[axis];
  } else {
    fault_ = {FaultKind::bad_gauge, static_cast<std::uint8_t>(axis)};
  }
  origins_[axis] += distance;
  begin_path(lane, block_->load_trim(*lane.next, setpoints_, distance, lane.path));
}

void BlockRunner::begin_path(Lane& lane, const Profile& profile) {
  const fb::Instruction& instruction = *lane.next;
  lane.cursor.start(profile, lane.path.length());
  lane.duration = instruction.ticks() * ramp_.full();
  lane.end_speed = profile.end_speed;
  lane.scaled = !instruction.committed();
  lane.probing = instruction.opcode() == Opcode::probe;
  lane.inputs_needed = spec_.inputs_needed_to_move(instruction.subject());
  status_.operation = instruction.operation();
}

void BlockRunner::advance_move(Lane& lane) {
  inputs_needed_ |= lane.inputs_needed;
  if (lane.probing) watch_probe(lane);
  lane.clock += clock_step(lane);
  if (lane.clock >= lane.duration) {
    lane.path.place_at_end(setpoints_);
    if (lane.probing) fault_ = {FaultKind::probe_missed, block_->moves[lane.next->value()].probe_input()};
    ++lane.next;
    if (lane.end_speed == 0) {
      lane.moving = false;
      scaled_moves_ -= lane.scaled ? 1 : 0;
      return;
    }
    // The contour runs on, with the job time that this tick has left over.
    lane.clock -= lane.duration;
    start_move(lane);
  }
  place(lane);
}

// A probe has a sprung tip, so its move runs to the end. Contact from the very start is as wrong as none.
void BlockRunner::watch_probe(Lane& lane) {
  const std::uint8_t input = block_->moves[lane.next->value()].probe_input();
  if ((outputs_.trusted_inputs() & signal_bit(input)) == 0) return;
  if (lane.clock == 0) fault_ = {FaultKind::probe_missed, input};
  const auto axis = static_cast<std::size_t>(std::countr_zero(lane.path.axes()));
  status_.probed_position = setpoints_[axis] - origins_[axis];
  lane.probing = false;
}

}  // namespace steelpost::kernel
