#pragma once

#include "kernel/control/signals.hpp"

namespace steelpost::firmware {

// Stands in for a machine where none is wired: axes follow at once, and sensors answer in their nominal time.
class DryRun {
 public:
  explicit DryRun(const kernel::MachineSpec& spec);

  [[nodiscard]] const kernel::Inputs& inputs() const { return inputs_; }
  void follow(const kernel::Outputs& outputs);

 private:
  const kernel::MachineSpec& spec_;
  kernel::Inputs inputs_;
  kernel::OutputValues outputs_{};
  std::array<std::uint32_t, kernel::kMaxInputs> ticks_to_go_{};
};

}  // namespace steelpost::firmware
