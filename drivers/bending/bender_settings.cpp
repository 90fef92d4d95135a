#include "drivers/bending/bender_settings.hpp"

namespace steelpost::drivers::bending {

void BenderSettings::add_settings(std::vector<Setting>& settings) {
  wire.add_settings(settings);
  mandrels.add_settings(settings);
  settings.insert(
      settings.end(),
      {{"min_length_mm", "The shortest cut length", &least_length_mm, 1, 10'000},
       {"max_length_mm", "The longest cut length", &most_length_mm, 100, 100'000},
       {"pin_diameter_mm", "The bending pin", &pin_diameter_mm, 4, 200},
       {"pin_gap_mm", "Between pin and bar where they are farthest apart", &pin_gap_mm, 1, 100},
       {"pin_give_deg", "Springback of the machine and the straight up to the pin", &pin_give_deg, 0, 10},
       {"tool_height_mm", "Of mandrel and pin above the table", &tool_height_mm, 5, 500},
       {"roller_ahead_mm", "From the mandrel to the roller that makes arcs", &roller_ahead_mm, 30, 500},
       {"ramp_percent", "Formed steel can be lifted by this share of its length from the mandrel", &ramp_percent, 0,
        50},
       {"lift_mm", "And by at most this; 0 lets nothing cross", &lift_mm, 0, 200},
       {"feed_speed_mm_s", "The top speed of the bar past a head", &feed_mm_s, 50, 4000},
       {"roll_speed_mm_s", "The same while an arc is rolled", &roll_mm_s, 20, 2000},
       {"bend_speed_deg_s", "The pin's top speed", &bend_deg_s, 20, 3000},
       {"swing_speed_mm_s", "The top speed of a leg's tip: long legs are swung more slowly", &swing_mm_s, 500, 50'000},
       {"feed_slip_percent", "By how much lengths came out short; negative for too long", &feed_slip_percent,
        -kMostSlipPercent, kMostSlipPercent}});
  supply.add_settings(settings);
  springback.add_settings(settings);
}

kernel::Head BenderSettings::head_for(Length diameter) const {
  return {.diameter = diameter,
          .pin = pin(),
          .tool_height = {tool_height_mm},
          .give = {ramp_percent / 100, lift_mm},
          .feed = {feed_mm_s, feed_mm_s2 * kernel::share::kPlannedAcceleration},
          .bend = {bend_deg_s, bend_deg_s2 * kernel::share::kPlannedAcceleration},
          .roll_mm_s = roll_mm_s,
          .swing_mm_s = swing_mm_s,
          .tool_s = tool_s};
}

std::vector<Figure> BenderSettings::figures() const {
  return {{"pin_diameter_mm", {pin_diameter_mm}},
          {"pin_gap_mm", {pin_gap_mm}},
          {"pin_give_deg", {pin_give_deg}},
          {"tool_height_mm", {tool_height_mm}},
          {"roller_ahead_mm", {roller_ahead_mm}},
          {"ramp_percent", {ramp_percent}},
          {"lift_mm", {lift_mm}},
          {"swing_speed_mm_s", {swing_mm_s}},
          {"measured_feed_share", {1 - feed_slip_percent / 100}}};
}

}  // namespace steelpost::drivers::bending
