#pragma once

#include <numbers>

#include "kernel/job/job_generated.h"
#include "kernel/math/space.hpp"

namespace steelpost::sim {

inline constexpr double kRadiansPerDegree = std::numbers::pi / 180;

inline kernel::Point point_of(const fb::Point& point) { return {point.x_mm(), point.y_mm()}; }
inline kernel::Vector vector_of(const fb::SpacePoint& point) { return {point.x_mm(), point.y_mm(), point.z_mm()}; }

}  // namespace steelpost::sim
