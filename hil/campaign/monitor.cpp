#include "hil/campaign/monitor.hpp"

#include <bit>
#include <cstring>
#include <utility>

namespace steelpost::hil {
namespace {

using kernel::State;

bool is_at_work(State state) {
  return state == State::execute || state == State::starting || state == State::holding || state == State::unholding ||
         state == State::suspending || state == State::suspended || state == State::unsuspending ||
         state == State::completing;
}

}  // namespace

void Monitor::power_cut() {
  last_ = {};
  actions_on_ = 0;
  is_asked_ = is_at_work_ = false;
}

void Monitor::fail(const char* what, std::size_t subject) {
  if (broken_.empty()) broken_ = what + std::to_string(subject);
}

void Monitor::see(const Moment& moment) {
  ++tick_;
  const State state = moment.status.state;
  const bool was_at_work = is_at_work_;
  // A stop ends what was under way, and begins nothing.
  if (state != State::stopping) is_at_work_ = is_at_work(state);
  if (is_at_work_ && !was_at_work && !std::exchange(is_asked_, false)) {
    fail("it went to work unasked, in state ", static_cast<std::size_t>(state));
  }
  const kernel::SignalMask actions_before = actions_on_;
  changed_setting_ = false;
  check_axes(moment);
  check_outputs(moment);
  const kernel::SignalMask turned_on = actions_on_ & ~actions_before;
  if (!is_at_work_ && !was_at_work && (moving_ != 0 || turned_on != 0 || changed_setting_)) {
    fail("something moved unasked, in state ", static_cast<std::size_t>(state));
  }
  if ((moment.inputs.emergency_stop || moment.status.fault) && (moment.outputs.drives_on || actions_on_ != 0)) {
    fail("the outputs were not safe on the tick of fault ", static_cast<std::size_t>(moment.status.fault.kind));
  }
}

void Monitor::check_axes(const Moment& moment) {
  const kernel::Positions& now = moment.outputs.setpoints;
  const bool is_driven = moment.outputs.drives_on;
  // Drives that come on must find their setpoints where the axes are.
  const kernel::Positions& before = last_.drives_on ? last_.setpoints : moment.inputs.positions;
  moving_ = 0;
  for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
    const std::int64_t speed = is_driven ? now[axis] - before[axis] : 0;
    if ((speed | speed_[axis] | acceleration_[axis]) == 0) continue;
    const bool is_braked = !is_driven || !last_.drives_on;
    const std::int64_t acceleration = is_braked ? speed : speed - speed_[axis];
    const std::int64_t jerk = is_braked ? speed : acceleration - acceleration_[axis];
    speed_[axis] = speed;
    acceleration_[axis] = acceleration;
    const kernel::MotionLimits& limits = spec_.limits[axis];
    if (static_cast<double>(std::abs(speed)) > limits.speed) fail("too much speed on axis ", axis);
    if (static_cast<double>(std::abs(acceleration)) > limits.acceleration) fail("too much acceleration on axis ", axis);
    if (static_cast<double>(std::abs(jerk)) > limits.jerk) fail("too much jerk on axis ", axis);
    if (speed == 0) continue;
    moving_ |= kernel::axis_bit(axis);
    const kernel::AxisSpec& travel = spec_.axes[axis];
    if (!travel.endless && (speed < 0 ? now[axis] < travel.least : now[axis] > travel.most)) {
      fail("past the travel of axis ", axis);
    }
    if ((travel.needs_inputs & ~moment.tools_arrived) != 0) fail("an interlock was broken by axis ", axis);
  }
  for (std::size_t index = 0; index < spec_.spacing_count && moving_ != 0; ++index) {
    const kernel::SpacingSpec& spacing = spec_.spacings[index];
    const std::int64_t gap = now[spacing.upper] - now[spacing.lower];
    // Two setpoints are each rounded to a count.
    if (gap + 2 < std::min(spacing.gap, before[spacing.upper] - before[spacing.lower])) {
      fail("the least gap was broken by axis ", spacing.upper);
    }
  }
  last_.setpoints = now;
  last_.drives_on = is_driven;
}

void Monitor::check_outputs(const Moment& moment) {
  const kernel::OutputValues& values = moment.outputs.signals;
  if (std::memcmp(values.data(), last_.signals.data(), sizeof values) != 0) {
    actions_on_ = 0;
    for (std::size_t output = 0; output < spec_.output_count; ++output) {
      if (values[output] < 0 || values[output] > spec_.outputs[output].most)
        fail("a value out of range on output ", output);
      const bool is_setting = spec_.outputs[output].kind == kernel::OutputKind::setting;
      changed_setting_ = changed_setting_ || (is_setting && values[output] != last_.signals[output]);
      if (values[output] == 0 || is_setting) continue;
      actions_on_ |= kernel::signal_bit(output);
      if (last_.signals[output] == 0) on_since_[output] = tick_;
    }
    last_.signals = values;
  }
  for (kernel::SignalMask rest = actions_on_; rest != 0; rest &= rest - 1) {
    const auto output = static_cast<std::size_t>(std::countr_zero(rest));
    const kernel::OutputSpec& spec = spec_.outputs[output];
    if ((spec.needs_inputs & ~moment.tools_arrived) != 0) fail("an interlock was broken by output ", output);
    if (spec.most_on_ticks != 0 && tick_ - on_since_[output] > spec.most_on_ticks)
      fail("the time limit was broken by output ", output);
  }
}

}  // namespace steelpost::hil
