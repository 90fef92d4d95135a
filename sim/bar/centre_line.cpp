#include "sim/bar/centre_line.hpp"

#include <utility>

#include "kernel/job/job_generated.h"
#include "sim/conversions.hpp"

namespace steelpost::sim {
namespace {

using Pose = CentreLine::Pose;
using Stretch = CentreLine::Stretch;

Vector rotated(Vector a, Vector axis, double radians) {
  const Vector on_axis = axis * dot(axis, a);
  return on_axis + (a - on_axis) * std::cos(radians) + cross(axis, a) * std::sin(radians);
}

// The axes spin evenly, and the place is the integral of x.
Vector spin_of(const Stretch& stretch) {
  return stretch.start.x * stretch.torsion - stretch.start.y * stretch.curvature;
}

Vector place_after(const Stretch& stretch, double run_mm) {
  const Pose& start = stretch.start;
  if (stretch.curvature == 0) return start.at + start.x * run_mm;
  const Stretch::Helix& helix = stretch.helix;
  const double half_turn = helix.rate * run_mm / 2;
  const double sine = std::sin(half_turn);
  const Vector chord = helix.across * std::cos(half_turn) + helix.inward * sine;
  return start.at + helix.on_axis * run_mm + chord * (2 * sine / helix.rate);
}

// Turned about x, so that its first curve lies in the plane of x and z, on the side that `like` has its own.
CentreLine laid_like(const CentreLine& line, const CentreLine& like) {
  const auto first_curve = [](const CentreLine& each) {
    return std::ranges::find_if(each.stretches(), [](const Stretch& stretch) { return stretch.curvature != 0; });
  };
  const auto own = first_curve(line);
  const auto other = first_curve(like);
  if (own == line.stretches().end() || other == like.stretches().end()) return line;
  const double hand = own->curvature * other->curvature > 0 ? 1 : -1;
  CentreLine laid;
  for (auto each = line.stretches().begin(); each != line.stretches().end(); ++each) {
    laid.add({each <= own ? 0 : each->twist_rad, each->length_mm, each->curvature * hand, each->torsion});
  }
  return laid;
}

}  // namespace

CentreLine ordered_centre_line(const fb::BarShape& bar) {
  std::vector<const fb::BarArc*> arcs(bar.segments()->size());
  if (bar.arcs() != nullptr) {
    for (const fb::BarArc* arc : *bar.arcs()) arcs[arc->segment()] = arc;
  }
  CentreLine line;
  double straight_mm = bar.segments()->Get(0)->length_mm();
  double twist_rad = 0;  // since the last bend
  bool bent = false;
  for (std::uint32_t index = 1; index < bar.segments()->size(); ++index) {
    const fb::BarSegment& segment = *bar.segments()->Get(index);
    if (bent) twist_rad += segment.twist_deg() * kRadiansPerDegree;
    if (std::abs(segment.bend_deg()) >= 1e-4) {
      // Segment lengths run to the corner of the legs' lines, and past a right angle to the tangent across the bend.
      const double bend_rad = std::abs(segment.bend_deg()) * kRadiansPerDegree;
      const double radius_mm = std::max(segment.radius_mm(), 1e-6);
      const double corner_mm =
          arcs[index] != nullptr ? 0 : radius_mm * std::tan(std::min(bend_rad, std::numbers::pi / 2) / 2);
      const double rise_mm = arcs[index] != nullptr ? arcs[index]->pitch_mm() / (2 * std::numbers::pi) : 0;
      const double square_mm2 = radius_mm * radius_mm + rise_mm * rise_mm;
      line.add_straight(straight_mm - corner_mm);
      line.add({std::exchange(twist_rad, 0), bend_rad * std::sqrt(square_mm2),
                std::copysign(radius_mm / square_mm2, segment.bend_deg()), rise_mm / square_mm2});
      straight_mm = -corner_mm;
      bent = true;
    }
    straight_mm += segment.length_mm();
  }
  line.add_straight(straight_mm);
  return line;
}

void CentreLine::add(Stretch stretch) {
  if (!(stretch.length_mm > 0)) return;
  if (stretch.twist_rad != 0) {
    end_.y = rotated(end_.y, end_.x, stretch.twist_rad);
    end_.z = cross(end_.x, end_.y);
  }
  stretch.start_mm = length_mm_;
  stretch.start = end_;
  const double rate = norm(spin_of(stretch));
  const Vector axis = rate > 0 ? spin_of(stretch) * (1 / rate) : Vector{};
  const Vector on_axis = axis * dot(axis, end_.x);
  stretch.helix = {rate, on_axis, end_.x - on_axis, cross(axis, end_.x)};
  stretches_.push_back(stretch);
  length_mm_ += stretch.length_mm;
  end_.at = place_after(stretch, stretch.length_mm);
  if (rate > 0) {
    end_.x = rotated(end_.x, axis, rate * stretch.length_mm);
    end_.y = rotated(end_.y, axis, rate * stretch.length_mm);
    end_.z = cross(end_.x, end_.y);
  }
}

void CentreLine::keep_first(std::size_t stretches) {
  if (stretches >= stretches_.size()) return;
  const Stretch& next = stretches_[stretches];
  length_mm_ = next.start_mm;
  end_ = next.start;
  if (next.twist_rad != 0) {
    end_.y = rotated(end_.y, end_.x, -next.twist_rad);
    end_.z = cross(end_.x, end_.y);
  }
  stretches_.resize(stretches);
}

// Curves and twists keep their signs from either end.
void CentreLine::add_backwards(const CentreLine& other) {
  double twist_rad = 0;
  for (auto each = other.stretches_.rbegin(); each != other.stretches_.rend(); ++each) {
    add({std::exchange(twist_rad, each->twist_rad), each->length_mm, each->curvature, each->torsion, each->rolled});
  }
}

const Stretch& CentreLine::stretch_at(double along_mm) const {
  return *std::prev(
      std::ranges::upper_bound(stretches_.begin() + 1, stretches_.end(), along_mm, {}, &Stretch::start_mm));
}

Vector CentreLine::point_at(double along_mm) const {
  return stretches_.empty() ? Vector{} : stretch_at(along_mm).point_at(along_mm);
}

Vector CentreLine::Stretch::point_at(double along_mm) const {
  return place_after(*this, std::min(along_mm - start_mm, length_mm));
}

std::vector<double> CentreLine::stations_mm() const {
  constexpr double kStepRad = 0.2;
  std::vector<double> stations{0};
  for (const Stretch& stretch : stretches_) {
    const int steps = 1 + static_cast<int>(std::min(std::abs(stretch.curvature) * stretch.length_mm / kStepRad, 1e4));
    for (int step = 1; step <= steps; ++step) stations.push_back(stretch.start_mm + stretch.length_mm * step / steps);
  }
  return stations;
}

Measurement compare(const CentreLine& formed, const fb::BarShape& ordered) {
  const CentreLine wanted = ordered_centre_line(ordered);
  const CentreLine laid = laid_like(formed, wanted);
  Measurement measurement;
  Trace& trace = measurement.traces.emplace_back();
  for (const CentreLine* line : {&laid, &wanted}) {
    for (const double along_mm : line->stations_mm()) {
      const Vector point = laid.point_at(along_mm);
      measurement.deviates_by(norm(point - wanted.point_at(along_mm)));
      if (line != &laid) continue;
      trace.points.push_back({point.x, point.z});
      trace.depths_mm.push_back(point.y);
    }
  }
  if (std::ranges::all_of(trace.depths_mm, [](double depth_mm) { return std::abs(depth_mm) < 0.01; })) {
    trace.depths_mm = {};
  }
  return measurement;
}

}  // namespace steelpost::sim
