#include "kernel/link/recorder.hpp"

#include <algorithm>

namespace steelpost::kernel::link {
namespace {

// A product in `double`: a 64-bit division is a long library call on a 32-bit processor.
double thousandths(std::int64_t counts) { return static_cast<double>(counts) * 1e-3; }

}  // namespace

void Recorder::record(const Inputs& inputs, const Outputs& outputs, const Status& status) {
  if (!recording_) count_ = 0;
  recording_ = outputs.drives_on;
  waited_us_ = 0;
  Sample& sample = samples_[count_++ % kSamples];
  if (count_ == 2 * kSamples) count_ = kSamples;
  sample.tick = static_cast<std::uint32_t>(status.ticks);
  sample.operation = status.operation;
  sample.inputs = inputs.signals;
  sample.outputs_on = 0;
  for (std::size_t output = 0; output < spec_.output_count; ++output) {
    if (outputs.signals[output] != 0) sample.outputs_on |= signal_bit(output);
  }
  for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
    // An endless axis starts again from 0 every 1,100 m or so.
    constexpr std::int64_t kWrap = (std::int64_t{1} << 40) - 1;
    const std::int64_t setpoint = outputs.setpoints[axis];
    sample.setpoints[axis] =
        static_cast<std::int32_t>(thousandths(setpoint < 0 ? -(-setpoint & kWrap) : setpoint & kWrap));
    const auto error =
        static_cast<std::int32_t>(std::clamp<std::int64_t>(setpoint - inputs.positions[axis], -32'767'000, 32'767'000));
    sample.errors[axis] = static_cast<std::int16_t>(error / 1000);
  }
}

Sample Recorder::sample(std::uint32_t index) const {
  Sample sample = samples_[(count_ < kSamples ? index : count_ + index) % kSamples];
  sample.index = index;
  return sample;
}

}  // namespace steelpost::kernel::link
