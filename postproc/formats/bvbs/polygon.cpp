#include "postproc/formats/bvbs/polygon.hpp"

#include "postproc/order/layout.hpp"

namespace steelpost::postproc::bvbs {
namespace {

constexpr double kParallel = 1e-7;
// What a bend takes from a leg comes from angles, which carry the rounding of the legs beside it.
constexpr double kAngleNoiseMm = 0.4;

Angle angle_between(Vector a, Vector b) { return kernel::arc_tangent(norm(cross(a, b)), dot(a, b)); }
bool parallel(Vector a, Vector b) { return norm(cross(a, b)) <= kParallel * norm(a) * norm(b); }

std::vector<Vector> with_straight_runs_joined(const std::vector<Vector>& legs) {
  std::vector<Vector> joined;
  for (const Vector leg : legs) {
    if (!joined.empty() && parallel(joined.back(), leg) && dot(joined.back(), leg) > 0) {
      joined.back() = joined.back() + leg;
    } else {
      joined.push_back(leg);
    }
  }
  return joined;
}

// Lays the legs into one plane with the first, where that moves none by more than its rounding.
bool flatten(std::span<Vector> legs, double rounding_mm) {
  std::optional<Vector> best;
  double best_mm = rounding_mm;
  for (const Vector other : legs) {
    if (parallel(legs[0], other)) continue;
    const Vector normal = cross(legs[0], other) * (1 / norm(cross(legs[0], other)));
    double most_mm = 0;
    for (const Vector leg : legs) most_mm = std::max(most_mm, std::abs(dot(leg, normal)));
    if (most_mm >= best_mm) continue;
    best = normal;
    best_mm = most_mm;
  }
  if (!best) return false;
  for (Vector& leg : legs) leg = leg - *best * dot(leg, *best);
  return true;
}

// For each leg, whether it lies within one bend.
std::vector<bool> find_dividers(std::vector<Vector>& legs, double rounding_mm, Length radius) {
  const auto is_all_bend = [&](std::size_t index) {
    const Vector before = legs[index - 1];
    const Vector leg = legs[index];
    const Vector after = legs[index + 1];
    if (dot(cross(before, leg), cross(leg, after)) <= 0) return false;
    const Length taken = to_corner(angle_between(before, leg), radius) + to_corner(angle_between(leg, after), radius);
    return norm(leg) <= taken.mm + rounding_mm;
  };
  std::vector<bool> divides(legs.size());
  for (std::size_t first = 1; first + 1 < legs.size(); ++first) {
    std::size_t end = first;
    while (end + 1 < legs.size() && is_all_bend(end)) ++end;
    if (end == first || !flatten(std::span(legs).subspan(first - 1, end - first + 2), rounding_mm)) continue;
    for (; first < end; ++first) divides[first] = true;
  }
  return divides;
}

// The turn that brings the frame's x onto `leg`, with a twist of at most 90 degrees (PXML 3.10.16.12).
BarSegment turn_towards(Vector leg, const Pose& frame) {
  const Vector own = frame.inverse().turned(leg);
  BarSegment segment{.bend = kernel::arc_tangent(norm(kernel::Point{own.y, own.z}), own.x), .length = {norm(leg)}};
  if (!parallel(own, {1, 0, 0})) segment.twist = kernel::arc_tangent(-own.y, own.z);
  if (segment.twist.magnitude().deg > 90) {
    segment.twist.deg -= std::copysign(180, segment.twist.deg);
    segment.bend = -segment.bend;
  }
  if (segment.twist.magnitude().deg < kNoiseDeg / 100) segment.twist = {};
  return segment;
}

// Turns straights into theoretical lengths.
void add_set_backs(Segments& segments) {
  for (std::size_t index = 1; index < segments.size(); ++index) {
    segments[index - 1].length = segments[index - 1].length + set_back(segments[index]);
    segments[index].length = segments[index].length + set_back(segments[index]);
  }
}

}  // namespace

Segments segments_along(std::vector<Vector> legs, double rounding_mm, Tooling tooling, Remarks& remarks) {
  // Rounding alone takes a bar that lies askew out of its plane.
  flatten(legs, rounding_mm);
  std::erase_if(legs, [](Vector leg) { return norm(leg) < kParallel; });
  legs = with_straight_runs_joined(legs);
  if (legs.empty()) {
    remarks.error("MissingValue", 0, {"has no leg in its geometry. Export it again."});
    return {};
  }
  if (std::ranges::adjacent_find(legs, parallel) != legs.end()) {
    remarks.error("BadValue", 0,
                  {"turns back on itself by 180° between two vectors, which does not say to which side. Export that "
                   "bend as two of 90°."});
    return {};
  }
  const bool has_mandrel = tooling.mandrel.mm > 0;
  const Length radius = has_mandrel ? tooling.radius() : usual_radius(tooling.diameter);
  const std::vector<bool> divides = find_dividers(legs, rounding_mm + kAngleNoiseMm, radius);

  Segments corners;
  Pose frame;
  for (const Vector leg : legs) {
    corners.push_back(turn_towards(leg, frame));
    frame = turned_by(frame, corners.back().twist, corners.back().bend);
  }
  const auto taken_by = [&](std::size_t index) {
    return index > 0 && index < corners.size() ? to_corner(corners[index].bend, radius) : Length{};
  };
  const bool needs_radius = std::ranges::count(divides, true) > 0 ||
                            std::ranges::any_of(corners.begin() + 1, corners.end(), [&](const BarSegment& corner) {
                              return to_corner(corner.bend, radius).mm > radius.mm + 1;
                            });
  if (!has_mandrel && !needs_radius) return corners;

  Segments segments;
  Angle sharpest;
  for (std::size_t index = 0; index < corners.size(); ++index) {
    const Length taken = taken_by(index) + taken_by(index + 1);
    if (index > 0 && divides[index - 1]) {
      segments.back().bend = segments.back().bend + corners[index].bend;
    } else {
      segments.push_back({corners[index].twist, corners[index].bend, index > 0 ? radius : Length{}});
    }
    if (taken_by(index).mm > radius.mm + 1) sharpest = std::max(sharpest, corners[index].bend.magnitude());
    if (divides[index]) continue;
    segments.back().length = std::max(Length{}, corners[index].length - taken);
    if ((taken - corners[index].length).mm > 1 && !remarks.failed()) {
      remarks.error("MinSegLen", 0,
                    {"has a leg of ", corners[index].length, ", and its bends take ", taken, " of it on a mandrel of ",
                     radius * 2 - tooling.diameter, ". Lengthen it, or give a smaller mandrel."});
    }
  }
  add_set_backs(segments);
  if (!has_mandrel) {
    remarks.warning("Assumed", 0,
                    {"has a bend past 90° and no mandrel, on which its legs then depend; ",
                     radius * 2 - tooling.diameter, " is taken. Give s."});
  }
  if (sharpest.deg > 0 && rounding_mm > 0) {
    remarks.warning("Assumed", 0,
                    {"has a bend of ", sharpest,
                     " between two vectors, which are taken to run to where the legs' lines meet. Exporters differ "
                     "here: check the legs against the drawing."});
  }
  return segments;
}

std::vector<Vector> polygon_of(const Segments& segments) {
  Pose frame;
  std::vector<Vector> legs{frame.x_axis * std::max(0.0, straight_of(segments, 0).mm)};
  for (std::size_t index = 1; index < segments.size(); ++index) {
    const BarSegment& segment = segments[index];
    const int parts = std::max(1, static_cast<int>(std::ceil((segment.bend.magnitude().deg - kNoiseDeg) / 90)));
    const Angle part = segment.bend * (1.0 / parts);
    const double to_corner_mm = to_corner(part, segment.radius).mm;
    for (int done = 0; done < parts; ++done) {
      legs.back() = legs.back() + frame.x_axis * to_corner_mm;
      frame = turned_by(frame, done == 0 ? segment.twist : Angle{}, part);
      legs.push_back(frame.x_axis * to_corner_mm);
    }
    legs.back() = legs.back() + frame.x_axis * std::max(0.0, straight_of(segments, index).mm);
  }
  return legs;
}

}  // namespace steelpost::postproc::bvbs
