#pragma once

#include "drivers/job/part_shape.hpp"
#include "drivers/parts/task.hpp"

// Drilling, marking and burning, as the beam line and the plate table share them.
namespace steelpost::drivers {

struct PartRecipe : Recipe {
  PartShape shape;
  std::vector<Task> tasks;             // in the order of making
  kernel::Box tool_reach;              // all that the tools touch, in the views' coordinates
  std::vector<double> wall_areas_mm2;  // less their openings, as `shape.walls`
  std::vector<std::string> by_hand;    // what the plant file leaves to people, for the tag
  std::vector<kernel::Hole> spotted;   // people drill these

  [[nodiscard]] double task_seconds() const;
  [[nodiscard]] const PartShape* part_as_made() const override { return &shape; }
};

// A wall as it is to be made. `burnt` says which edges of its outline are left to the torch.
struct WallPlan {
  const Wall* wall = nullptr;
  Contour outline;
  std::vector<bool> burnt;
  Contour blank;              // the steel that the tools start from
  std::vector<Bevel> bevels;  // those that are left to the torch
  // Where the tools reach it from one side only, as a plate on a table.
  std::optional<Face> only_side;
  Length run_out;  // a cut that ends on a rolled edge runs on so far, since real sections are wider
};

// Fills what `PartRecipe` adds to a recipe: holes and marks first, then inner contours, then outlines.
void plan_tasks(const Part& part, std::span<const WallPlan> walls, const HeadSettings& settings, const Driver& machine,
                PartRecipe& recipe, Remarks& remarks);

// Says that the order's own tolerance, if it has one, is not what is checked.
void remark_on_tolerance(const Part& part, Remarks& remarks);

Contour polygon(std::initializer_list<Point> corners);

}  // namespace steelpost::drivers
