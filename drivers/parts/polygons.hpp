#pragma once

#include <optional>

#include "drivers/workpiece.hpp"

// Checks by polygon clipping. They only accept or refuse: nothing that they compute enters a job.
namespace steelpost::drivers {

bool crosses_itself(const Contour& contour);

// A wall's steel: its outline less its openings.
class Steel {
 public:
  Steel(const Contour& outline, std::span<const Contour> openings);

  [[nodiscard]] std::size_t piece_count() const { return piece_count_; }
  // Where a line of that width along `path` enters the steel, if it does.
  [[nodiscard]] std::optional<Point> entered_by(std::span<const Edge> path, Length width) const;

 private:
  std::vector<std::vector<Point>> rings_;
  std::size_t piece_count_ = 0;
};

}  // namespace steelpost::drivers
