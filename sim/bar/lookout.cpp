#include "sim/bar/lookout.hpp"

namespace steelpost::sim {
namespace {

// Steel that goes no deeper than this into something only brushes it.
constexpr double kBrushMm = 1;
constexpr double kPassingDiameters = 25;

}  // namespace

void Bead::meets(double gap_mm, const char* defect) {
  if (gap_mm >= gap_mm_) return;
  gap_mm_ = gap_mm;
  nearest_ = defect;
}

double Bead::over_mm(double top_mm, double more_lead_mm) const {
  return at.z + std::min(ramp_ * (lead_mm + more_lead_mm), most_lift_mm_) - top_mm;
}

bool Bead::passes_over(double top_mm, double more_lead_mm) const {
  return level_ && over_mm(top_mm, more_lead_mm) >= -kBrushMm;
}

void Bead::meets_column(double beside_mm, double top_mm, double bottom_mm, const char* defect, double more_lead_mm) {
  if (passes_over(top_mm, more_lead_mm)) return;
  meets(std::max({beside_mm, over_mm(top_mm, more_lead_mm), bottom_mm - at.z}), defect);
}

const char* Bead::defect() const { return gap_mm_ < -kBrushMm ? nearest_ : nullptr; }

bool runs_into_itself(const CentreLine& line, double diameter_mm, double most_lift_mm) {
  double turning_rad = 0;
  for (const CentreLine::Stretch& stretch : line.stretches())
    turning_rad += std::abs(stretch.curvature) * stretch.length_mm;
  if (turning_rad <= std::numbers::pi) return false;
  const double passing_mm = most_lift_mm >= diameter_mm ? kPassingDiameters * diameter_mm - kBrushMm : line.length_mm();
  const double least_step_mm = std::max(diameter_mm / 4, line.length_mm() / 1e5);
  for (double first_mm = 0; first_mm < line.length_mm();) {
    const Vector first = line.point_at(first_mm);
    const double last_mm = std::min(first_mm + passing_mm, line.length_mm());
    double least_gap_mm = 4 * diameter_mm;
    for (double second_mm = first_mm + 5 * diameter_mm; second_mm < last_mm;) {
      const double gap_mm = norm(line.point_at(second_mm) - first) - diameter_mm;
      if (gap_mm < -kBrushMm) return true;
      least_gap_mm = std::min(least_gap_mm, gap_mm);
      second_mm += std::max(gap_mm, least_step_mm);
    }
    first_mm += std::max(least_gap_mm / 2, least_step_mm);
  }
  return false;
}

}  // namespace steelpost::sim
