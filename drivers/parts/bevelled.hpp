#pragma once

#include "drivers/job/part_shape.hpp"

namespace steelpost::drivers {

// The steel that the torch's bevels take, which a wall's area still has.
inline double bevelled_mm3(const PartShape& shape) {
  double volume_mm3 = 0;
  for (const PartShape::Slope& slope : shape.slopes) {
    const double height_mm = (slope.angle.deg > 0 ? slope.thickness - slope.start_height : slope.start_height).mm;
    volume_mm3 += slope.edge.length_mm() * height_mm * height_mm * kernel::tangent(slope.angle.magnitude()) / 2;
  }
  return volume_mm3;
}

}  // namespace steelpost::drivers
