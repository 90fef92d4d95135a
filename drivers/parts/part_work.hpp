#pragma once

#include "drivers/job/job_writer.hpp"
#include "drivers/job/part_shape.hpp"
#include "drivers/parts/torch_path.hpp"

// Drilling, marking and burning, as the beam line and the plate table share them.
namespace steelpost::drivers {

// All figures are assumed.
struct HeadSettings {
  std::vector<double> drills_mm;
  double least_drill_mm = 3;
  double most_drill_mm = 50;
  double cutting_speed_m_min = 90;
  double drill_feed_mm = 0.25;

  void add_settings(std::vector<Setting>& settings);
};

// From one glyph of a mark to the next, as a share of its height.
inline constexpr double kGlyphPitch = 0.8;

struct Drilling {
  Point at;
  Length diameter;
};

// Shapes that run into each other are burnt in one go. Each has a task, and the last of them has the paths.
struct Burning {
  std::vector<TorchPath> paths;
  std::size_t chart_row = 0;
  double speed_share = 1;
};

struct Marking {
  Mark mark;

  [[nodiscard]] Point glyph_at(std::size_t index) const;
};

struct Task {
  Face side = Face::v;  // that the tool comes from
  kernel::Operation operation;
  std::variant<Drilling, Marking, Burning> work;
  bool frees_steel = false;  // it cuts the outline
};

struct PartRecipe : Recipe {
  PartShape shape;
  std::vector<Task> tasks;             // in the order of making
  kernel::Box tool_reach;              // all that the tools touch, in the views' coordinates
  std::vector<double> wall_areas_mm2;  // less their openings, as `shape.walls`
};

// A wall as it is to be made. `burnt` says which edges of its outline are left to the torch.
struct WallPlan {
  const Wall* wall = nullptr;
  Contour outline;
  std::vector<bool> burnt;
  Contour blank;  // the steel that the tools start from
};

// Fills what `PartRecipe` adds to a recipe: holes and marks first, then inner contours, then outlines.
void plan_tasks(const Part& part, std::span<const WallPlan> walls, const HeadSettings& settings, const Driver& machine,
                PartRecipe& recipe, Remarks& remarks);

Contour polygon(std::initializer_list<Point> corners);

}  // namespace steelpost::drivers
