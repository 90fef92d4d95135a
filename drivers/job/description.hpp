#pragma once

#include <string>
#include <vector>

#include "kernel/job/machine_spec.hpp"

// A machine as its driver describes it to the controller and the simulator. job.fbs explains each field.
namespace steelpost::drivers {

enum class AxisId : std::uint8_t {};
enum class OutputId : std::uint8_t {};
enum class InputId : std::uint8_t {};

template <typename Id>
constexpr std::size_t index_of(Id id) {
  return static_cast<std::size_t>(id);
}

constexpr kernel::SignalMask bit_of(InputId input) { return kernel::signal_bit(index_of(input)); }

// How far each simulated axis trails its setpoint (assumed).
inline constexpr double kAxisLagS = 0.002;

struct Axis {
  std::string name;
  bool rotary = false;
  bool endless = false;
  double least = 0;
  double most = 0;
  double home = 0;
  double speed = 0;
  double acceleration = 0;
  double jerk = 0;
  std::uint8_t homing_rank = 0;
  kernel::SignalMask needs_inputs = 0;
  double in_position = 0.1;
  double trim = 0;
};

struct Output {
  std::string name;
  kernel::OutputSpec spec;
};

struct Input {
  std::string name;
  kernel::InputSpec spec;
};

struct Spacing {
  AxisId lower{};
  AxisId upper{};
  double gap_mm = 0;
};

struct Figure {
  std::string name;
  std::vector<double> values;
};

// An action with a sensor at each end of its travel: "<name>_on" and "<name>_off".
struct Tool {
  OutputId output{};
  InputId on{};
  InputId off{};
};

struct ToolTimes {
  double engage_s = 0;
  double release_s = 0;
  double most_on_s = 0;
};

// A setting with the sensor "<name>_ready".
struct Selector {
  OutputId output{};
  InputId ready{};
};

struct Description {
  std::string name;
  std::string kind;
  std::uint32_t tick_us = 1000;
  double tolerance_mm = 0;
  std::vector<Axis> axes;
  std::vector<Output> outputs;
  std::vector<Input> inputs;
  std::vector<Spacing> spacings;
  std::vector<Figure> figures;

  // Rounded up.
  [[nodiscard]] std::uint32_t ticks(double seconds) const;

  AxisId add(Axis axis);
  OutputId add(Output output);
  InputId add(Input input);
  Tool add_tool(const std::string& tool, ToolTimes times, kernel::OutputSpec spec = {});
  Selector add_selector(const std::string& selector, std::int32_t most, double change_s);
  OutputId add_setting(const std::string& setting, std::int32_t most);
};

// As a job holds it, and as a controller is given it.
std::vector<std::uint8_t> sealed_bytes(const Description& machine);

}  // namespace steelpost::drivers
