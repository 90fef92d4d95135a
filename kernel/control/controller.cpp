#include "kernel/control/controller.hpp"

#include <bit>
#include <initializer_list>

namespace steelpost::kernel {
namespace {

// An axis at rest must be in position after this long. The wider limit of a moving axis would let one that stalls just
// short of its target spoil a piece.
constexpr std::uint32_t kInPositionUs = 60'000;

constexpr bool one_of(State state, std::initializer_list<State> states) {
  unsigned bits = 0;
  for (const State each : states) bits |= 1U << static_cast<unsigned>(each);
  return ((bits >> static_cast<unsigned>(state)) & 1U) != 0;
}

constexpr bool can_hold(State state) {
  return one_of(state, {State::execute, State::starting, State::suspending, State::suspended, State::unsuspending,
                        State::unholding});
}

constexpr std::uint64_t mix(std::uint64_t hash, std::uint64_t word) {
  return std::rotl((hash ^ word) * 0x9E3779B97F4A7C15ULL, 29);
}

}  // namespace

Controller::Controller(const MachineSpec& spec)
    : spec_(spec),
      bank_(spec, outputs_.signals),
      runner_(spec, outputs_.setpoints, bank_, status_),
      positioner_(spec),
      home_(spec.home()) {}

// What runs on every tick is inlined and unrolled: calls and counters would be a third of its instructions.
[[gnu::always_inline]] inline Fault Controller::work_and_watch(const Inputs& inputs) {
  if (inputs.emergency_stop) return {FaultKind::emergency_stop};
  if (inputs.board_fault != FaultKind::none) return {inputs.board_fault};
  if (outputs_.drives_on) {
    if (const Fault fault = check_following(inputs)) return fault;
  }
  if (work_ != Work::none) {
    if (const Fault fault = run()) return fault;
  }
  return bank_.supervise(runner_.inputs_needed());
}

const Outputs& Controller::tick(const Inputs& inputs, const Command& command) {
  bank_.observe(inputs.signals);
  if (status_.state != State::execute) [[unlikely]]
    follow_runner();
  if (command.kind != CommandKind::none && !obey(command, inputs)) ++status_.commands_refused;

  const bool counted = work_ == Work::job;
  if (const Fault fault = work_and_watch(inputs)) [[unlikely]]
    trip(fault);
  if (!outputs_.drives_on) outputs_.setpoints = inputs.positions;
  if (counted) trace();
  return outputs_;
}

bool Controller::obey(Command command, const Inputs& inputs) {
  const State state = status_.state;
  const auto enter = [this](bool allowed, State next) {
    if (allowed) status_.state = next;
    return allowed;
  };
  switch (command.kind) {
    case CommandKind::reset:
      // With the last run's number, the rest of its blocks would pass for this run's.
      if (!one_of(state, {State::stopped, State::complete}) ||
          (!blocks_.empty() && static_cast<std::uint32_t>(command.value) == status_.run)) {
        return false;
      }
      reset(inputs, static_cast<std::uint32_t>(command.value));
      return true;
    case CommandKind::start: return enter(state == State::idle && !status_.manual && start(), State::starting);
    case CommandKind::home:
      if (state != State::idle) return false;
      positioner_.home();
      work_ = Work::positioning;
      return enter(true, State::starting);
    case CommandKind::jog:
      if (state != State::idle || !status_.manual ||
          !positioner_.jog(command.axis, std::int64_t{command.value} * 1000, runner_.job_positions())) {
        return false;
      }
      work_ = Work::positioning;
      return enter(true, State::starting);
    case CommandKind::hold: return enter(can_hold(state), State::holding);
    case CommandKind::halt: return halt();
    case CommandKind::unhold:
      if (state == State::held) halting_ = false;
      return enter(state == State::held, State::unholding);
    case CommandKind::stop:
      return enter(!one_of(state, {State::stopped, State::stopping, State::clearing, State::aborting, State::aborted}),
                   State::stopping);
    case CommandKind::abort:
      if (one_of(state, {State::aborting, State::aborted})) return false;
      trip({FaultKind::aborted_by_command});
      return true;
    case CommandKind::clear:
      if (state != State::aborted || inputs.emergency_stop || inputs.board_fault != FaultKind::none) return false;
      status_.fault = {};
      return enter(true, State::clearing);
    default: return obey_setting(command);
  }
}

void Controller::adopt_settings(const OutputValues& values) {
  for (std::size_t output = 0; output < spec_.output_count; ++output) {
    if (spec_.outputs[output].kind == OutputKind::setting) bank_.set(output, values[output]);
  }
}

bool Controller::halt() {
  if (!can_hold(status_.state)) return false;
  halting_ = true;
  // A jog or a homing has no restart point to wait for.
  if (work_ == Work::positioning) status_.state = State::holding;
  return true;
}

bool Controller::obey_setting(Command command) {
  if (command.value < 0) return false;
  const auto value = static_cast<std::uint32_t>(command.value);
  switch (command.kind) {
    case CommandKind::set_override:
      if (value <= 100) status_.override_percent = static_cast<std::uint8_t>(value);
      return value <= 100;
    case CommandKind::grant: status_.pieces_granted = value; return true;
    case CommandKind::hold_after: hold_after_ = value; return true;
    case CommandKind::set_single_step: status_.single_step = value != 0; return true;
    case CommandKind::set_manual:
      if (work_ == Work::none) status_.manual = value != 0;
      return work_ == Work::none;
    default: return false;
  }
}

void Controller::reset(const Inputs& inputs, std::uint32_t run) {
  if (!outputs_.drives_on) outputs_.setpoints = inputs.positions;
  outputs_.drives_on = true;
  bank_.trust_settled_sensors();
  runner_.zero_endless_axes();
  hold_after_ = 0;
  trailed_ticks_ = {};
  status_ = {.state = State::resetting,
             .override_percent = status_.override_percent,
             .manual = status_.manual,
             .single_step = status_.single_step,
             .commands_refused = status_.commands_refused,
             .run = run};
}

// A job begins at home, unless its first block is one that the machine is taken to. A setting that the last job left,
// or a tool that is still on its way back, is seen to first.
bool Controller::start() {
  const bool is_approached = !blocks_.empty() && blocks_.front().run == status_.run && blocks_.front().needs_approach;
  if (!status_.at_home && !is_approached) return false;
  if (!is_approached && !bank_.all_at_rest()) positioner_.home();
  work_ = Work::job;
  return true;
}

// A state that ends in "ing" moves on once its work is done.
void Controller::follow_runner() {
  State& state = status_.state;
  if (work_ == Work::none && !blocks_.empty() && blocks_.front().run != status_.run) blocks_.pop();
  status_.at_home = false;
  switch (state) {
    case State::resetting:
    case State::idle:
      state = State::idle;
      status_.at_home = runner_.job_positions() == home_;
      break;
    case State::starting:
    case State::unholding:
    case State::unsuspending: state = State::execute; break;
    case State::holding: state = runner_.paused() ? State::held : state; break;
    case State::suspending: state = State::suspended; break;
    case State::suspended:
      if (runner_.running() ? !runner_.awaits_grant() : !blocks_.empty()) state = State::unsuspending;
      break;
    case State::completing: state = State::complete; break;
    case State::aborting: state = State::aborted; break;
    case State::clearing: state = State::stopped; break;
    case State::stopping:
      if (!runner_.paused()) break;
      end_work();
      state = State::stopped;
      break;
    default: break;
  }
}

[[gnu::always_inline]] inline Fault Controller::run() {
  if (hold_after_ != 0 && status_.pieces_done >= hold_after_ && can_hold(status_.state)) {
    hold_after_ = 0;
    status_.state = State::holding;
  }
  if (status_.state == State::execute && runner_.glide(status_.override_percent)) [[likely]]
    return {};
  const bool pausing = one_of(status_.state, {State::holding, State::held, State::stopping});
  if (!runner_.running()) {
    if (pausing) return {};
    const Fault fault = begin_block();
    // Planning a move of its own is work enough for one tick.
    if (fault || !in_queued_block_) return fault;
  }
  const Fault fault = runner_.step({pausing ? 0U : status_.override_percent, status_.single_step});
  if (runner_.ended_step()) status_.state = State::holding;
  if (runner_.awaits_grant()) lack_work();
  if (!runner_.running()) end_block();
  return fault;
}

Fault Controller::begin_block() {
  if (positioner_.active()) {
    const Block* block = positioner_.next(runner_.job_positions(), outputs_.signals);
    return block == nullptr || runner_.begin(*block) ? Fault{} : Fault{FaultKind::wrong_start_state};
  }
  if (work_ == Work::positioning) {
    end_work();
    runner_.zero_endless_axes();
    status_.state = State::resetting;
    return {};
  }
  if (!blocks_.empty() && blocks_.front().run != status_.run) blocks_.pop();
  if (blocks_.empty() || blocks_.front().run != status_.run) {
    lack_work();
    return {};
  }
  const QueuedBlock& next = blocks_.front();
  if (halting_ && next.block.restart_point) {
    status_.state = State::holding;
  } else if (next.needs_approach && !approached_) {
    positioner_.approach(next.block);
    approached_ = true;
  } else if (runner_.begin(next.block)) {
    in_queued_block_ = true;
  } else {
    return {FaultKind::wrong_start_state};
  }
  return {};
}

void Controller::end_block() {
  if (!in_queued_block_) return;
  const bool ends_job = blocks_.front().ends_job;
  blocks_.pop();
  ++status_.blocks_done;
  in_queued_block_ = false;
  approached_ = false;
  if (!ends_job) return;
  end_work();
  status_.state = State::completing;
}

// It goes on by itself once the block or the grant is there, but not where it was to halt.
void Controller::lack_work() {
  if (halting_ && can_hold(status_.state)) {
    status_.state = State::holding;
  } else if (status_.state == State::execute) {
    status_.state = State::suspending;
  }
}

[[gnu::always_inline]] inline Fault Controller::check_following(const Inputs& inputs) {
  const std::size_t count = spec_.axis_count;
#pragma GCC unroll kMaxAxes
  for (std::size_t axis = 0; axis < kMaxAxes; ++axis) {
    if (axis == count) break;
    const std::int64_t setpoint = outputs_.setpoints[axis];
    if (setpoint == inputs.positions[axis]) continue;
    const std::int64_t error = std::abs(setpoint - inputs.positions[axis]);
    if (error <= spec_.axes[axis].in_position) continue;
    trailed_ticks_[axis] = setpoint == trailed_setpoints_[axis] ? trailed_ticks_[axis] + 1 : 0;
    trailed_setpoints_[axis] = setpoint;
    if (error > spec_.axes[axis].following_error || trailed_ticks_[axis] * spec_.tick_us > kInPositionUs) {
      return {FaultKind::following_error, static_cast<std::uint8_t>(axis)};
    }
  }
  return {};
}

void Controller::trip(Fault fault) {
  if (status_.fault) return;
  status_.fault = fault;
  status_.state = State::aborting;
  outputs_.drives_on = false;
  end_work();
}

void Controller::end_work() {
  work_ = Work::none;
  in_queued_block_ = false;
  approached_ = false;
  halting_ = false;
  positioner_.cancel();
  runner_.abandon();
  bank_.make_safe();
}

[[gnu::always_inline]] inline void Controller::trace() {
  ++status_.ticks;
  std::uint64_t hash = mix(status_.trace_hash + (outputs_.drives_on ? 1 : 2), bank_.digest());
  const std::size_t count = spec_.axis_count;
#pragma GCC unroll kMaxAxes
  for (std::size_t axis = 0; axis < kMaxAxes; ++axis) {
    if (axis == count) break;
    hash = mix(hash, static_cast<std::uint64_t>(outputs_.setpoints[axis]));
  }
  status_.trace_hash = hash;
}

}  // namespace steelpost::kernel
