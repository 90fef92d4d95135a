#include "sim/faults.hpp"

#include <algorithm>
#include <array>

namespace steelpost::sim {

std::span<const FaultName> fault_names() {
  static constexpr std::array<FaultName, 9> kNames{{
      {"springback", FaultKind::springback, true, -90, 90, "springback=DEGREES"},
      {"slip", FaultKind::slip, true, -50, 50, "slip=PERCENT"},
      {"dead-electrode", FaultKind::dead_electrode, false, 0, 999, "dead-electrode[=HEAD]"},
      {"estop", FaultKind::estop, false, 0, 0, "estop@TICK"},
      {"late-sensor", FaultKind::late_sensor, true, 0, 1e6, "late-sensor=TICKS"},
      {"stuck-sensor", FaultKind::stuck_sensor, true, 0, 31, "stuck-sensor=INPUT"},
      {"stalled-axis", FaultKind::stalled_axis, true, 0, 15, "stalled-axis=AXIS"},
      {"lost-arc", FaultKind::lost_arc, false, 1, 100, "lost-arc[=TIMES]@TICK"},
      {"rolling", FaultKind::rolling, true, -10, 10, "rolling=MM"},
  }};
  return kNames;
}

void ActiveFaults::begin(const InjectedFault& fault) {
  switch (fault.kind) {
    case FaultKind::springback: springback_deg = fault.value; break;
    case FaultKind::slip: slip_share = fault.value / 100; break;
    case FaultKind::dead_electrode: dead_electrode = static_cast<int>(fault.value); break;
    case FaultKind::rolling: rolling_mm = fault.value; break;
    case FaultKind::lost_arc: arcs_to_lose += std::max(1U, static_cast<unsigned>(fault.value)); break;
    case FaultKind::estop: estop = true; break;
    case FaultKind::late_sensor: sensor_delay_ticks = static_cast<std::uint32_t>(fault.value); break;
    case FaultKind::stuck_sensor: stuck_sensors |= 1U << static_cast<unsigned>(fault.value); break;
    case FaultKind::stalled_axis: stalled_axes |= 1U << static_cast<unsigned>(fault.value); break;
  }
}

}  // namespace steelpost::sim
