#include "kernel/job/machine_spec.hpp"

#include <bit>

#include "kernel/job/sealed.hpp"

namespace steelpost::kernel {
namespace {

constexpr double kFarthestUnits = 1e6;

// False for NaN too.
bool within(double value, double least, double most) { return value >= least && value <= most; }

class Fingerprint {
 public:
  template <typename... Integers>
  void add(Integers... values) {
    (add_word(static_cast<std::uint64_t>(values)), ...);
  }
  [[nodiscard]] std::uint32_t value() const { return crc_; }

 private:
  void add_word(std::uint64_t word) { crc_ = crc32(std::bit_cast<std::array<std::uint8_t, 8>>(word), crc_); }

  std::uint32_t crc_ = 0;
};

std::uint32_t fingerprint_of(const MachineSpec& spec, const fb::Machine& machine) {
  Fingerprint print;
  print.add(spec.tick_us, spec.axis_count, spec.output_count, spec.input_count, spec.spacing_count);
  for (const AxisSpec& axis : spec.axes) {
    print.add(axis.least, axis.most, axis.home, axis.following_error, axis.needs_inputs, axis.homing_rank, axis.endless,
              axis.in_position, axis.trim);
  }
  for (const MotionLimits& limits : spec.limits) {
    for (const double limit : {limits.speed, limits.acceleration, limits.jerk}) {
      print.add(std::bit_cast<std::uint64_t>(limit));
    }
  }
  for (const OutputSpec& output : spec.outputs) {
    print.add(output.kind, output.most, output.most_on_ticks, output.resume_ticks, output.needs_inputs);
  }
  for (const InputSpec& input : spec.inputs) print.add(input.kind, input.output, input.delay_ticks);
  for (const SpacingSpec& spacing : spec.spacings) print.add(spacing.lower, spacing.upper, spacing.gap);
  // The loop needs no tool geometry, but a job for other tools would make wrong pieces.
  for (const fb::Figure* figure : *machine.figures()) {
    // A correction changes from job to job, and the machine stays the same.
    if (figure->name()->string_view().starts_with("measured_")) continue;
    print.add(figure->values()->size());
    for (const double value : *figure->values()) print.add(std::bit_cast<std::uint64_t>(value));
  }
  return print.value();
}

bool read_axis(const fb::Axis& axis, double tick_s, AxisSpec& spec, MotionLimits& limits) {
  if (!within(axis.least(), -kFarthestUnits, axis.home()) || !within(axis.most(), axis.home(), kFarthestUnits) ||
      !within(axis.speed(), 0.1, 1e5) || !within(axis.acceleration(), 1, 1e7) || !within(axis.jerk(), 10, 1e10) ||
      !within(axis.following_error(), 0, kFarthestUnits) || !within(axis.lag_s(), 0, 1) ||
      !within(axis.in_position(), 0, axis.following_error()) ||
      !within(axis.trim(), 0, axis.endless() ? 0 : kFarthestUnits)) {
    return false;
  }
  spec = {to_counts(axis.least()), to_counts(axis.most()), to_counts(axis.home()), to_counts(axis.following_error()),
          axis.needs_inputs(),     axis.homing_rank(),     axis.endless(),         to_counts(axis.in_position()),
          to_counts(axis.trim())};
  const double scale = kCountsPerUnit * tick_s;
  limits = {axis.speed() * scale, axis.acceleration() * scale * tick_s, axis.jerk() * scale * tick_s * tick_s};
  return true;
}

bool read_spec(const fb::Machine& machine, MachineSpec& spec) {
  spec = {.tick_us = machine.tick_us()};
  if (!within(spec.tick_us, 100, 100'000) || !within(machine.tolerance_mm(), 0, kFarthestUnits) ||
      machine.axes()->size() == 0 || machine.axes()->size() > kMaxAxes || machine.outputs()->size() > kMaxOutputs ||
      machine.inputs()->size() > kMaxInputs || machine.spacings()->size() > kMaxSpacings) {
    return false;
  }
  for (const fb::Axis* axis : *machine.axes()) {
    if (!read_axis(*axis, spec.tick_us / 1e6, spec.axes[spec.axis_count], spec.limits[spec.axis_count])) return false;
    ++spec.axis_count;
  }
  for (const fb::Output* output : *machine.outputs()) {
    if (output->kind() > fb::OutputKind::MAX || output->most() < 1) return false;
    spec.outputs[spec.output_count++] = {static_cast<OutputKind>(output->kind()), output->most(),
                                         output->most_on_ticks(), output->resume_ticks(), output->needs_inputs()};
  }
  for (const fb::Input* input : *machine.inputs()) {
    if (input->kind() > fb::InputKind::MAX || input->output() >= spec.output_count) return false;
    spec.inputs[spec.input_count++] = {static_cast<InputKind>(input->kind()), input->output(), input->delay_ticks()};
  }
  for (const fb::Spacing* spacing : *machine.spacings()) {
    if (spacing->lower() >= spec.axis_count || spacing->upper() >= spec.axis_count ||
        !within(spacing->gap_mm(), 0, kFarthestUnits)) {
      return false;
    }
    spec.spacings[spec.spacing_count++] = {spacing->lower(), spacing->upper(), to_counts(spacing->gap_mm())};
  }
  spec.fingerprint = fingerprint_of(spec, machine);
  return true;
}

}  // namespace

Positions MachineSpec::home() const {
  Positions positions{};
  for (std::size_t axis = 0; axis < axis_count; ++axis) positions[axis] = axes[axis].home;
  return positions;
}

SignalMask MachineSpec::inputs_needed_to_move(AxisMask moving) const {
  SignalMask needed = 0;
  for (unsigned rest = moving; rest != 0; rest &= rest - 1) {
    needed |= axes[static_cast<std::size_t>(std::countr_zero(rest))].needs_inputs;
  }
  return needed;
}

Refusal read_machine(Bytes bytes, MachineSpec& spec) {
  const fb::Machine* machine = nullptr;
  const Refusal refusal = unseal(bytes, kMachineIdentifier, machine);
  if (refusal == Refusal::newer_version) return refusal;
  if (refusal != Refusal::none || !aligned(machine->spacings())) return Refusal::bad_machine;
  for (const fb::Figure* figure : *machine->figures()) {
    if (!aligned(figure->values())) return Refusal::bad_machine;
  }
  return read_spec(*machine, spec) ? Refusal::none : Refusal::bad_machine;
}

Bytes machine_bytes(const fb::Job& job) { return {job.machine()->data(), job.machine()->size()}; }
const fb::Machine& machine_in(Bytes bytes) { return *flatbuffers::GetSizePrefixedRoot<fb::Machine>(bytes.data()); }
const fb::Machine& machine_of(const fb::Job& job) { return machine_in(machine_bytes(job)); }

}  // namespace steelpost::kernel
