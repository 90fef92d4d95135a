#include "drivers/job/description.hpp"

#include <algorithm>
#include <cmath>

namespace steelpost::drivers {
namespace {

using kernel::InputKind;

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

}  // namespace steelpost::drivers
