#pragma once

#include "drivers/setting.hpp"
#include "kernel/fold/fold_order.hpp"

namespace steelpost::drivers::brake {

// The real strength of the grades that begin with `grade`.
struct Strength {
  std::string grade;
  double yield_mpa = 400;
  double tensile_mpa = 540;

  std::vector<Setting> settings();
};

// All figures are assumed.
struct Settings {
  Settings();

  double most_length_mm = 8000;
  double most_thickness_mm = 40;
  double most_force_kn = 12'000;
  double most_angle_deg = 150;
  double most_die_mm = 500;
  std::vector<double> dies_mm;         // empty for every opening
  std::vector<double> punch_radii_mm;  // empty for every radius
  kernel::PressShape press{{28}, {20}, {500}, {120}, {100}, {15}, {150}, {160}, {1000}, {3}, {3000}, {400}};
  double press_mm_s = 10;
  double handling_s = 6;
  double tool_change_s = 30;
  Strength other_grades;
  RowsOf<Strength> strengths;

  std::vector<Setting> settings();
};

}  // namespace steelpost::drivers::brake
