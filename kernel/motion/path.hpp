#pragma once

#include <span>

#include "kernel/math/plane.hpp"
#include "kernel/motion/axis.hpp"

namespace steelpost::kernel {

// The way of one move, in counts: a line through any axes, or an arc in two.
class Path {
 public:
  // `targets` has one position for each axis in `axes`, lowest axis first.
  void set_line(const Positions& from, AxisMask axes, std::span<const std::int64_t> targets);
  // `targets` has the two end positions, then the centre. Anticlockwise turns the lower axis towards the higher.
  void set_arc(const Positions& from, AxisMask axes, std::span<const std::int64_t> targets, bool anticlockwise);

  [[nodiscard]] AxisMask axes() const { return mask_; }
  [[nodiscard]] double length() const { return length_; }
  // False for a path of no length, and for an arc whose ends are not on one circle.
  [[nodiscard]] bool sound() const;

  // Moves the whole path, as from job coordinates to setpoints.
  void shift(const Positions& by);
  void place(double travelled, Positions& positions) const;
  void place_at_end(Positions& positions) const;
  // Widens `low` and `high` to all that the path passes.
  void extend(Positions& low, Positions& high) const;

  // What a profile along this path may use, so that each axis keeps its planned share.
  [[nodiscard]] MotionLimits planned_limits(const AxisLimits& limits) const;
  // The highest speed at which this path may run on into `next`; 0 at a true corner.
  [[nodiscard]] double junction_speed(const Path& next, const AxisLimits& limits) const;

 private:
  struct Member {
    std::int64_t start;
    std::int64_t target;
    double direction;
    std::size_t axis;
  };
  struct Bearing {
    Point direction;
    Point curvature;
  };

  void set_members(const Positions& from, AxisMask axes, std::span<const std::int64_t> targets);
  [[nodiscard]] Bearing bearing(double share) const;
  [[nodiscard]] MotionLimits weakest(const AxisLimits& limits) const;

  std::array<Member, kMaxAxes> members_{};
  std::size_t count_ = 0;
  AxisMask mask_ = 0;
  double length_ = 0;
  bool is_arc_ = false;
  Point spoke_;  // from the centre to the start
  Angle sweep_;
  double radius_ = 0;
  double radius_growth_ = 0;  // as a share of the radius: rounding leaves the end a count or two off the circle
};

}  // namespace steelpost::kernel
