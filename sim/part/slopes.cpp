#include "kernel/job/job_generated.h"
#include "sim/conversions.hpp"
#include "sim/part/details.hpp"
#include "sim/part/measure.hpp"

// Each ordered bevel must lie on the wall of a tilted kerf, and each tilted kerf must keep out of the ordered steel.
// Depths count from the side of the wall's own view.
namespace steelpost::sim {
namespace {

// At each point of a line, the direction to its left.
Polyline normals_of(const Polyline& line) {
  Polyline normals(line.size());
  for (std::size_t index = 1; index < line.size(); ++index) {
    // By length, so that a short and noisy step does not turn a long one.
    const Point normal = left_of(line[index] - line[index - 1]);
    normals[index - 1] = normals[index - 1] + normal;
    normals[index] = normal;
  }
  for (Point& normal : normals) normal = norm(normal) > 0 ? unit(normal) : Point{};
  return normals;
}

Polyline shifted(const Polyline& line, double left_mm) {
  Polyline points = normals_of(line);
  for (std::size_t index = 0; index < line.size(); ++index) points[index] = line[index] + points[index] * left_mm;
  return points;
}

// The two walls of the kerf, at one depth.
std::array<Polyline, 2> walls_at(const Slant& slant, double depth_mm) {
  const double tilt_rad = slant.tilt_deg * kRadiansPerDegree;
  const double left_mm = (slant.side == slant.wall ? depth_mm : slant.thickness_mm - depth_mm) * std::tan(tilt_rad);
  const double half_mm = slant.kerf_mm / 2 / std::cos(tilt_rad);
  return {shifted(slant.path, left_mm - half_mm), shifted(slant.path, left_mm + half_mm)};
}

struct Slope {
  explicit Slope(const fb::Slope& slope)
      : wall(static_cast<std::uint8_t>(slope.face())),
        angle_rad(slope.angle_deg() * kRadiansPerDegree),
        thickness_mm(slope.thickness_mm()),
        foot_mm(slope.thickness_mm() - slope.start_height_mm()),
        edge{point_of(slope.from())} {
    const Point to = point_of(slope.to());
    const Point chord = unit(to - edge.front());
    const double half_rad = slope.sweep_deg() * kRadiansPerDegree / 2;
    const auto turned = [&](double rad) { return chord * std::cos(rad) + left_of(chord) * std::sin(rad); };
    outward = {turned(-half_rad) * -1, turned(half_rad)};
    append_edge(edge.front(), to, slope.sweep_deg(), edge);
  }

  // How far its plane is from the edge, into the steel.
  [[nodiscard]] double setback_mm(double depth_mm) const { return (foot_mm - depth_mm) * std::tan(angle_rad); }

  std::uint8_t wall;
  double angle_rad;
  double thickness_mm;
  double foot_mm;  // the depth at which it meets the edge
  Polyline edge;   // with the steel on its left
  std::array<Point, 2> outward;
};

class Steel {
 public:
  Steel(const fb::PartShape& part, std::uint8_t face) {
    for (const fb::Wall* wall : *part.walls()) {
      if (static_cast<std::uint8_t>(wall->face()) != face) continue;
      for (Polyline& ring : ordered_rings(*wall)) {
        ring.push_back(ring.front());
        rings_.push_back(std::move(ring));
      }
    }
  }

  [[nodiscard]] bool holds(Point point) const {
    return std::ranges::count_if(rings_, [&](const Polyline& ring) { return ring_encloses(ring, point); }) % 2 == 1;
  }
  // 0 for a point outside.
  [[nodiscard]] double inside_mm(Point point) const {
    double least_mm = holds(point) ? kernel::Box::kFar : 0;
    for (std::size_t index = 0; index < rings_.size() && least_mm > 0; ++index) {
      least_mm = std::min(least_mm, distance_to_line(point, rings_[index]));
    }
    return least_mm;
  }

 private:
  Rings rings_;
};

// How deep a point lies under a bevel's face. Beyond a corner that face runs on until it leaves the steel.
double under_mm(const Slope& slope, const Steel& steel, Point point, double depth_mm) {
  double inward_mm = distance_to_line(point, slope.edge);
  double overrun_mm = 0;
  for (const std::size_t end : {0U, 1U}) {
    const Point corner = end == 0 ? slope.edge.front() : slope.edge.back();
    const double beyond_mm = dot(point - corner, slope.outward[end]);
    if (beyond_mm <= 0 || distance(point, corner) > inward_mm + 1e-9) continue;
    const Point inward = left_of(slope.outward[end]) * (end == 0 ? -1 : 1);
    inward_mm = std::abs(dot(point - corner, inward));
    if (steel.holds(corner + slope.outward[end] * beyond_mm + inward * 0.02)) overrun_mm = beyond_mm;
    break;
  }
  return std::max(overrun_mm, (inward_mm - slope.setback_mm(depth_mm)) * std::cos(slope.angle_rad));
}

void check_gouges(const Slant& slant, std::span<const Slope> slopes, const Steel& steel, Measurement& measurement) {
  constexpr int kLevels = 4;
  for (int level = 0; level <= kLevels; ++level) {
    const double depth_mm = slant.thickness_mm * level / kLevels;
    for (const Polyline& wall : walls_at(slant, depth_mm)) {
      along(wall, [&](Point point) {
        double gouge_mm = steel.inside_mm(point);
        for (std::size_t index = 0; index < slopes.size() && gouge_mm > measurement.deviation_mm; ++index) {
          if (slopes[index].wall != slant.wall) continue;
          gouge_mm = std::min(gouge_mm, under_mm(slopes[index], steel, point, depth_mm));
        }
        measurement.deviates_by(gouge_mm);
      });
    }
  }
}

// False where no torch has been near it.
bool check_face(const Slope& slope, const std::vector<Slant>& slants, Measurement& measurement) {
  const double surface_mm = slope.angle_rad > 0 ? 0 : slope.thickness_mm;
  const double whole_mm = slope.setback_mm(surface_mm) * std::cos(slope.angle_rad);
  double most_mm = 0;
  for (const double depth_mm : {surface_mm, slope.foot_mm}) {
    Rings walls;
    double kerf_mm = 0;
    for (const Slant& slant : slants) {
      if (slant.wall != slope.wall) continue;
      for (Polyline& wall : walls_at(slant, depth_mm)) walls.push_back(std::move(wall));
      kerf_mm = std::max(kerf_mm, slant.kerf_mm);
    }
    const Polyline face = shifted(slope.edge, slope.setback_mm(depth_mm));
    // A kerf's end is round, and a bevel's face ends early where it meets the next one.
    const double end_mm = kerf_mm + 0.1 * slope.setback_mm(depth_mm);
    along(face, [&](Point point) {
      if (std::min(distance(point, face.front()), distance(point, face.back())) < end_mm) return;
      double least_mm = kernel::Box::kFar;
      for (const Polyline& wall : walls) least_mm = std::min(least_mm, distance_to_line(point, wall));
      most_mm = std::max(most_mm, least_mm * std::cos(slope.angle_rad));
    });
  }
  measurement.deviates_by(std::min(most_mm, whole_mm));
  return most_mm < std::max(whole_mm, 1.0);
}

}  // namespace

void compare_slopes(const std::vector<Slant>& slants, const fb::PartShape& ordered, Measurement& measurement) {
  std::vector<Slope> slopes;
  for (const fb::Slope* slope : *ordered.slopes()) slopes.emplace_back(*slope);
  std::size_t missing = 0;
  for (const Slope& slope : slopes) missing += check_face(slope, slants, measurement) ? 0 : 1;
  measurement.count_defect(missing, "bevel", "missing");
  std::array<std::optional<Steel>, 4> steel;
  for (const Slant& slant : slants) {
    std::optional<Steel>& wall = steel.at(slant.wall);
    if (!wall) wall.emplace(ordered, slant.wall);
    check_gouges(slant, slopes, *wall, measurement);
    measurement.traces.push_back({slant.wall, slant.path});
  }
}

}  // namespace steelpost::sim
