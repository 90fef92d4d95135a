#pragma once

#include "drivers/parts/task.hpp"
#include "drivers/remarks.hpp"
#include "drivers/shapes/part.hpp"
#include "drivers/workpiece.hpp"

namespace steelpost::drivers {

// Edges of one contour that follow each other, and the paths that cut them: one, unless it outgrows a block.
struct TorchCut {
  std::vector<TorchPath> paths;
  std::vector<std::size_t> edges;  // of the contour
};

struct TorchTask {
  const Contour* contour = nullptr;
  bool is_opening = false;
  // Which edges the torch has to cut; empty for all.
  std::vector<bool> burnt;
  // The view is drawn as its viewer does not see it.
  bool mirrored = false;
  CutRow row{};
  Length tolerance;
  Length run_out;  // beyond an edge along x that is not burnt
  std::uint32_t line = 0;
};

// Seen from the torch, the part is always on the right: that is a plasma cut's square side.
std::vector<TorchCut> plan_torch(const TorchTask& task, Remarks& remarks);

}  // namespace steelpost::drivers
