#pragma once

#include "drivers/job/part_shape.hpp"
#include "drivers/remarks.hpp"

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

// A wedge is reckoned whole, so one that reaches far past the opposite edge leaves less than nothing.
inline bool has_steel_left(double weight_kg, Remarks& remarks) {
  if (weight_kg < 0)
    remarks.error("BadBevel", 0, {"is narrower than its bevels or sloping cuts. Check its size and their angles."});
  return weight_kg >= 0;
}

}  // namespace steelpost::drivers
