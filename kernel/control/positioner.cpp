#include "kernel/control/positioner.hpp"

#include <bit>
#include <new>

#include "kernel/job/job_generated.h"

namespace steelpost::kernel {
namespace {

constexpr double kHomingSpeedShare = 0.5;
constexpr double kJogSpeedShare = 0.1;
constexpr std::uint32_t kWaitGraceUs = 2'000'000;

}  // namespace

void Positioner::home() {
  goal_ = {spec_.home(), {}};
  stage_ = Stage::release;
  rank_ = top_rank_ = 0;
  for (const AxisSpec& axis : spec_.axes) top_rank_ = std::max(top_rank_, axis.homing_rank);
}

void Positioner::approach(const Block& block) {
  home();
  std::copy(block.start_positions.begin(), block.start_positions.end(), goal_.positions.begin());
  std::copy(block.start_outputs.begin(), block.start_outputs.end(), goal_.outputs.begin());
}

bool Positioner::jog(std::size_t axis, std::int64_t distance, const Positions& from) {
  if (axis >= spec_.axis_count) return false;
  const AxisSpec& travel = spec_.axes[axis];
  goal_.positions = from;
  const std::int64_t target = goal_.positions[axis] += distance;
  // A jog back towards the travel is allowed from outside it.
  const bool leaves = travel.endless ? std::abs(distance) > travel.most - travel.least
                                     : (distance < 0 ? target < travel.least : target > travel.most);
  if (leaves) return false;
  for (const SpacingSpec& spacing : std::span(spec_.spacings).first(spec_.spacing_count)) {
    const std::int64_t gap = goal_.positions[spacing.upper] - goal_.positions[spacing.lower];
    if (gap < spacing.gap && gap < from[spacing.upper] - from[spacing.lower]) return false;
  }
  stage_ = Stage::jog;
  return true;
}

const Block* Positioner::next(const Positions& positions, const OutputValues& outputs) {
  start_ = {positions, outputs};
  count_ = 0;
  switch (stage_) {
    case Stage::release:
      wait_for(inputs_of(InputKind::released));
      stage_ = Stage::home;
      break;
    case Stage::home:
      move_to(spec_.home(), axes_of_rank(rank_), kHomingSpeedShare);
      if (rank_ == top_rank_) {
        stage_ = Stage::settings;
      } else {
        ++rank_;
      }
      break;
    case Stage::settings:
      for (std::size_t output = 0; output < spec_.output_count; ++output) {
        if (outputs[output] != goal_.outputs[output])
          add({fb::Opcode::set, false, static_cast<std::uint16_t>(output), kNoOperation, goal_.outputs[output], 0});
      }
      wait_for(inputs_of(InputKind::settled));
      stage_ = Stage::outward;
      break;
    case Stage::outward:
      move_to(goal_.positions, axes_of_rank(rank_), kHomingSpeedShare);
      if (rank_-- == 0) stage_ = Stage::done;
      break;
    case Stage::jog:
      move_to(goal_.positions, static_cast<AxisMask>((1U << spec_.axis_count) - 1), kJogSpeedShare);
      stage_ = Stage::done;
      break;
    case Stage::done: break;
  }
  if (count_ == 0) return nullptr;
  const auto* code = reinterpret_cast<const fb::Instruction*>(instructions_.data());
  block_ = {.lanes = {LaneCode{code, code + count_}},
            .lane_count = 1,
            .moves = reinterpret_cast<const fb::Move*>(move_.data()),
            .targets = targets_,
            .start_positions = std::span(start_.positions).first(spec_.axis_count),
            .start_outputs = std::span(start_.outputs).first(spec_.output_count)};
  return &block_;
}

void Positioner::add(const fb::Instruction& instruction) {
  static_assert(sizeof(fb::Instruction) == kRecordBytes && sizeof(fb::Move) == kRecordBytes);
  new (&instructions_[kRecordBytes * count_++]) fb::Instruction(instruction);
}

void Positioner::wait_for(SignalMask inputs) {
  for (; inputs != 0; inputs &= inputs - 1) {
    const auto input = static_cast<std::uint16_t>(std::countr_zero(inputs));
    const std::uint32_t most_ticks = 2 * spec_.inputs[input].delay_ticks + kWaitGraceUs / spec_.tick_us;
    add({fb::Opcode::wait, false, input, kNoOperation, static_cast<std::int32_t>(most_ticks), 0});
  }
}

void Positioner::move_to(const Positions& goal, AxisMask axes, double speed_share) {
  AxisMask moving = 0;
  std::size_t count = 0;
  for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
    if ((axes & axis_bit(axis)) == 0 || goal[axis] == start_.positions[axis]) continue;
    moving |= axis_bit(axis);
    targets_[count++] = goal[axis];
  }
  if (moving == 0) return;
  Path path;
  path.set_line(start_.positions, moving, targets_);
  MotionLimits limits = path.planned_limits(spec_.limits);
  limits.speed *= speed_share;
  // An axis that stays short of its goal is noticed: a job starts only from the state that it names.
  const std::optional<Profile> profile = plan_rest_to_rest(path.length(), limits);
  if (!profile) return;
  const auto narrow = [](std::uint32_t ticks) { return static_cast<std::uint16_t>(ticks); };
  new (move_.data()) fb::Move(0, narrow(profile->in.jerk_ticks), narrow(profile->in.steady_ticks),
                              narrow(profile->out.jerk_ticks), narrow(profile->out.steady_ticks), 0, 0);
  wait_for(spec_.inputs_needed_to_move(moving));
  add({fb::Opcode::line, false, moving, kNoOperation, 0, profile->ticks()});
}

AxisMask Positioner::axes_of_rank(std::uint8_t rank) const {
  AxisMask axes = 0;
  for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
    if (!spec_.axes[axis].endless && spec_.axes[axis].homing_rank == rank) axes |= axis_bit(axis);
  }
  return axes;
}

SignalMask Positioner::inputs_of(InputKind kind) const {
  SignalMask inputs = 0;
  for (std::size_t input = 0; input < spec_.input_count; ++input) {
    if (spec_.inputs[input].kind == kind) inputs |= signal_bit(input);
  }
  return inputs;
}

}  // namespace steelpost::kernel
