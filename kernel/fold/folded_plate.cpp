#include "kernel/fold/folded_plate.hpp"

#include <utility>

namespace steelpost::kernel {

FoldedPlate::FoldedPlate(std::span<const FoldLine> folds, Length thickness, Point held, FoldSet made) {
  for (std::size_t index = 0; index < folds.size(); ++index) {
    if ((made & fold_bit(index)) == 0) continue;
    const FoldLine& fold = folds[index];
    const Point away = fold.offset_mm(held) < 0 ? fold.normal : fold.normal * -1;
    const auto lies_between = [&](const FoldLine& other) {
      return &other != &fold && (made & fold_bit(static_cast<std::size_t>(&other - folds.data()))) != 0 &&
             other.parts(held, fold);
    };
    hinges_[count_] = {fold.from - away * fold.half_zone.mm,
                       away,
                       2 * fold.half_zone.mm,
                       (fold.inner_radius + thickness * 0.5).mm * (fold.angle.deg < 0 ? -1 : 1),
                       fold.angle,
                       sine_cosine(fold.angle),
                       fold_bit(index),
                       static_cast<int>(std::ranges::count_if(folds, lies_between))};
    for (std::size_t at = count_++; at > 0 && hinges_[at - 1].depth < hinges_[at].depth; --at)
      std::swap(hinges_[at - 1], hinges_[at]);
  }
}

FoldSet FoldedPlate::passed(Point point) const {
  FoldSet set = 0;
  for (const Hinge& hinge : std::span(hinges_).first(count_)) {
    if (dot(point - hinge.start, hinge.normal) > 0) set |= hinge.bit;
  }
  return set;
}

Vector FoldedPlate::place(Point point, double z_mm) const {
  Vector at{point.x, point.y, z_mm};
  for (const Hinge& hinge : std::span(hinges_).first(count_)) {
    const double into_mm = dot(point - hinge.start, hinge.normal);
    if (into_mm <= 0) continue;
    const auto [sine, cosine] =
        into_mm >= hinge.zone_mm ? hinge.whole : sine_cosine(hinge.angle * (into_mm / hinge.zone_mm));
    const double across_mm = dot(Point{at.x, at.y} - hinge.start, hinge.normal);
    // From the arc's centre, with the steel that the arc takes left out.
    const Point arm{across_mm - std::min(into_mm, hinge.zone_mm), at.z - hinge.radius_mm};
    const Point shift = hinge.normal * (arm.x * cosine - arm.y * sine - across_mm);
    at = {at.x + shift.x, at.y + shift.y, hinge.radius_mm + arm.x * sine + arm.y * cosine};
  }
  return at;
}

}  // namespace steelpost::kernel
