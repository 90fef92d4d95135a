#include "drivers/parts/head_settings.hpp"

#include <algorithm>

namespace steelpost::drivers {

std::vector<Setting> CutRow::settings() {
  return {{"thickness_mm", "The thickest steel for this row", &thickness_mm, 0.5, 400, {}, true},
          {"speed_mm_min", "Along the cut", &speed_mm_min, 20, 20'000, {}, true},
          {"pierce_s", "From the arc or flame to the first move", &pierce_s, 0.05, 600, {}, true},
          {"kerf_mm", "The cut's width", &kerf_mm, 0.1, 12, {}, true}};
}

HeadSettings::HeadSettings(bool on_table) : is_on_table(on_table) {
  if (on_table) {
    tools.emplace_back("punch");
    holes = {"drill", "punch", "burn"};
    by_hand = {"underside"};
  }
  // Mild steel with oxygen, from a third party's copy of Hypertherm's HPR chart.
  plasma_chart.rows = {{3, 6145, 0.2, 1.37},  {5, 3670, 0.3, 1.53},  {6, 3045, 0.3, 1.73},  {8, 2430, 0.4, 1.79},
                       {10, 1810, 0.5, 1.91}, {12, 1410, 0.7, 2.00}, {15, 1030, 0.8, 2.11}, {20, 545, 0.9, 2.72},
                       {22, 848, 1.4, 3.01},  {25, 550, 1.8, 3.43},  {30, 1283, 0.9, 4.04}, {32, 1135, 1.0, 4.32},
                       {35, 1430, 1.4, 4.41}, {40, 1160, 1.9, 4.88}, {50, 795, 5.2, 5.94}};
  oxy_fuel_chart.rows = {{20, 500, 15, 1.8}, {40, 400, 25, 2.3},  {60, 330, 40, 2.8},
                         {80, 280, 55, 3.2}, {100, 240, 70, 3.6}, {150, 180, 100, 4.5}};
}

void HeadSettings::add_settings(std::vector<Setting>& settings) {
  std::vector tool_names{"plasma", "oxy-fuel", "bevel-head", "spindle", "marker"};
  std::vector ways{"drill", "burn", "spot"};
  std::vector work{"marks", "threads", "recesses", "bevels"};
  if (is_on_table) {
    tool_names.push_back("punch");
    ways.push_back("punch");
    work.push_back("underside");
  } else {
    work.push_back("camber");
  }
  settings.insert(settings.end(),
                  {{"tools", "What it has", &tools, 0, 0, tool_names},
                   {"holes", "The ways to make a hole, the first choice first", &holes, 0, 0, ways},
                   {"by_hand", "What people do where its tools cannot", &by_hand, 0, 0, work},
                   {"tool_match_mm", "How far a tool may be from the ordered size", &match_mm, 0, 0.5},
                   {"drills_mm", "The drills; empty for every diameter", &drills_mm, 1, 200},
                   {"min_drill_mm", "The smallest drill or punch", &least_drill_mm, 1, 200},
                   {"max_drill_mm", "The largest drill", &most_drill_mm, 1, 200},
                   {"cutters_mm", "The flat cutters, for counterbores and slots; empty for all", &cutters_mm, 1, 200},
                   {"max_cutter_mm", "The largest flat cutter or countersink", &most_cutter_mm, 1, 200},
                   {"taps_mm", "The taps; empty for all", &taps_mm, 1, 200},
                   {"countersinks_deg", "The countersinks' included angles; empty for all", &countersinks_deg, 20, 170},
                   {"drill_speed_m_min", "At the drill's rim", &cutting_speed_m_min, 5, 300},
                   {"drill_feed_mm_rev", "For each turn of the drill", &drill_feed_mm, 0.02, 1},
                   {"tap_speed_m_min", "At the tap's rim", &tapping_speed_m_min, 1, 40},
                   {"mark_speed_mm_s", "The marker's, along a stroke", &mark_speed_mm_s, 1, 500},
                   {"max_bevel_deg", "How far the torch tilts", &most_bevel_deg, 1, 70},
                   {"small_hole_mm", "Smaller holes are burnt slowly, at a locked height", &small_hole_mm, 0, 500},
                   {"small_hole_percent", "Their share of the chart's speed", &small_hole_percent, 10, 100},
                   {"height_lock_percent", "Below this share of its speed the torch keeps its height",
                    &height_lock_percent, 80, 99},
                   {"plasma_chart", "A row for each thickness; these replace the built-in rows", &plasma_chart},
                   {"oxy_fuel_chart", "For what the plasma cannot cut", &oxy_fuel_chart}});
  if (!is_on_table) return;
  settings.insert(settings.end(),
                  {{"punches_mm", "The round punches; empty for every diameter", &punches_mm, 1, 200},
                   {"max_punch_mm", "The largest punch", &most_punch_mm, 1, 200},
                   {"max_punch_thickness_mm", "The thickest plate to punch", &most_punch_thickness_mm, 1, 100},
                   {"max_punch_force_kn", "The most that the punch gives", &punch_force_kn, 10, 10'000}});
}

bool HeadSettings::has(std::string_view tool) const { return std::ranges::find(tools, tool) != tools.end(); }

bool HeadSettings::leaves_to_hand(std::string_view work) const {
  return std::ranges::find(by_hand, work) != by_hand.end();
}

std::vector<CutRow> HeadSettings::cut_chart() const {
  std::vector<CutRow> chart;
  if (has("plasma")) chart = plasma_chart.rows;
  for (CutRow& row : chart) row.is_plasma = true;
  if (has("oxy-fuel")) chart.insert(chart.end(), oxy_fuel_chart.rows.begin(), oxy_fuel_chart.rows.end());
  std::ranges::stable_sort(chart, {}, [](const CutRow& row) { return std::pair(!row.is_plasma, row.thickness_mm); });
  return chart;
}

std::optional<kernel::Length> HeadSettings::match(const std::vector<double>& sizes_mm, kernel::Length size) const {
  if (sizes_mm.empty()) return size;
  const double nearest_mm = *std::ranges::min_element(sizes_mm, {}, [&](double mm) { return std::abs(mm - size.mm); });
  if (std::abs(nearest_mm - size.mm) > match_mm + 1e-9) return std::nullopt;
  return kernel::Length{nearest_mm};
}

std::optional<kernel::Length> HeadSettings::drill_for(kernel::Length diameter) const {
  const auto drill = match(drills_mm, diameter);
  return has("spindle") && drill && drill->mm >= least_drill_mm && drill->mm <= most_drill_mm ? drill : std::nullopt;
}

std::optional<kernel::Length> HeadSettings::cutter_for(kernel::Length diameter) const {
  const auto flat = match(cutters_mm, diameter);
  return has("spindle") && flat && flat->mm >= least_drill_mm && flat->mm <= most_cutter_mm ? flat : std::nullopt;
}

}  // namespace steelpost::drivers
