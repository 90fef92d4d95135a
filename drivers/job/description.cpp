#include "drivers/job/description.hpp"

#include <algorithm>
#include <cmath>

#include "drivers/job/tables.hpp"
#include "kernel/job/sealed.hpp"

namespace steelpost::drivers {
namespace {

using kernel::InputKind;

// An axis that trails by this many times its usual lag at full speed, and a millimetre or degree, has stalled.
constexpr double kFollowingErrorLags = 3;

template <typename Id, typename Value>
Id append(std::vector<Value>& list, Value value) {
  list.push_back(std::move(value));
  return static_cast<Id>(list.size() - 1);
}

Input sensor(const Description& machine, std::string name, InputKind kind, OutputId output, double delay_s) {
  // The controller must see a sensor off before it believes it on, which takes two ticks.
  return {std::move(name), {kind, static_cast<std::uint8_t>(output), std::max(2U, machine.ticks(delay_s))}};
}

}  // namespace

std::uint32_t Description::ticks(double seconds) const {
  return static_cast<std::uint32_t>(std::ceil(seconds * 1e6 / tick_us - 1e-6));
}

AxisId Description::add(Axis axis) { return append<AxisId>(axes, std::move(axis)); }
OutputId Description::add(Output output) { return append<OutputId>(outputs, std::move(output)); }
InputId Description::add(Input input) { return append<InputId>(inputs, std::move(input)); }

Tool Description::add_tool(const std::string& tool, ToolTimes times, kernel::OutputSpec spec) {
  spec.most_on_ticks = ticks(times.most_on_s);
  const OutputId output = add(Output{tool, spec});
  const InputId on = add(sensor(*this, tool + "_on", InputKind::engaged, output, times.engage_s));
  return {output, on, add(sensor(*this, tool + "_off", InputKind::released, output, times.release_s))};
}

Selector Description::add_selector(const std::string& selector, std::int32_t most, double change_s) {
  const OutputId output = add_setting(selector, most);
  return {output, add(sensor(*this, selector + "_ready", InputKind::settled, output, change_s))};
}

OutputId Description::add_setting(const std::string& setting, std::int32_t most) {
  return add(Output{setting, {.kind = kernel::OutputKind::setting, .most = most}});
}

std::vector<std::uint8_t> sealed_bytes(const Description& machine) {
  flatbuffers::FlatBufferBuilder builder;
  const auto axes = write_tables(builder, machine.axes, [&](const Axis& axis) {
    const double following_error = 1 + axis.speed * kFollowingErrorLags * (kAxisLagS + machine.tick_us / 1e6);
    return fb::CreateAxis(builder, builder.CreateString(axis.name), axis.rotary, axis.endless, axis.least, axis.most,
                          axis.home, axis.speed, axis.acceleration, axis.jerk, following_error, kAxisLagS,
                          axis.homing_rank, axis.needs_inputs, axis.in_position, axis.trim);
  });
  const auto outputs = write_tables(builder, machine.outputs, [&](const Output& output) {
    const kernel::OutputSpec& spec = output.spec;
    return fb::CreateOutput(builder, builder.CreateString(output.name), static_cast<fb::OutputKind>(spec.kind),
                            spec.most, spec.most_on_ticks, spec.resume_ticks, spec.needs_inputs);
  });
  const auto inputs = write_tables(builder, machine.inputs, [&](const Input& input) {
    return fb::CreateInput(builder, builder.CreateString(input.name), static_cast<fb::InputKind>(input.spec.kind),
                           input.spec.output, input.spec.delay_ticks);
  });
  const auto spacings = write_structs(builder, machine.spacings, [](const Spacing& spacing) {
    return fb::Spacing(static_cast<std::uint8_t>(spacing.lower), static_cast<std::uint8_t>(spacing.upper),
                       spacing.gap_mm);
  });
  const auto figures = write_tables(builder, machine.figures, [&](const Figure& figure) {
    const auto values = builder.CreateVector(figure.values);
    return fb::CreateFigure(builder, builder.CreateString(figure.name), values);
  });
  const auto name = builder.CreateString(machine.name);
  const auto kind = builder.CreateString(machine.kind);
  builder.ForceDefaults(true);  // or the checksum of 0 would get no field
  builder.FinishSizePrefixed(fb::CreateMachine(builder, 0, name, kind, machine.tick_us, machine.tolerance_mm, axes,
                                               outputs, inputs, spacings, figures),
                             kernel::kMachineIdentifier);
  std::vector<std::uint8_t> bytes(builder.GetBufferPointer(), builder.GetBufferPointer() + builder.GetSize());
  kernel::seal<fb::Machine>(bytes);
  return bytes;
}

}  // namespace steelpost::drivers
