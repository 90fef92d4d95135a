#include "drivers/mesh_welder/settings.hpp"

namespace steelpost::drivers::welder {

std::vector<Setting> Settings::settings() {
  std::vector<Setting> all;
  wire.add_settings(all);
  supply.add_settings(all);
  all.insert(
      all.end(),
      {{"max_length_mm", "The longest mesh, along the feed", &most_length_mm, 500, 30'000},
       {"max_width_mm", "The widest mesh", &most_width_mm, 500, 10'000},
       {"min_spacing_mm", "Between two parallel wires, or double wires", &least_spacing_mm, 20, 1000},
       {"skew_wires", "Whether it can lay a wire at any angle", &lays_skew},
       {"cross_wires_below", "Whether it can lay cross wires under the line wires too", &lays_cross_below},
       {"welding_density_percent", "Of the inner crossings, where the order gives none", &density_percent, 0, 100},
       {"border_rows", "Rows welded in full at each edge, where the order gives none", &border_rows, 0, 1000},
       {"min_diameter_ratio", "A warning where the thinner wire is less of the thicker", &least_diameter_ratio, 0, 1},
       {"weld_to_bend_diameters", "A warning where a weld is nearer to a bend", &weld_to_bend_diameters, 0, 100},
       {"min_heat_a2s_mm4", "Current² × time that a weld needs, over the thinner diameter⁴", &least_heat_a2s_mm4, 1,
        100'000},
       {"press", "What welds", &press, 0, 0, {"travelling", "fixed"}},
       {"heads", "Travelling welding heads", &head_count, 1, 8},
       {"head_gap_mm", "The nearest that two of them come", &head_gap_mm, 25, 2000},
       {"head_speed_mm_s", "Their top speed", &head_mm_s, 50, 3000},
       {"stroke_order", "How they share a row", &stroke_order, 0, 0, {"fastest", "left-to-right"}},
       {"press_pitch_mm", "Between two electrodes of a fixed press", &press_pitch_mm, 25, 1000},
       {"supply_a", "The most welding current of all electrodes together", &supply_a, 1000, 1'000'000},
       {"transformer_a", "The current that each electrode's transformer is rated for", &transformer_a, 1000, 100'000},
       {"duty_percent", "The share of the time that it may give that", &duty_percent, 1, 100},
       {"duty_time_s", "The time over which that share is taken", &duty_time_s, 1, 600},
       {"squeeze_s", "From a closed head to the current", &squeeze_s, 0.01, 2},
       {"hold_s", "From the current's end to opening", &hold_s, 0.01, 2},
       {"feed_speed_mm_s", "The mesh's top speed", &feed_mm_s, 50, 3000}});
  programs.add_settings(all);
  return all;
}

kernel::Transformer Settings::transformer() const {
  const double sheds_a2 = transformer_a * transformer_a * duty_percent / 100;
  return {sheds_a2, sheds_a2 * duty_time_s};
}

}  // namespace steelpost::drivers::welder
