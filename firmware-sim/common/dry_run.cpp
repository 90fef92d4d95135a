#include "firmware-sim/common/dry_run.hpp"

namespace steelpost::firmware {
namespace {

// More than the last step of any move.
constexpr std::int64_t kMovingCounts = 1000;

}  // namespace

DryRun::DryRun(const kernel::MachineSpec& spec) : spec_(spec), inputs_{.positions = spec.home()} { follow({}); }

void DryRun::follow(const kernel::Outputs& outputs) {
  bool moves = false;
  for (std::size_t axis = 0; axis < spec_.axis_count && outputs.drives_on; ++axis) {
    const std::int64_t travel = outputs.setpoints[axis] - inputs_.positions[axis];
    moves = moves || travel > kMovingCounts || travel < -kMovingCounts;
    inputs_.positions[axis] = outputs.setpoints[axis];
  }
  inputs_.signals = 0;
  for (std::size_t input = 0; input < spec_.input_count; ++input) {
    const kernel::InputSpec& sensor = spec_.inputs[input];
    std::uint32_t& ticks_to_go = ticks_to_go_[input];
    const std::int32_t output = outputs.signals[sensor.output];
    if (output != outputs_[sensor.output]) ticks_to_go = sensor.delay_ticks;
    if (ticks_to_go > 0) --ticks_to_go;
    // There is no steel, so a probe touches as soon as it is on its way.
    const bool is_on =
        sensor.kind == kernel::InputKind::free ? moves : ticks_to_go == 0 && comes_on(sensor.kind, output);
    if (is_on) inputs_.signals |= kernel::signal_bit(input);
  }
  outputs_ = outputs.signals;
}

}  // namespace steelpost::firmware
