#pragma once

#include "kernel/link/messages.hpp"

namespace steelpost::kernel::link {

// The last three seconds while the drives were on. A fault freezes it, until they are on again.
class Recorder {
 public:
  static constexpr std::uint32_t kSamples = 300;
  static constexpr std::uint32_t kSampleUs = 10'000;

  explicit Recorder(const MachineSpec& spec) : spec_(spec) {}

  void see(const Inputs& inputs, const Outputs& outputs, const Status& status) {
    waited_us_ += spec_.tick_us;
    if (outputs.drives_on ? waited_us_ >= kSampleUs || !recording_ : recording_) record(inputs, outputs, status);
  }

  // 0 while it records.
  [[nodiscard]] std::uint32_t size() const { return recording_ ? 0 : std::min(count_, kSamples); }
  [[nodiscard]] Sample sample(std::uint32_t index) const;

 private:
  void record(const Inputs& inputs, const Outputs& outputs, const Status& status);

  const MachineSpec& spec_;
  std::array<Sample, kSamples> samples_{};
  std::uint32_t count_ = 0;
  std::uint32_t waited_us_ = 0;
  bool recording_ = false;
};

}  // namespace steelpost::kernel::link
