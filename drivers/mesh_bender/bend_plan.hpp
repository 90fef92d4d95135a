#pragma once

#include "drivers/mesh_bender/clearance.hpp"
#include "drivers/rules/mandrels.hpp"
#include "drivers/rules/springback.hpp"
#include "drivers/wire.hpp"

namespace steelpost::drivers::mesh_bender {

inline constexpr double kMostFoldDeg = 270;

// All figures are assumed.
struct Settings {
  WireRange wire;
  Mandrels mandrels;
  SpringbackTable springback;
  Tooling tooling;
  std::vector<std::string> tools{"beam", "head"};
  double yield_mpa = 575;
  double most_length_mm = 14'000;
  double most_width_mm = 4000;
  double most_bend_deg = 180;
  double least_leg_mm = 10;
  double bend_deg_s = 30;
  double travel_mm_s = 1000;
};

struct BendRecipe : Recipe {
  kernel::Placement placement;
  std::vector<Stroke> strokes;  // one for each operation, in the order's coordinates
  std::vector<Angle> folds;     // for each stroke, with its springback
  std::vector<Stock> steel;     // for each wire

  [[nodiscard]] Angle in_machine(Angle tilt) const {
    return placement.upside_down() ? tilt + Angle{tilt.deg > 0 ? -180.0 : 180.0} : tilt;
  }
};

// `welds` are those that the sheet comes with.
std::unique_ptr<BendRecipe> plan_bends(const Mesh& mesh, std::span<const Point> welds, const Settings& settings,
                                       const Driver& machine, Remarks& remarks);

}  // namespace steelpost::drivers::mesh_bender
