#pragma once

#include <cstdint>

#include "kernel/math/space.hpp"

// Whether moving steel meets an obstacle. The origin is the station, where the bar's centre line passes the mandrel.
// x runs along the bar towards its formed end, y across the table, and z away from it.
namespace steelpost::kernel {

enum class Obstacle : std::uint8_t {
  none,
  floor,
  guard,
  table,
  cutter_housing,
  mandrel,
  pin,
  incoming_bar,
  itself,
  other_end,
  // A leg that is too short for a tool.
  pin_reach,
  cutter_reach,
  clamp_reach,
  // The search ran out of work, or of storage, and cannot tell.
  undecided,
};

// A stretch of the centre line that runs towards the station: straight, or an arc or spiral about an axis.
struct Curve {
  Vector start;
  Vector along;
  Vector inward;
  double radius_mm = 0;  // 0 for a straight
  double rise_mm = 0;    // in one radian
  double length_mm = 0;
  double lead_mm = 0;  // along the bar from the station to `start`

  [[nodiscard]] double mm_per_radian() const;
  [[nodiscard]] Vector axis() const;
  [[nodiscard]] Vector at(double along_mm) const;
};

// All at an even rate: the steel slides along x, is turned about an axis through `centre`, and rises along that axis.
struct Motion {
  double slide_mm = 0;
  Vector centre;
  Vector axis{0, 0, 1};
  Angle turn;
  double rise_mm = 0;
  double fed_mm = 0;    // what the formed part grows by
  double drift_mm = 0;  // of the station itself along x, past an obstacle that does not travel with it
};

// An obstacle, grown by the bar's radius, so that it is held against the centre line.
struct Solid {
  enum class Shape : std::uint8_t { box, capsule, half_space };

  Obstacle name = Obstacle::none;
  Shape shape = Shape::box;
  Point from;  // a box's lower corner, or one end of a capsule's axis
  Point to;
  double radius_mm = 0;  // of a capsule; how far a half space is from the station
  double top_mm = 0;
  double bottom_mm = -Box::kFar;
  Vector outward;             // of a half space
  double least_lead_mm = -1;  // steel nearer to the station than this belongs there
  double spare_lead_mm = 0;   // more steel that gives way, on the obstacle's side
};

// The formed part gives: a ramp lifts it over what stands on the table, the more the farther from the station.
struct Give {
  double ramp = 0;
  double most_mm = 0;

  [[nodiscard]] constexpr double lift_mm(double lead_mm) const { return std::clamp(ramp * lead_mm, 0.0, most_mm); }
  // The lead from which steel on the table passes over something this high.
  [[nodiscard]] constexpr double lead_over_mm(double top_mm) const {
    return top_mm <= most_mm && ramp > 0 ? top_mm / ramp : Box::kFar;
  }
};

// Halves the steel and the motion until each part is provably free, or a point is inside the obstacle. Touching is
// allowed: what it calls free is never more than `kPlayMm` deep in an obstacle.
class Sweeper {
 public:
  static constexpr double kPlayMm = 0.5;

  explicit Sweeper(Give give) : give_(give) {}

  bool hits(const Curve& curve, const Motion& motion, const Solid& solid);
  // Whether two points come within `diameter_mm` that are no neighbours, and less than `passing_mm` apart along the
  // bar.
  bool touch(const Curve& first, const Curve& second, double diameter_mm, double passing_mm);
  // From then on, everything is a hit.
  [[nodiscard]] bool exhausted() const { return cells_left_ == 0; }

 private:
  template <typename Judge>
  bool any_hit(double from_mm, double to_mm, Judge judge);

  Give give_;
  std::uint32_t cells_left_ = 20'000'000;
};

}  // namespace steelpost::kernel
