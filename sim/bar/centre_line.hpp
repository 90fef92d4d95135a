#pragma once

#include "kernel/math/space.hpp"
#include "sim/measurement.hpp"

namespace steelpost::fb {
struct BarShape;
}

namespace steelpost::sim {

using kernel::Vector;

// A bar from its leading end, which lies at the origin and heads along x. A positive curve goes towards z, and a
// positive twist turns y towards z.
class CentreLine {
 public:
  struct Pose {
    Vector at;
    Vector x{1, 0, 0};
    Vector y{0, 1, 0};
    Vector z{0, 0, 1};
  };

  // A twist, and then steel that curves and twists evenly. Rates are in radians a millimetre.
  struct Stretch {
    double twist_rad = 0;
    double length_mm = 0;
    double curvature = 0;
    double torsion = 0;
    bool rolled = false;
    double start_mm = 0;
    Pose start;  // after the twist
    // The start's x in its parts along and across the axis that it spins about, and where it turns to.
    struct Helix {
      double rate = 0;
      Vector on_axis;
      Vector across;
      Vector inward;
    } helix;

    // `along_mm` is from the bar's leading end.
    [[nodiscard]] Vector point_at(double along_mm) const;
  };

  // Leaves out what has no length.
  void add(Stretch stretch);
  void add_straight(double length_mm) { add({.length_mm = length_mm}); }
  void keep_first(std::size_t stretches);

  [[nodiscard]] const std::vector<Stretch>& stretches() const { return stretches_; }
  [[nodiscard]] double length_mm() const { return length_mm_; }
  [[nodiscard]] const Pose& end() const { return end_; }
  // The nearest one, off either end. The line is not empty.
  [[nodiscard]] const Stretch& stretch_at(double along_mm) const;
  // The end itself, past the end.
  [[nodiscard]] Vector point_at(double along_mm) const;
  // Distances along the bar that are close enough to draw it, or to compare it.
  [[nodiscard]] std::vector<double> stations_mm() const;
  // Goes on with `other`, from its end to its start.
  void add_backwards(const CentreLine& other);

 private:
  std::vector<Stretch> stretches_;
  double length_mm_ = 0;
  Pose end_;
};

// Its first bend lies in the plane of x and z.
CentreLine ordered_centre_line(const fb::BarShape& bar);

// Lays the first legs and the first bends of both bars on each other, without a mirror, and finds the largest distance
// between points that are equally far along them.
Measurement compare(const CentreLine& formed, const fb::BarShape& ordered);

}  // namespace steelpost::sim
