#include "postproc/report/length_scale.hpp"

#include <algorithm>

namespace steelpost::postproc {

LengthScale::LengthScale(std::vector<std::pair<double, double>> busy_mm, double most_scale, double width_px)
    : scale_(most_scale), gap_px_(width_px) {
  std::ranges::sort(busy_mm);
  start_mm_ = busy_mm.front().first;
  double end_mm = start_mm_;
  for (const auto& [from_mm, to_mm] : busy_mm) {
    if (from_mm > end_mm) gaps_mm_.emplace_back(end_mm, from_mm);
    end_mm = std::max(end_mm, to_mm);
  }
  // Gaps shrink first, down to a width that still parts two figures; only then does the scale.
  constexpr double kLeastGapPx = 44;
  while (pixels(end_mm) > width_px) (gap_px_ > kLeastGapPx ? gap_px_ : scale_) *= 0.95;
  std::erase_if(gaps_mm_, [&](const auto& gap) { return (gap.second - gap.first) * scale_ <= gap_px_; });
}

double LengthScale::pixels(double x_mm) const {
  double px = (x_mm - start_mm_) * scale_;
  for (const auto& [from_mm, to_mm] : gaps_mm_) {
    const double saved_px = std::max(0.0, (to_mm - from_mm) * scale_ - gap_px_);
    px -= saved_px * std::clamp((x_mm - from_mm) / (to_mm - from_mm), 0.0, 1.0);
  }
  return px;
}

}  // namespace steelpost::postproc
