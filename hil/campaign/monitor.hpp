#pragma once

#include <string>

#include "kernel/control/signals.hpp"

namespace steelpost::hil {

// One tick, as seen at the controller's terminals and on the machine itself.
struct Moment {
  const kernel::Inputs& inputs;
  const kernel::Outputs& outputs;
  const kernel::Status& status;
  kernel::SignalMask tools_arrived;  // whatever their sensors say
};

// Holds a controller to its promises on every tick, with none of its code.
class Monitor {
 public:
  explicit Monitor(const kernel::MachineSpec& spec) : spec_(spec) {}

  // A person has asked for a start, a homing, or the end of a hold. That is good for once.
  void allow_motion() { is_asked_ = true; }
  void power_cut();
  void see(const Moment& moment);

  // The first promise that was broken.
  [[nodiscard]] const std::string& broken() const { return broken_; }

 private:
  void fail(const char* what, std::size_t subject);
  void check_axes(const Moment& moment);
  void check_outputs(const Moment& moment);

  const kernel::MachineSpec& spec_;
  kernel::Outputs last_;
  kernel::Positions speed_{};
  kernel::Positions acceleration_{};
  kernel::AxisMask moving_ = 0;
  kernel::SignalMask actions_on_ = 0;
  std::array<std::uint64_t, kernel::kMaxOutputs> on_since_{};
  std::uint64_t tick_ = 0;
  bool is_asked_ = false;
  bool is_at_work_ = false;
  bool changed_setting_ = false;
  std::string broken_;
};

}  // namespace steelpost::hil
