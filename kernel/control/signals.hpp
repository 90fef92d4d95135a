#pragma once

#include "kernel/control/status.hpp"
#include "kernel/job/machine_spec.hpp"

// What passes between the loop and the machine on each tick.
namespace steelpost::kernel {

struct Inputs {
  Positions positions{};  // measured
  SignalMask signals = 0;
  bool emergency_stop = false;              // wired: the loop only observes it
  FaultKind board_fault = FaultKind::none;  // what the board knows to be wrong with itself
};

struct Outputs {
  Positions setpoints{};
  OutputValues signals{};
  // Off in a fault: each drive then brakes by itself, and the setpoints follow the measured positions.
  bool drives_on = false;
};

}  // namespace steelpost::kernel
