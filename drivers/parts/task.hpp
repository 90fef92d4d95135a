#pragma once

#include "drivers/parts/head_settings.hpp"
#include "drivers/shapes/part.hpp"

// One piece of work for one tool, with kerf, feed and tool size applied. It knows no axis.
namespace steelpost::drivers {

// The torch is lit, runs along a path that begins with its lead-in, and goes out.
using TorchPath = std::vector<Edge>;

inline constexpr double kMostRpm = 5000;

// In the order in which they work at one place.
enum class SpindleTool : std::uint8_t { drill, flat_cutter, countersink, tap, left_tap };

struct Drilling {
  Point at;
  Length diameter;  // the tool's
  SpindleTool tool = SpindleTool::drill;
  Length plunge;  // of the tool's tip, below the surface
  double rpm = 0;
  double feed_mm_min = 0;  // a tap's is its pitch for each turn, in and out
  Angle cone;              // a countersink's included angle
  Point travel;            // sideways at full depth, for a slot

  [[nodiscard]] bool taps() const { return tool == SpindleTool::tap || tool == SpindleTool::left_tap; }
  [[nodiscard]] double side_feed_mm_min() const { return feed_mm_min / 2; }
  // The value of the output "tool_form": the tool's number, or a countersink's angle in tenths of a degree.
  [[nodiscard]] std::int32_t form() const;
};

// One stroke, or a row of them that nibbles a slot.
struct Punching {
  static constexpr std::int32_t kForm = 5;  // as `Drilling::form`

  std::vector<Point> strokes;
  Length diameter;
};

// The marker is on along each stroke. A stroke of no length is a centre mark.
struct Marking {
  std::vector<Contour> strokes;
  double speed_mm_min = 0;
  ScribeKind kind = ScribeKind::punched;
};

// The torch burns too briefly to pierce, and leaves a dimple to drill from.
struct Spotting {
  Point at;
  std::size_t chart_row = 0;  // of `HeadSettings::cut_chart`
  double burn_s = 0;
};

// Shapes that run into each other are burnt in one go. Each has a task, and the last of them has the paths.
struct Burning {
  std::vector<TorchPath> paths;  // of the torch's centre, on the surface
  std::size_t chart_row = 0;     // of `HeadSettings::cut_chart`
  CutRow row;
  double speed_mm_min = 0;
  // The torch's height follows the arc voltage from this speed up. 0 locks it for the whole cut.
  double follow_from_mm_min = 0;
  Angle tilt;  // the jet leans to the left of its travel when positive, in the paths' coordinates
};

struct Task {
  Face side = Face::v;  // that the tool comes from
  kernel::Operation operation;
  std::variant<Drilling, Punching, Marking, Spotting, Burning> work;
  bool frees_steel = false;  // it cuts the outline
  Reference reference = Reference::none;
  std::uint32_t line = 0;

  // Where its tool begins. Empty for a burn whose paths another task has.
  [[nodiscard]] std::optional<Point> start() const;
  // All that its tool touches, in a wall of that thickness.
  [[nodiscard]] kernel::Box bounds(Length thickness = {}) const;
  // With its work in a machine's coordinates. Its operation stays the part's.
  [[nodiscard]] Task placed(const kernel::Placement& placement) const;
  // An estimate, with the way to it and a share of the tool changes.
  [[nodiscard]] double seconds() const;
};

Edge placed(const Edge& edge, const kernel::Placement& placement);

}  // namespace steelpost::drivers
