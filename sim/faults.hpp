#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace steelpost::sim {

enum class FaultKind : std::uint8_t {
  springback,
  slip,
  dead_electrode,
  estop,
  late_sensor,
  stuck_sensor,
  stalled_axis,
  lost_arc,
  rolling,
};

// Something that goes wrong with the simulated machine, from a tick on.
struct InjectedFault {
  FaultKind kind = FaultKind::estop;
  double value = 0;
  std::uint64_t tick = 0;
};

struct FaultName {
  std::string_view name;
  FaultKind kind;
  bool needs_value;
  double least;
  double most;
  const char* usage;
};

std::span<const FaultName> fault_names();

// The faults that have begun.
struct ActiveFaults {
  double springback_deg = 0;  // more than the steel's own, on each bend
  double slip_share = 0;      // the steel travels this much less than its measure
  int dead_electrode = -1;    // a head from 1, or 0 for the next that fires
  bool estop = false;
  std::uint32_t sensor_delay_ticks = 0;
  std::uint32_t stuck_sensors = 0;  // they keep the reading that they had
  std::uint32_t stalled_axes = 0;
  std::uint32_t arcs_to_lose = 0;  // each goes out as soon as it burns
  double rolling_mm = 0;           // a section that is loaded is so much higher and wider than its name says

  void begin(const InjectedFault& fault);
};

}  // namespace steelpost::sim
