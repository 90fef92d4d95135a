#include "kernel/control/controller.hpp"

#include <bit>
#include <initializer_list>

namespace steelpost::kernel {
namespace {

constexpr bool one_of(State state, std::initializer_list<State> states) {
  unsigned bits = 0;
  for (const State each : states) bits |= 1U << static_cast<unsigned>(each);
  return ((bits >> static_cast<unsigned>(state)) & 1U) != 0;
}

constexpr std::uint64_t mix(std::uint64_t hash, std::uint64_t word) {
  return std::rotl((hash ^ word) * 0x9E3779B97F4A7C15ULL, 29);
}

}  // namespace

Controller::Controller(const MachineSpec& spec)
    : spec_(spec), bank_(spec, outputs_.signals), runner_(spec, outputs_.setpoints, bank_, status_) {}

const Outputs& Controller::tick(const Inputs& inputs, Command command) {
  bank_.observe(inputs.signals);
  if (status_.state != State::execute) follow_runner();
  if (command.kind != CommandKind::none && !obey(command, inputs)) ++status_.commands_refused;

  const bool counted = in_job_;
  Fault fault = inputs.emergency_stop ? Fault{FaultKind::emergency_stop} : check_following(inputs);
  if (!fault && in_job_) fault = run_job();
  if (!fault) fault = bank_.supervise(runner_.inputs_needed());
  if (fault) trip(fault);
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
      if (!one_of(state, {State::stopped, State::complete})) return false;
      reset(inputs);
      return true;
    case CommandKind::start:
      in_job_ = in_job_ || state == State::idle;
      return enter(state == State::idle, State::starting);
    case CommandKind::hold:
      return enter(one_of(state, {State::execute, State::starting, State::suspending, State::suspended,
                                  State::unsuspending, State::unholding}),
                   State::holding);
    case CommandKind::unhold: return enter(state == State::held, State::unholding);
    case CommandKind::stop:
      return enter(!one_of(state, {State::stopped, State::stopping, State::clearing, State::aborting, State::aborted}),
                   State::stopping);
    case CommandKind::abort:
      if (one_of(state, {State::aborting, State::aborted})) return false;
      trip({FaultKind::aborted_by_command});
      return true;
    case CommandKind::clear:
      if (state != State::aborted || inputs.emergency_stop) return false;
      status_.fault = {};
      return enter(true, State::clearing);
    case CommandKind::set_override:
      if (command.value < 0 || command.value > 100) return false;
      status_.override_percent = static_cast<std::uint8_t>(command.value);
      return true;
    default: return false;
  }
}

void Controller::reset(const Inputs& inputs) {
  if (!outputs_.drives_on) outputs_.setpoints = inputs.positions;
  outputs_.drives_on = true;
  for (std::size_t output = 0; output < spec_.output_count; ++output) bank_.set(output, 0);
  runner_.zero_endless_axes();
  blocks_.drain();
  grant(0);
  status_ = {.state = State::resetting,
             .override_percent = status_.override_percent,
             .commands_refused = status_.commands_refused};
}

// A state that ends in "ing" moves on once its work is done.
void Controller::follow_runner() {
  State& state = status_.state;
  const bool starved = runner_.awaits_grant() || (!runner_.running() && blocks_.size() == 0);
  switch (state) {
    case State::resetting: state = State::idle; break;
    case State::starting:
    case State::unholding:
    case State::unsuspending: state = State::execute; break;
    case State::holding: state = runner_.paused() ? State::held : state; break;
    case State::suspending: state = State::suspended; break;
    case State::suspended: state = starved ? state : State::unsuspending; break;
    case State::completing: state = State::complete; break;
    case State::aborting: state = State::aborted; break;
    case State::clearing: state = State::stopped; break;
    case State::stopping:
      if (!runner_.paused()) break;
      end_job();
      state = State::stopped;
      break;
    default: break;
  }
}

Fault Controller::run_job() {
  const bool pausing = one_of(status_.state, {State::holding, State::held, State::stopping});
  if (!runner_.running()) {
    if (pausing) return {};
    if (blocks_.size() == 0) {
      if (status_.state == State::execute) status_.state = State::suspending;
      return {};
    }
    if (!runner_.begin(blocks_.front().block)) return {FaultKind::wrong_start_state};
  }
  const Fault fault =
      runner_.step({pausing ? 0U : status_.override_percent, pieces_granted_.load(std::memory_order_acquire)});
  if (runner_.awaits_grant() && status_.state == State::execute) status_.state = State::suspending;
  if (runner_.running()) return fault;

  const bool ends_job = blocks_.front().ends_job;
  blocks_.pop();
  ++status_.blocks_done;
  if (ends_job) {
    end_job();
    status_.state = State::completing;
  }
  return fault;
}

Fault Controller::check_following(const Inputs& inputs) const {
  if (!outputs_.drives_on) return {};
  for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
    const std::int64_t error = outputs_.setpoints[axis] - inputs.positions[axis];
    if (std::abs(error) > spec_.axes[axis].following_error) {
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
  end_job();
}

void Controller::end_job() {
  in_job_ = false;
  runner_.abandon();
  bank_.make_safe();
}

void Controller::trace() {
  ++status_.ticks;
  std::uint64_t hash = mix(status_.trace_hash + (outputs_.drives_on ? 1 : 2), bank_.digest());
  for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
    hash = mix(hash, static_cast<std::uint64_t>(outputs_.setpoints[axis]));
  }
  status_.trace_hash = hash;
}

}  // namespace steelpost::kernel
