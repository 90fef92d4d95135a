#pragma once

#include "drivers/beam_line/beam_recipe.hpp"
#include "drivers/parts/tool_head.hpp"

namespace steelpost::drivers::beam {

// Lead-ins and run-outs may go this far off the section.
inline constexpr double kOverrunMm = 1000;
inline constexpr double kBarMmS = 800;
inline constexpr double kSlideMmS = 400;
inline constexpr double kChuckDegS = 120;
inline constexpr double kClampS = 1.5;
inline constexpr double kUnclampS = 1;

// Where a head's lift axis is at home.
double parked_mm(Side head, const Settings& settings);
double behind_saw_mm(const Task& task, const Settings& settings);

struct Wiring {
  Wiring(Description blank, const Settings& settings);

  [[nodiscard]] Target home(AxisId axis) const { return {axis, machine.axes[index_of(axis)].home}; }

  Description machine;
  Tool load;  // clears the line, and brings the job's stock of this number up to the saw
  Tool clamp;
  Tool blade;
  AxisId bar;    // the stock's x at the saw, from the front of the piece that is sawn off next
  AxisId chuck;  // turns the bar about its middle: at 90 degrees its side o is up
  AxisId swing;
  AxisId tilt;
  AxisId saw;
  std::array<ToolHead, 3> heads;  // by `Side`; each carries its tools at their places along the bar
  AxisId lean;                    // of the top torch, to the left of its travel, about the point where it cuts
};

}  // namespace steelpost::drivers::beam
