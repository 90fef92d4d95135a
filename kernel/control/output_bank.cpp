#include "kernel/control/output_bank.hpp"

#include <algorithm>
#include <bit>

namespace steelpost::kernel {
namespace {

std::size_t lowest(SignalMask mask) { return static_cast<std::size_t>(std::countr_zero(mask)); }

// 0 for an output that is off. Both factors are odd, so no two values of one output give the same.
std::uint64_t digest_of(std::size_t output, std::int32_t value) {
  const std::uint64_t spread = static_cast<std::uint64_t>(value) * 0x9E3779B97F4A7C15ULL;
  return std::rotl(spread, static_cast<int>(output)) * (2 * output + 1);
}

}  // namespace

OutputBank::OutputBank(const MachineSpec& spec, OutputValues& values) : spec_(spec), values_(values) {
  for (std::size_t input = 0; input < spec.input_count; ++input) {
    const InputSpec& sensor = spec.inputs[input];
    if (sensor.kind != InputKind::free) sensors_[sensor.output] |= signal_bit(input);
    if (sensor.kind == InputKind::engaged && spec.outputs[sensor.output].kind == OutputKind::paused_action) {
      watchable_ |= signal_bit(input);
    }
  }
}

void OutputBank::set(std::size_t output, std::int32_t value) {
  if (values_[output] == value) return;
  const OutputSpec& spec = spec_.outputs[output];
  if (values_[output] == 0) on_since_[output] = now_;
  stale_ |= sensors_[output];
  lit_ &= ~sensors_[output];
  watched_ = value != 0 ? watched_ | (sensors_[output] & watchable_) : watched_ & ~sensors_[output];
  changed_at_[output] = now_;
  digest_ += digest_of(output, value) - digest_of(output, values_[output]);
  values_[output] = value;
  if (spec.needs_inputs == 0 && spec.most_on_ticks == 0) return;

  guarded_on_ = value != 0 ? guarded_on_ | signal_bit(output) : guarded_on_ & ~signal_bit(output);
  needed_inputs_ = 0;
  first_deadline_ = kNever;
  for (SignalMask rest = guarded_on_; rest != 0; rest &= rest - 1) {
    needed_inputs_ |= spec_.outputs[lowest(rest)].needs_inputs;
    first_deadline_ = std::min(first_deadline_, deadline(lowest(rest)));
  }
}

void OutputBank::make_safe() {
  paused_ = 0;
  for (std::size_t output = 0; output < spec_.output_count; ++output) {
    if (spec_.outputs[output].kind != OutputKind::setting) set(output, 0);
  }
}

void OutputBank::pause() {
  for (std::size_t output = 0; output < spec_.output_count; ++output) {
    if (spec_.outputs[output].kind != OutputKind::paused_action || values_[output] == 0) continue;
    paused_ |= signal_bit(output);
    paused_values_[output] = values_[output];
    set(output, 0);
  }
}

std::uint32_t OutputBank::resume() {
  std::uint32_t ticks = 0;
  for (; paused_ != 0; paused_ &= paused_ - 1) {
    const std::size_t output = lowest(paused_);
    set(output, paused_values_[output]);
    ticks = std::max(ticks, spec_.outputs[output].resume_ticks);
  }
  return ticks;
}

void OutputBank::trust_settled_sensors() {
  for (SignalMask rest = stale_; rest != 0; rest &= rest - 1) {
    const InputSpec& sensor = spec_.inputs[lowest(rest)];
    if (comes_on(sensor.kind, values_[sensor.output]) &&
        now_ - changed_at_[sensor.output] >= 2 * std::uint64_t{sensor.delay_ticks}) {
      stale_ &= ~signal_bit(lowest(rest));
    }
  }
}

bool OutputBank::all_at_rest() const {
  for (std::size_t input = 0; input < spec_.input_count; ++input) {
    if (spec_.inputs[input].kind == InputKind::released && (trusted_inputs() & signal_bit(input)) == 0) return false;
  }
  return values_ == OutputValues{};
}

std::uint64_t OutputBank::deadline(std::size_t output) const {
  const std::uint32_t limit = spec_.outputs[output].most_on_ticks;
  return limit == 0 ? kNever : on_since_[output] + limit;
}

Fault OutputBank::find_fault(SignalMask missing) const {
  if (missing != 0) return {FaultKind::interlock, static_cast<std::uint8_t>(lowest(missing))};
  SignalMask rest = guarded_on_;
  while (deadline(lowest(rest)) != first_deadline_) rest &= rest - 1;
  return {FaultKind::output_overtime, static_cast<std::uint8_t>(lowest(rest))};
}

}  // namespace steelpost::kernel
