#pragma once

#include "drivers/driver.hpp"
#include "drivers/shapes/part.hpp"
#include "kernel/fold/fold_order.hpp"

namespace steelpost::drivers {

struct FoldRecipe : Recipe {
  // One for each of the operations.
  struct Stroke {
    kernel::FoldLine line;
    kernel::FoldTools tools;
    kernel::FoldStep step;
    Length punch_radius;  // 0 for a sharp one
    Length depth;         // of the ram, from where it touches the plate
    double force_kn = 0;
  };

  Length thickness;
  double yield_mpa = 0;
  double tensile_mpa = 0;
  Contour outline;
  std::vector<Stroke> strokes;
};

}  // namespace steelpost::drivers
