#pragma once

#include "sim/measurement.hpp"

namespace steelpost::fb {
struct BarShape;
}

namespace steelpost::sim {

// A plane bar from its leading end, which lies at the origin and heads along x.
class CentreLine {
 public:
  void add_straight(double length_mm);
  void add_arc(double angle_rad, double radius_mm);

  [[nodiscard]] double length_mm() const { return length_mm_; }
  // The end itself, past the end.
  [[nodiscard]] Point point_at(double along_mm) const;
  // Distances along the bar that are close enough to draw it, or to compare it.
  [[nodiscard]] std::vector<double> stations_mm() const;

 private:
  struct Stretch {
    double start_mm;
    double length_mm;
    double curvature;
    Point from;
    double heading_rad;
  };

  void add(double length_mm, double curvature);

  std::vector<Stretch> stretches_;
  double length_mm_ = 0;
  double heading_rad_ = 0;
};

CentreLine ordered_centre_line(const fb::BarShape& bar);

// The largest distance between points that are equally far along the two bars.
Measurement compare(const CentreLine& formed, const CentreLine& ordered);

}  // namespace steelpost::sim
