#include "sim/stirrup_bender/centre_line.hpp"

#include "kernel/job/job_generated.h"

namespace steelpost::sim {

void CentreLine::add(double length_mm, double curvature) {
  if (!(length_mm > 0)) return;
  stretches_.push_back({length_mm_, length_mm, curvature, point_at(length_mm_), heading_rad_});
  length_mm_ += length_mm;
  heading_rad_ += length_mm * curvature;
}

void CentreLine::add_straight(double length_mm) { add(length_mm, 0); }

void CentreLine::add_arc(double angle_rad, double radius_mm) {
  add(std::abs(angle_rad) * radius_mm, std::copysign(1 / radius_mm, angle_rad));
}

Point CentreLine::point_at(double along_mm) const {
  if (stretches_.empty()) return {};
  const Stretch& stretch = *std::prev(std::ranges::upper_bound(stretches_, along_mm, {}, &Stretch::start_mm));
  const double run_mm = std::min(along_mm - stretch.start_mm, stretch.length_mm);
  const double half_turn = run_mm * stretch.curvature / 2;
  const double chord_mm = half_turn == 0 ? run_mm : run_mm * std::sin(half_turn) / half_turn;
  const double heading = stretch.heading_rad + half_turn;
  return stretch.from + Point{std::cos(heading), std::sin(heading)} * chord_mm;
}

std::vector<double> CentreLine::stations_mm() const {
  constexpr double kStepRad = 0.2;
  std::vector<double> stations{0};
  for (const Stretch& stretch : stretches_) {
    const int steps = 1 + static_cast<int>(std::min(std::abs(stretch.curvature) * stretch.length_mm / kStepRad, 1e3));
    for (int step = 1; step <= steps; ++step) stations.push_back(stretch.start_mm + stretch.length_mm * step / steps);
  }
  return stations;
}

CentreLine ordered_centre_line(const fb::BarShape& bar) {
  constexpr double kRadiansPerDegree = std::numbers::pi / 180;
  CentreLine line;
  double straight_mm = bar.segments()->Get(0)->length_mm();
  double twist_rad = 0;  // since the first bend
  bool bent = false;
  for (std::uint32_t index = 1; index < bar.segments()->size(); ++index) {
    const fb::BarSegment& segment = *bar.segments()->Get(index);
    if (bent) twist_rad += segment.twist_deg() * kRadiansPerDegree;
    if (std::abs(segment.bend_deg()) >= 1e-4) {
      // Segment lengths run to the corner of the legs' lines, and past a right angle to the tangent across the bend.
      const double bend_rad = segment.bend_deg() * kRadiansPerDegree;
      const double corner_mm = segment.radius_mm() * std::tan(std::min(std::abs(bend_rad), std::numbers::pi / 2) / 2);
      line.add_straight(straight_mm - corner_mm);
      line.add_arc(std::cos(twist_rad) > 0 ? bend_rad : -bend_rad, segment.radius_mm());
      straight_mm = -corner_mm;
      bent = true;
    }
    straight_mm += segment.length_mm();
  }
  line.add_straight(straight_mm);
  return line;
}

Measurement compare(const CentreLine& formed, const CentreLine& ordered) {
  Measurement measurement;
  Trace& trace = measurement.traces.emplace_back();
  for (const CentreLine* line : {&formed, &ordered}) {
    for (const double along_mm : line->stations_mm()) {
      const Point point = formed.point_at(along_mm);
      measurement.deviates_by(distance(point, ordered.point_at(along_mm)));
      if (line == &formed) trace.points.push_back(point);
    }
  }
  return measurement;
}

}  // namespace steelpost::sim
