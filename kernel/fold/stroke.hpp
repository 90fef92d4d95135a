#pragma once

#include "kernel/fold/fold_order.hpp"

namespace steelpost::kernel {

// One fold of a plate that has the folds `made` already. It lies with the inside of that fold upwards.
class FoldStrokeCheck {
 public:
  FoldStrokeCheck(const PlateToFold& plate, const PressShape& press, std::size_t fold, FoldSet made);

  // What the plate runs into, as it lies or as it swings up. `neck` is 0 for the straight punch, and 1 or -1 for a
  // gooseneck with its shank to the fold's left or right.
  [[nodiscard]] FoldObstacle obstacle(int neck) const;
  // Of the edges that two fingers can reach, the one that holds the plate best.
  [[nodiscard]] std::optional<FoldStep> gauge() const;

 private:
  [[nodiscard]] Vector in_press(Point point, double z_mm, Point back) const;
  [[nodiscard]] std::optional<Vector> touch(Point on_edge, Point back) const;

  const PlateToFold& plate_;
  const PressShape& press_;
  std::size_t index_;
  const FoldLine& fold_;
  FoldedPlate shape_;
  double up_;
};

}  // namespace steelpost::kernel
