#pragma once

#include "drivers/parts/part_work.hpp"
#include "drivers/shapes/part.hpp"

namespace steelpost::drivers {

// Each cut is planned from its own edge and the next. This holds what all of a wall's tasks leave against its order.
void check_wall(const WallPlan& plan, const PartShape::Wall& ordered, std::span<const Task> tasks, Length thickness,
                Length tolerance, Remarks& remarks);

void refuse_as_thin(const WallPlan& plan, Point where, Remarks& remarks);

}  // namespace steelpost::drivers
