#pragma once

#include <functional>

#include "sim/bar/centre_line.hpp"
#include "sim/model.hpp"

// Collisions, found by walking along the steel as it lies on a tick. Places are taken from a head's station: x along
// the bar towards its formed end, y across the table, and z away from it, all for the lowest bar's centre line.
namespace steelpost::sim {

// A point of the formed part, and the nearest that any obstacle has come to it so far.
class Bead {
 public:
  Bead(Vector place, double lead, double ramp, double most_lift_mm, bool level)
      : at(place), lead_mm(lead), ramp_(ramp), most_lift_mm_(most_lift_mm), level_(level) {}

  // `gap_mm` is negative inside the obstacle.
  void meets(double gap_mm, const char* defect);
  // For what stands on the table, or is the table: formed steel is lifted over it, the more the longer it is.
  void meets_column(double beside_mm, double top_mm, double bottom_mm, const char* defect, double more_lead_mm = 0);
  [[nodiscard]] bool passes_over(double top_mm, double more_lead_mm = 0) const;

  [[nodiscard]] double gap_mm() const { return gap_mm_; }
  // Null unless it is in an obstacle.
  [[nodiscard]] const char* defect() const;

  Vector at;
  double lead_mm;  // along the bar from the station

 private:
  [[nodiscard]] double over_mm(double top_mm, double more_lead_mm) const;

  double ramp_;
  double most_lift_mm_;
  bool level_;  // it stays on the table, so what it passes over now it always will
  double gap_mm_ = 1e6;
  const char* nearest_ = nullptr;
};

// The machine round a head.
using Surroundings = std::function<void(Bead&)>;

// Whether two parts of a finished bar are in one place, and too near each other along it to spring apart.
bool runs_into_itself(const CentreLine& line, double diameter_mm, double most_lift_mm);

}  // namespace steelpost::sim
