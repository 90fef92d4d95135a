#include "kernel/link/messages.hpp"

#include <algorithm>
#include <bit>

namespace steelpost::kernel::link {
namespace {

// A mask of the values that differ, then each difference.
template <typename Values>
void write_differences(const Values& before, const Values& now, PayloadWriter& writer) {
  std::uint32_t changed = 0;
  for (std::size_t index = 0; index < now.size(); ++index) changed |= now[index] != before[index] ? 1U << index : 0;
  writer(changed);
  for (; changed != 0; changed &= changed - 1) {
    const auto index = static_cast<std::size_t>(std::countr_zero(changed));
    writer(std::int64_t{now[index]} - before[index]);
  }
}

template <typename Values>
void read_differences(PayloadReader& reader, Values& values) {
  // Far past any travel, and far from overflowing.
  constexpr std::int64_t kMost = std::int64_t{1} << 60;
  std::uint32_t changed = 0;
  reader(changed);
  for (; changed != 0; changed &= changed - 1) {
    std::int64_t difference = 0;
    reader(difference);
    auto& value = values[static_cast<std::size_t>(std::countr_zero(changed)) % values.size()];
    value = static_cast<Values::value_type>(std::clamp(value + std::clamp(difference, -kMost, kMost), -kMost, kMost));
  }
}

}  // namespace

void write_change(const Inputs& before, const Inputs& now, PayloadWriter& writer) {
  writer((std::uint64_t{before.signals ^ now.signals} << 1) | (now.emergency_stop ? 1 : 0));
  write_differences(before.positions, now.positions, writer);
}

void read_change(PayloadReader& reader, Inputs& inputs) {
  std::uint64_t flags = 0;
  reader(flags);
  inputs.signals ^= static_cast<SignalMask>(flags >> 1);
  inputs.emergency_stop = (flags & 1) != 0;
  read_differences(reader, inputs.positions);
}

void write_change(const Outputs& before, const Outputs& now, PayloadWriter& writer) {
  writer(now.drives_on);
  write_differences(before.setpoints, now.setpoints, writer);
  write_differences(before.signals, now.signals, writer);
}

void read_change(PayloadReader& reader, Outputs& outputs) {
  reader(outputs.drives_on);
  read_differences(reader, outputs.setpoints);
  read_differences(reader, outputs.signals);
}

}  // namespace steelpost::kernel::link
