#include "sim/machine.hpp"

#include <bit>
#include <cstring>

#include "kernel/job/job_generated.h"

namespace steelpost::sim {

using kernel::InputKind;
using kernel::signal_bit;

Machine::Machine(const fb::Job& job, const kernel::MachineSpec& spec, Model& model)
    : spec_(spec), model_(model), length_axes_(model.length_axes()) {
  inputs_.positions = scene_.positions = spec.home();
  for (std::uint32_t axis = 0; axis < spec.axis_count; ++axis) {
    const double lag_us = kernel::machine_of(job).axes()->Get(axis)->lag_s() * 1e6;
    lag_shares_[axis] = lag_us / (lag_us + spec.tick_us);
  }
  for (std::size_t input = 0; input < spec.input_count; ++input) {
    if (comes_on(spec.inputs[input].kind, 0)) sensed_ |= signal_bit(input);
    const fb::Input& named = *kernel::machine_of(job).inputs()->Get(static_cast<std::uint32_t>(input));
    if (named.name()->string_view().ends_with("torch_on")) arcs_ |= signal_bit(input);
  }
  inputs_.signals = scene_.arrived = sensed_;
}

void Machine::inject(InjectedFault fault) {
  fault.tick += scene_.tick;
  pending_faults_.push_back(fault);
  has_faults_ = true;
  begin_due_faults();
}

void Machine::repair() {
  scene_.faults = {};
  has_faults_ = !pending_faults_.empty();
  inputs_.emergency_stop = false;
  next_event_at_ = scene_.tick;
}

void Machine::begin_due_faults() {
  next_fault_at_ = kNever;
  std::erase_if(pending_faults_, [&](const InjectedFault& fault) {
    if (fault.tick > scene_.tick) {
      next_fault_at_ = std::min(next_fault_at_, fault.tick);
      return false;
    }
    scene_.faults.begin(fault);
    return true;
  });
  inputs_.emergency_stop = scene_.faults.estop;
}

inline std::int64_t Machine::move_axis(std::size_t axis, std::int64_t setpoint) {
  const std::int64_t error = setpoint - inputs_.positions[axis];
  const std::int64_t travel = error - static_cast<std::int64_t>(static_cast<double>(error) * lag_shares_[axis]);
  inputs_.positions[axis] += travel;
  scene_.positions[axis] += travel;
  return travel;
}

[[gnu::always_inline]] inline void Machine::move_tools(const kernel::OutputValues& outputs) {
  scene_.outputs_changed =
      std::memcmp(outputs.data(), scene_.outputs.data(), spec_.output_count * sizeof(std::int32_t)) != 0;
  if (scene_.outputs_changed) notice(outputs);
  ++scene_.tick;
  scene_.just_arrived = 0;
  if (scene_.tick >= next_event_at_) let_tools_arrive();
}

void Machine::step(const kernel::Outputs& outputs) {
  if (has_faults_) return step_with_faults(outputs);
  const std::size_t moving_count = outputs.drives_on ? spec_.axis_count : 0;
#pragma GCC unroll kernel::kMaxAxes
  for (std::size_t axis = 0; axis < kernel::kMaxAxes; ++axis) {
    if (axis == moving_count) break;
    if (outputs.setpoints[axis] != inputs_.positions[axis]) move_axis(axis, outputs.setpoints[axis]);
  }
  move_tools(outputs.signals);
  inputs_.signals = sensed_ | model_.step(scene_);
}

void Machine::step_with_faults(const kernel::Outputs& outputs) {
  if (outputs.drives_on && !scene_.faults.estop) move_faulty_axes(outputs);
  move_tools(outputs.signals);
  if (scene_.faults.arcs_to_lose != 0) blow_out_arcs();
  const kernel::SignalMask readings = sensed_ | model_.step(scene_);
  const kernel::SignalMask stuck = scene_.faults.stuck_sensors;
  inputs_.signals = (readings & ~stuck) | (inputs_.signals & stuck);
  if (scene_.tick >= next_fault_at_) begin_due_faults();
}

void Machine::move_faulty_axes(const kernel::Outputs& outputs) {
  for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
    const bool stalls = (scene_.faults.stalled_axes & kernel::axis_bit(axis)) != 0;
    if (stalls || outputs.setpoints[axis] == inputs_.positions[axis]) continue;
    const std::int64_t travel = move_axis(axis, outputs.setpoints[axis]);
    if (scene_.faults.slip_share == 0 || (length_axes_ & kernel::axis_bit(axis)) == 0) continue;
    slipped_[axis] += static_cast<double>(travel) * scene_.faults.slip_share;
    scene_.positions[axis] = inputs_.positions[axis] - static_cast<std::int64_t>(slipped_[axis]);
  }
}

void Machine::notice(const kernel::OutputValues& outputs) {
  for (std::size_t input = 0; input < spec_.input_count; ++input) {
    const kernel::InputSpec& spec = spec_.inputs[input];
    if (spec.kind == InputKind::free || outputs[spec.output] == scene_.outputs[spec.output]) continue;
    const kernel::SignalMask bit = signal_bit(input);
    scene_.arrived &= ~bit;
    sensed_ &= ~bit;
    under_way_ &= ~bit;
    if (!comes_on(spec.kind, outputs[spec.output])) continue;
    under_way_ |= bit;
    arrives_at_[input] = scene_.tick + spec.delay_ticks;
    next_event_at_ = std::min(next_event_at_, arrives_at_[input]);
  }
  scene_.outputs = outputs;
}

void Machine::blow_out_arcs() {
  const kernel::SignalMask burning = arcs_ & sensed_ & inputs_.signals;
  if (burning == 0) return;
  scene_.arrived &= ~burning;
  sensed_ &= ~burning;
  --scene_.faults.arcs_to_lose;
}

void Machine::let_tools_arrive() {
  next_event_at_ = kNever;
  for (kernel::SignalMask rest = under_way_; rest != 0; rest &= rest - 1) {
    const auto input = static_cast<std::size_t>(std::countr_zero(rest));
    const kernel::SignalMask bit = signal_bit(input);
    const std::uint64_t sensed_at = arrives_at_[input] + scene_.faults.sensor_delay_ticks;
    if (scene_.tick >= arrives_at_[input]) scene_.just_arrived |= bit & ~scene_.arrived;
    if (scene_.tick >= sensed_at) {
      sensed_ |= bit;
      under_way_ &= ~bit;
    } else {
      next_event_at_ = std::min(next_event_at_, scene_.tick < arrives_at_[input] ? arrives_at_[input] : sensed_at);
    }
  }
  scene_.arrived |= scene_.just_arrived;
}

}  // namespace steelpost::sim
