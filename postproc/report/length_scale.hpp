#pragma once

#include <utility>
#include <vector>

namespace steelpost::postproc {

// Shortens the stretches of a long part where nothing happens, as a shop drawing does.
class LengthScale {
 public:
  // `busy_mm` are the stretches that keep their scale; there is at least one.
  LengthScale(std::vector<std::pair<double, double>> busy_mm, double most_scale, double width_px);

  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] bool shortened() const { return !gaps_mm_.empty(); }
  [[nodiscard]] double pixels(double x_mm) const;

 private:
  double scale_;
  double gap_px_;
  double start_mm_ = 0;
  std::vector<std::pair<double, double>> gaps_mm_;
};

}  // namespace steelpost::postproc
