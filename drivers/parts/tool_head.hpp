#pragma once

#include "drivers/job/program.hpp"
#include "drivers/parts/task.hpp"

namespace steelpost::drivers {

// A spindle, a torch, a marker, a probe and perhaps a punch on two axes: across the steel, and away from it. A third
// axis, which the machine has already, runs along the steel. Every name begins with `prefix`.
struct ToolHead {
  ToolHead(Description& machine, const std::string& prefix, Axis cross_axis, Axis lift_axis,
           const HeadSettings& settings);

  Selector drill;  // the diameter of the spindle's tool, or of the punch
  OutputId form;   // which sort of tool that is
  Tool spindle;
  Tool torch;       // its value is the cut chart's row, from 1
  OutputId tilt;    // the torch leans square to its travel
  OutputId follow;  // the speed from which its height follows the arc voltage
  Tool marker;
  InputId touch;
  std::optional<Tool> punch;
  AxisId cross;
  AxisId lift;
};

// What the simulator must know of the tools.
void add_head_figures(Description& machine, const HeadSettings& settings);

// One side of the steel, as a head meets it.
struct Station {
  const ToolHead* head = nullptr;
  AxisId along{};
  kernel::Placement placement;  // from the view's coordinates to `along` and the head's cross axis
  double surface_mm = 0;        // these two on the lift axis
  double clear_mm = 0;
  AxisId cross = head->cross;  // on a tube the chuck stands in for the head's own,
  double cross_per_mm = 1;     // and turns so many degrees for a millimetre
};

class HeadWriter {
 public:
  explicit HeadWriter(Program& program) : program_(program) {}

  // Leaves the head clear of the steel. Its spindle may still turn, for the next hole.
  void write(const Task& task, const Station& station);
  // The steps of a round hole that use one head alone and end no block, so that several can work side by side.
  void ready(const Drilling& drilling, const ToolHead& head);
  void plunge(const Drilling& drilling, const Station& station);
  void change_tool(const ToolHead& head, Length diameter, std::int32_t form);
  // The steps of a square cut, for a caller that does more between its edges. `light_again` ends the block.
  void light(Point at, const Burning& burning, const Station& station);
  void light_again(const Burning& burning, const Station& station);
  void follow(const Edge& edge, const Station& station, double speed_mm_min);
  // A fault unless the steel's surface is where the job expects it.
  void find_surface(Point at, const Station& station);
  // Stops the spindle, and puts its tool back as a job starts with it.
  void put_away(const ToolHead& head);

 private:
  void approach(Point at, const Station& station, double speed_mm_min = 0);
  void lift(double height_mm, const Station& station, double speed_mm_min = 0);
  void trace(std::span<const Edge> path, const Station& station, double speed_mm_min);
  void work(const Drilling& drilling, const Station& station);
  void work(const Punching& punching, const Station& station);
  void work(const Marking& marking, const Station& station);
  void work(const Spotting& spotting, const Station& station);
  void work(const Burning& burning, const Station& station);

  Program& program_;
};

}  // namespace steelpost::drivers
