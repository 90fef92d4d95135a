#include "kernel/bar/sweep.hpp"

#include <array>

namespace steelpost::kernel {
namespace {

constexpr double kLevel = 1e-9;

// A range of the steel, in millimetres along it, over a range of the motion, from 0 to 1.
struct Cell {
  double steel;
  double half_steel;
  double time;
  double half_time;
};

enum class Verdict : std::uint8_t { free, hit, halve_steel, halve_time };

// A clearance is negative inside. The gap between the two limits makes every search end.
Verdict verdict_of(double at_centre_mm, double least_mm, double steel_mm, double motion_mm) {
  if (least_mm > -Sweeper::kPlayMm) return Verdict::free;
  if (at_centre_mm < -Sweeper::kPlayMm / 2) return Verdict::hit;
  return steel_mm > motion_mm ? Verdict::halve_steel : Verdict::halve_time;
}

double outside_mm(const Solid& solid, Point point) {
  if (solid.shape == Solid::Shape::capsule) return distance_to_segment(point, solid.from, solid.to) - solid.radius_mm;
  return std::max({solid.from.x - point.x, point.x - solid.to.x, solid.from.y - point.y, point.y - solid.to.y});
}

// The most that a curve climbs in a millimetre.
double steepness(const Curve& curve) {
  if (curve.radius_mm == 0) return std::abs(curve.along.z);
  const Vector axis = curve.axis();
  return std::sqrt(axis.x * axis.x + axis.y * axis.y) + std::abs(curve.rise_mm) / curve.mm_per_radian();
}

}  // namespace

double Curve::mm_per_radian() const {
  return rise_mm == 0 ? radius_mm : std::sqrt(radius_mm * radius_mm + rise_mm * rise_mm);
}

Vector Curve::axis() const { return (along * rise_mm + cross(along, inward) * radius_mm) * (1 / mm_per_radian()); }

Vector Curve::at(double along_mm) const {
  if (radius_mm == 0) return start + along * along_mm;
  const double radians = along_mm / mm_per_radian();
  const SineCosine turn = sine_cosine(Angle::from_radians(radians));
  const Vector about = axis();
  return start + (cross(inward, about) * turn.sine + inward * (1 - turn.cosine)) * radius_mm +
         about * (rise_mm * radians);
}

template <typename Judge>
bool Sweeper::any_hit(double from_mm, double to_mm, Judge judge) {
  std::array<Cell, 96> waiting;  // each halving adds one, and 48 take any length below the play
  std::size_t count = 0;
  waiting[count++] = {(from_mm + to_mm) / 2, (to_mm - from_mm) / 2, 0.5, 0.5};
  while (count > 0) {
    if (count == waiting.size()) cells_left_ = 0;
    if (cells_left_ == 0) return true;
    --cells_left_;
    Cell cell = waiting[--count];
    const Verdict verdict = judge(cell);
    if (verdict == Verdict::hit) return true;
    if (verdict == Verdict::free) continue;
    double& middle = verdict == Verdict::halve_steel ? cell.steel : cell.time;
    double& half = verdict == Verdict::halve_steel ? cell.half_steel : cell.half_time;
    half /= 2;
    middle -= half;
    waiting[count++] = cell;
    middle += 2 * half;
    waiting[count++] = cell;
  }
  return false;
}

bool Sweeper::hits(const Curve& curve, const Motion& motion, const Solid& solid) {
  const double radians = motion.turn.magnitude().radians();
  const double tilt = radians == 0 ? 0 : std::sqrt(motion.axis.x * motion.axis.x + motion.axis.y * motion.axis.y);
  const double climb = tilt > 0 ? 1 : steepness(curve);
  const double lead_mm = curve.lead_mm + solid.spare_lead_mm;
  double from_mm = 0;
  if (solid.shape != Solid::Shape::half_space && climb < kLevel && curve.start.z > -kLevel) {
    from_mm = std::max(0.0, lead_mm - give_.lead_over_mm(solid.top_mm));
    if (from_mm >= curve.length_mm) return false;
  }
  const double slide_mm = std::abs(motion.slide_mm);
  const double rise_mm = std::abs(motion.rise_mm);
  return any_hit(from_mm, curve.length_mm, [&](const Cell& cell) {
    Vector point = curve.at(cell.steel) + Vector{motion.slide_mm * cell.time, 0, 0};
    double swing_mm = 0;
    if (radians > 0) {
      const Vector spoke = point - motion.centre;
      swing_mm = radians * (norm(cross(motion.axis, spoke)) + cell.half_steel + slide_mm * cell.half_time);
      point = motion.centre + turned(spoke, motion.axis, sine_cosine(motion.turn * cell.time)) +
              motion.axis * (motion.rise_mm * cell.time);
    }
    point.x += motion.drift_mm * cell.time;
    const double travel_mm = (swing_mm + slide_mm + rise_mm + std::abs(motion.drift_mm)) * cell.half_time;
    const double fed_mm = motion.fed_mm * cell.half_time;
    const double spread_mm = cell.half_steel + travel_mm;
    if (solid.shape == Solid::Shape::half_space) {
      const double above_mm = dot(point, solid.outward) + solid.radius_mm;
      return verdict_of(above_mm, above_mm - spread_mm, cell.half_steel, travel_mm);
    }
    const double lead_here_mm = lead_mm - cell.steel + motion.fed_mm * cell.time;
    const double lead_spread_mm = cell.half_steel + fed_mm;
    const double height_spread_mm = climb * cell.half_steel + (tilt * swing_mm + rise_mm) * cell.half_time;
    const double beside_mm = outside_mm(solid, {point.x, point.y});
    const double over_mm = point.z - solid.top_mm;
    const double under_mm = solid.bottom_mm - point.z;
    const double own_mm = solid.least_lead_mm - lead_here_mm;
    return verdict_of(
        std::max({beside_mm, over_mm + give_.lift_mm(lead_here_mm), under_mm, own_mm}),
        std::max({beside_mm - spread_mm, over_mm - height_spread_mm + give_.lift_mm(lead_here_mm - lead_spread_mm),
                  under_mm - height_spread_mm, own_mm - lead_spread_mm}),
        cell.half_steel, std::max(travel_mm, fed_mm));
  });
}

bool Sweeper::touch(const Curve& first, const Curve& second, double diameter_mm, double passing_mm) {
  // Round the tightest bend, steel this far along the bar has only just left its own neighbourhood.
  const double neighbours_mm = 3 * diameter_mm;
  return any_hit(0, first.length_mm, [&](const Cell& cell) {
    const double second_mm = second.length_mm * cell.time;
    const double half_second_mm = second.length_mm * cell.half_time;
    const double apart_mm = std::abs(first.lead_mm - cell.steel - second.lead_mm + second_mm);
    const double clear_mm = std::max({norm(first.at(cell.steel) - second.at(second_mm)) - diameter_mm,
                                      apart_mm - passing_mm, neighbours_mm - apart_mm});
    return verdict_of(clear_mm, clear_mm - cell.half_steel - half_second_mm, cell.half_steel, half_second_mm);
  });
}

}  // namespace steelpost::kernel
