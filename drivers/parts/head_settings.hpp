#pragma once

#include <optional>
#include <string_view>

#include "drivers/setting.hpp"

// The tools that the beam line and the plate table share, as the plant file gives them.
namespace steelpost::drivers {

struct CutRow {
  double thickness_mm = 0;
  double speed_mm_min = 0;
  double pierce_s = 0;  // for oxy-fuel, with the preheat
  double kerf_mm = 0;
  bool is_plasma = false;

  std::vector<Setting> settings();
};

// All figures are assumed, but for the plasma chart.
struct HeadSettings {
  // Only a plate table can have a punch.
  explicit HeadSettings(bool on_table = false);

  void add_settings(std::vector<Setting>& settings);

  [[nodiscard]] bool has(std::string_view tool) const;
  [[nodiscard]] bool leaves_to_hand(std::string_view work) const;
  // The rows of the torches that it has: plasma and then oxy-fuel, each from thin to thick.
  [[nodiscard]] std::vector<CutRow> cut_chart() const;
  // The nearest of `sizes_mm` that is within `match_mm`. An empty list has every size.
  [[nodiscard]] std::optional<kernel::Length> match(const std::vector<double>& sizes_mm, kernel::Length size) const;
  [[nodiscard]] std::optional<kernel::Length> drill_for(kernel::Length diameter) const;
  [[nodiscard]] std::optional<kernel::Length> cutter_for(kernel::Length diameter) const;

  bool is_on_table;
  std::vector<std::string> tools{"plasma", "oxy-fuel", "bevel-head", "spindle", "marker"};
  std::vector<std::string> holes{"drill", "burn"};
  std::vector<std::string> by_hand;
  double match_mm = 0.05;
  std::vector<double> drills_mm;
  std::vector<double> cutters_mm;
  std::vector<double> taps_mm;
  std::vector<double> countersinks_deg;
  double least_drill_mm = 3;
  double most_drill_mm = 50;
  double most_cutter_mm = 80;
  double cutting_speed_m_min = 90;
  double tapping_speed_m_min = 12;
  double drill_feed_mm = 0.25;
  std::vector<double> punches_mm;
  double most_punch_mm = 40;
  double most_punch_thickness_mm = 25;
  double punch_force_kn = 1000;
  double mark_speed_mm_s = 60;
  double most_bevel_deg = 60;
  double small_hole_mm = 32;
  double small_hole_percent = 60;
  double height_lock_percent = 90;
  RowsOf<CutRow> plasma_chart;
  RowsOf<CutRow> oxy_fuel_chart;
};

}  // namespace steelpost::drivers
