#pragma once

#include "kernel/job/machine_spec.hpp"

// What passes between the loop and the machine on each tick.
namespace steelpost::kernel {

struct Inputs {
  Positions positions{};  // measured
  SignalMask signals = 0;
  bool emergency_stop = false;  // wired: the loop only observes it
};

struct Outputs {
  Positions setpoints{};
  OutputValues signals{};
  // Off in a fault: each drive then brakes by itself, and the setpoints follow the measured positions.
  bool drives_on = false;
};

}  // namespace steelpost::kernel
