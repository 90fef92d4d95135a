#pragma once

#include "drivers/parts/task.hpp"

namespace steelpost::drivers {

// Puts one part's tasks in the order of making. Any order must keep these rules, on each side: the spindle's tools in
// the order of `SpindleTool`, then the punch and the marks, then the inner contours, and last the outline; a contour's
// bevels before its square cut; and a burn without paths just before the one that has them.
void order_tasks(std::vector<Task>& tasks, const kernel::Section& section);

}  // namespace steelpost::drivers
