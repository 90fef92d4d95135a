#include "postproc/order/drawn_wires.hpp"

#include <algorithm>
#include <map>

#include "kernel/math/segments.hpp"
#include "postproc/order/layout.hpp"
#include "postproc/order/wire_legs.hpp"

namespace steelpost::postproc {
namespace {

using unrolling::kLeastSine;

constexpr std::size_t kMostDirections = 4;
constexpr std::size_t kMostPlanes = 3;
// The sine of an angle that is only noise.
constexpr double kNoise = 1e-4;

using Rounded = std::array<std::int64_t, 3>;

Rounded rounded(Vector vector, double step) {
  return {kernel::nearest_integer(vector.x / step), kernel::nearest_integer(vector.y / step),
          kernel::nearest_integer(vector.z / step)};
}

// A segment as drawn, from corner to corner.
struct Run {
  Vector from;
  Vector along;
  double length_mm = 0;

  [[nodiscard]] Vector to() const { return from + along * length_mm; }
};

std::vector<Run> runs_of(const DrawnWire& wire) {
  std::vector<Run> runs;
  Pose frame = wire.start;
  for (const kernel::BarSegment& segment : wire.segments) {
    frame = turned_by(frame, segment.twist, segment.bend);
    frame.origin = runs.emplace_back(Run{frame.origin, frame.x_axis, segment.length.mm}).to();
  }
  return runs;
}

Vector forwards(Vector way) { return rounded(way, kNoise) < Rounded{} ? way * -1 : way; }

// Those in which the most steel runs, each as one run of all that length.
std::vector<Run> main_directions(std::span<const DrawnWire> wires) {
  std::map<Rounded, Run> by_direction;
  for (const DrawnWire& wire : wires) {
    for (const Run& run : runs_of(wire)) {
      const Vector way = forwards(run.along);
      by_direction.try_emplace(rounded(way, kNoise), Run{{}, way}).first->second.length_mm += run.length_mm;
    }
  }
  std::vector<Run> all;
  all.reserve(by_direction.size());
  for (const auto& entry : by_direction) all.push_back(entry.second);
  std::ranges::stable_sort(all, std::greater{}, &Run::length_mm);
  all.resize(std::min(all.size(), kMostDirections));
  return all;
}

// Up is what is up in production, or else in the drawing. A sheet that stands in both keeps its top as its +y.
Pose plane_of(Vector a, Vector b, const Pose& in_production) {
  const auto lying = [](Vector way) { return rounded({way.x, -std::abs(way.z), way.y}, kNoise); };
  const Vector x_axis = lying(a) > lying(b) ? a : b;
  Vector up = cross(a, b) * (1 / norm(cross(a, b)));
  if (rounded({in_production.turned(up).z, up.z, cross(up, x_axis).z}, kNoise) < Rounded{}) up = up * -1;
  return {{}, x_axis, cross(up, x_axis), up};
}

// Along a wire that crosses `own`, and square to all of `own`.
std::optional<Vector> way_aside(std::span<const Run> own, std::span<const std::vector<Run>> wires, double reach_mm) {
  for (const std::vector<Run>& wire : wires) {
    for (const Run& other : wire) {
      const auto is_square = [&](const Run& run) { return std::abs(dot(run.along, other.along)) < kNoise; };
      const auto touches = [&](const Run& run) {
        return norm(kernel::shortest_way(run.from, run.to(), other.from, other.to())) <= reach_mm;
      };
      if (std::ranges::all_of(own, is_square) && std::ranges::any_of(own, touches)) return other.along;
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Pose> sheet_planes(std::span<const DrawnWire> wires, const Pose& in_production) {
  const std::vector<Run> directions = main_directions(wires);
  std::vector<Pose> planes;
  for (std::size_t second = 1; second < directions.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      const Vector a = directions[first].along;
      const Vector b = directions[second].along;
      if (norm(cross(a, b)) < kLeastSine) continue;
      const Pose plane = plane_of(a, b, in_production);
      const auto is_same = [&](const Pose& other) { return norm(cross(plane.z_axis, other.z_axis)) < kNoise; };
      if (!is_same({}) && std::ranges::none_of(planes, is_same)) planes.push_back(plane);
    }
  }
  std::ranges::stable_partition(planes,
                                [&](const Pose& plane) { return in_production.turned(plane.z_axis).z > 1 - kNoise; });
  planes.resize(std::min(planes.size(), kMostPlanes));
  return planes;
}

const DrawnWire* part_bent_twins(std::span<DrawnWire> wires) {
  constexpr double kSamePlaceMm = 0.01;
  std::vector<std::vector<Run>> runs;
  std::map<std::tuple<std::vector<Rounded>, kernel::Length, int>, std::vector<std::size_t>> by_place;
  double thickest_mm = 0;
  for (const DrawnWire& drawn : wires) {
    std::vector<Rounded> corners{rounded(drawn.start.origin, kSamePlaceMm)};
    for (const Run& run : runs.emplace_back(runs_of(drawn))) corners.push_back(rounded(run.to(), kSamePlaceMm));
    by_place[{std::move(corners), drawn.wire.diameter, drawn.wire.layer}].push_back(runs.size() - 1);
    thickest_mm = std::max(thickest_mm, drawn.wire.diameter.mm);
  }
  const DrawnWire* parted = nullptr;
  for (const auto& [place, same] : by_place) {
    if (same.size() != 2) continue;
    DrawnWire& first = wires[same[0]];
    DrawnWire& second = wires[same[1]];
    const double diameter_mm = first.wire.diameter.mm;
    const std::optional<Vector> way = way_aside(runs[same[0]], runs, diameter_mm + thickest_mm);
    if (!way) continue;
    first.start.origin = first.start.origin - *way * (diameter_mm / 2);
    second.start.origin = second.start.origin + *way * (diameter_mm / 2);
    if (parted == nullptr) parted = &first;
  }
  return parted;
}

}  // namespace steelpost::postproc
