#pragma once

#include "drivers/parts/part_work.hpp"

namespace steelpost::drivers {

// The text that a machine's markers strike next.
struct GlyphWiring {
  explicit GlyphWiring(Description& machine);

  OutputId code;
  OutputId height_um;
  OutputId angle_mdeg;
};

// A spindle, a torch, a marker and a probe on two axes: across the steel, and away from it. A third axis, which the
// machine has already, runs along the steel. Every name begins with `prefix`.
struct ToolHead {
  ToolHead(Description& machine, const std::string& prefix, Axis cross_axis, Axis lift_axis);

  Selector drill;
  Tool spindle;
  Tool torch;
  Tool marker;
  InputId touch;
  AxisId cross;
  AxisId lift;
};

// What the simulator must know of the tools.
void add_head_figures(Description& machine);

// One side of the steel, as a head meets it.
struct Station {
  const ToolHead* head = nullptr;
  AxisId along{};
  kernel::Placement placement;  // from the view's coordinates to `along` and the head's cross axis
  double surface_mm = 0;        // these two on the lift axis
  double clear_mm = 0;
  Length thickness;
};

class HeadWriter {
 public:
  HeadWriter(const HeadSettings& settings, const GlyphWiring& glyph, Program& program)
      : settings_(settings), glyph_(glyph), program_(program) {}

  // Leaves the head clear of the steel. Its spindle may still turn, for the next hole.
  void write(const Task& task, const Station& station);
  // A fault unless the steel's surface is where the job expects it.
  void find_surface(Point at, const Station& station);
  // Stops the spindle, and puts the drill and the marker's text back as a job starts with them.
  void put_away(const ToolHead& head);

 private:
  void approach(Point at, const Station& station);
  void drill(const Drilling& drilling, const Station& station);
  void mark(const Marking& marking, const Station& station);
  void burn(const Burning& burning, const Station& station);

  const HeadSettings& settings_;
  const GlyphWiring& glyph_;
  Program& program_;
};

}  // namespace steelpost::drivers
