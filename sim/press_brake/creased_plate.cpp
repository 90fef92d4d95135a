#include "sim/press_brake/creased_plate.hpp"

#include <array>
#include <utility>

namespace steelpost::sim {

double CreasedPlate::half_arc_mm(const Crease& crease) const {
  // Of the fibre that keeps its length, from the inside. A die's radius is given to a micrometre.
  const double thicknesses = (crease.inner_radius_mm - 0.002) / thickness_mm_;
  const double depth_mm = thickness_mm_ * (thicknesses <= 1 ? 0.4 : thicknesses <= 3 ? 0.45 : 0.5);
  return (crease.inner_radius_mm + depth_mm) * kernel::Angle{std::abs(crease.angle_deg)}.radians() / 2;
}

void CreasedPlate::hold(Point held) {
  outward_ = creases_;
  for (Crease& crease : outward_) {
    if (crease.offset_mm(held) > 0) crease.normal = crease.normal * -1;
  }
  std::vector<std::pair<std::ptrdiff_t, Crease>> by_depth;
  for (const Crease& crease : outward_) {
    const Polyline tabs = tabs_of(crease);
    const auto comes_before = [&](const Crease& other) {
      return std::ranges::any_of(tabs, [&](Point tab) { return other.offset_mm(tab) > 1e-3; });
    };
    by_depth.emplace_back(std::ranges::count_if(outward_, comes_before), crease);
  }
  std::ranges::stable_sort(by_depth, {}, [](const auto& entry) { return entry.first; });
  std::ranges::transform(by_depth, outward_.begin(), [](const auto& entry) { return entry.second; });
}

// The steel on one side of a crease may reach further along it than what it folds.
Polyline CreasedPlate::tabs_of(const Crease& crease) const {
  const Point along = left_of(crease.normal);
  const std::vector<double> left = crossings(crease.at + crease.normal * 0.5, along);
  const std::vector<double> right = crossings(crease.at - crease.normal * 0.5, along);
  Polyline middles;
  for (std::size_t one = 1; one < left.size(); one += 2) {
    for (std::size_t other = 1; other < right.size(); other += 2) {
      const double from_mm = std::max(left[one - 1], right[other - 1]);
      const double to_mm = std::min(left[one], right[other]);
      if (to_mm > from_mm + 1) middles.push_back(crease.at + along * ((from_mm + to_mm) / 2));
    }
  }
  return middles;
}

// Walks out from the held steel, and carries the plate's own axes over each crease on the way.
Vector CreasedPlate::place(Point point, double z_mm) const {
  Vector origin;
  std::array<Vector, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const auto along = [&](Point flat) { return axes[0] * flat.x + axes[1] * flat.y; };
  for (const Crease& crease : outward_) {
    const double half_mm = half_arc_mm(crease);
    const double used_mm = std::min(crease.offset_mm(point) + half_mm, 2 * half_mm);
    if (used_mm <= 0) continue;
    const Point start = crease.at - crease.normal * half_mm;
    const double radius_mm = (crease.inner_radius_mm + thickness_mm_ / 2) * (crease.angle_deg < 0 ? -1 : 1);
    const Vector centre = origin + along(start) + axes[2] * radius_mm;
    const Vector hinge = cross(along(crease.normal), axes[2]);
    const kernel::SineCosine turn = kernel::sine_cosine({crease.angle_deg * used_mm / (2 * half_mm)});
    for (Vector& axis : axes) axis = turned(axis, hinge, turn);
    origin = centre - axes[2] * radius_mm - along(start + crease.normal * used_mm);
  }
  return origin + along(point) + axes[2] * z_mm;
}

std::vector<double> CreasedPlate::crossings(Point start, Point direction) const {
  std::vector<double> places_mm;
  Point last = outline_.back();
  for (const Point corner : outline_) {
    const double before = cross(direction, last - start);
    const double after = cross(direction, corner - start);
    if ((before > 0) != (after > 0))
      places_mm.push_back(dot(last + (corner - last) * (before / (before - after)) - start, direction));
    last = corner;
  }
  std::ranges::sort(places_mm);
  return places_mm;
}

Polyline CreasedPlate::rim(double step_mm) const {
  Polyline points;
  Point last = outline_.back();
  for (const Point corner : outline_) {
    const int steps = 1 + static_cast<int>(std::min(distance(last, corner) / step_mm, 2000.0));
    std::vector<double> shares;
    for (int step = 1; step <= steps; ++step) shares.push_back(1.0 * step / steps);
    for (const Crease& crease : creases_) {
      for (const double place : {-1.0, -0.5, 0.0, 0.5, 1.0}) {
        const double before = crease.offset_mm(last) - place * half_arc_mm(crease);
        const double after = crease.offset_mm(corner) - place * half_arc_mm(crease);
        if ((before > 0) != (after > 0)) shares.push_back(before / (before - after));
      }
    }
    std::ranges::sort(shares);
    for (const double share : shares) points.push_back(last + (corner - last) * share);
    last = corner;
  }
  return points;
}

Measurement compare(CreasedPlate formed, CreasedPlate ordered) {
  // By the last fold, on the side where the most steel lies.
  const Crease last = ordered.creases().back();
  const auto [least, most] =
      std::ranges::minmax(ordered.outline(), {}, [&](Point point) { return last.offset_mm(point); });
  const double side = last.offset_mm(most) + last.offset_mm(least) < 0 ? -1 : 1;
  const Point held = last.at + last.normal * (side * ordered.half_arc_mm(last));
  formed.hold(held);
  ordered.hold(held);

  Measurement measurement;
  Trace& trace = measurement.traces.emplace_back();
  for (const Point point : ordered.rim(kernel::Box::kFar)) {
    for (const double z_mm : {-ordered.thickness_mm() / 2, ordered.thickness_mm() / 2})
      measurement.deviates_by(norm(formed.place(point, z_mm) - ordered.place(point, z_mm)));
    const Vector at = formed.place(point, 0);
    trace.points.push_back({at.x, at.z});
    trace.depths_mm.push_back(at.y);
  }
  const std::size_t made = formed.creases().size();
  const std::size_t wanted = ordered.creases().size();
  measurement.count_defect(wanted - std::min(made, wanted), "fold", "missing");
  measurement.count_defect(made - std::min(made, wanted), "fold", "extra");
  return measurement;
}

}  // namespace steelpost::sim
