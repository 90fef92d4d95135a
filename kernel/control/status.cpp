#include "kernel/control/status.hpp"

#include <array>

namespace steelpost::kernel {

const char* name_of(State state) {
  constexpr std::array kNames{"Undefined", "Clearing",   "Stopped",      "Starting",  "Idle",       "Suspended",
                              "Execute",   "Stopping",   "Aborting",     "Aborted",   "Holding",    "Held",
                              "Unholding", "Suspending", "Unsuspending", "Resetting", "Completing", "Complete"};
  const auto number = static_cast<std::size_t>(state);
  return kNames[number < kNames.size() ? number : 0];
}

const char* describe(FaultKind fault) {
  switch (fault) {
    case FaultKind::none: return "no fault";
    case FaultKind::emergency_stop: return "the emergency stop was pressed";
    case FaultKind::aborted_by_command: return "the job was aborted";
    case FaultKind::wait_timed_out: return "a sensor did not answer in time";
    case FaultKind::sensor_stuck: return "a sensor is on although its tool cannot be there";
    case FaultKind::probe_missed: return "a probe did not touch where the steel should be";
    case FaultKind::interlock: return "an interlock's sensor is off";
    case FaultKind::following_error: return "an axis does not follow its setpoint";
    case FaultKind::output_overtime: return "an output was on for longer than its limit";
    case FaultKind::wrong_start_state: return "a block starts from another state than the machine is in";
    case FaultKind::missed_deadline: return "the control loop ran too late";
    case FaultKind::stale_inputs: return "the inputs are too old";
    case FaultKind::bad_gauge: return "the steel has not been probed, or is too far off its size";
    case FaultKind::tool_went_out: return "a tool went out again after three restarts";
  }
  return "an unknown fault";
}

}  // namespace steelpost::kernel
