#pragma once

#include "drivers/rules/mandrels.hpp"
#include "drivers/rules/springback.hpp"
#include "drivers/wire.hpp"
#include "kernel/bar/head.hpp"

namespace steelpost::drivers::bending {

// The pin's angle is measured about the mandrel, from the direction of feed.
inline constexpr double kPinTravelDeg = 270;
inline constexpr double kMostSlipPercent = 2;
// The feed's travel leaves room for the plant file's slip, and for a first-piece check's on top of it.
inline constexpr double kFeedReserve = 1.05;

// What both benders have. All figures are assumed; those here are the stirrup bender's.
struct BenderSettings {
  Supply supply{Supply::Form::coils};
  WireRange wire;
  Mandrels mandrels{.rolls_wider_bends = true};
  SpringbackTable springback;
  double least_length_mm = 30;
  double most_length_mm = 12'000;
  double pin_diameter_mm = 20;
  double pin_gap_mm = 6;
  double pin_give_deg = 1;
  double tool_height_mm = 30;
  double roller_ahead_mm = 40;
  double ramp_percent = 20;
  double lift_mm = 60;
  double feed_mm_s = 1800;
  double roll_mm_s = 400;
  double bend_deg_s = 1000;
  double swing_mm_s = 6000;
  double feed_slip_percent = 0;

  // These are no keys of the plant file.
  double feed_mm_s2 = 7500;
  double bend_deg_s2 = 15'000;
  double tool_s = 0.12;
  double mandrel_change_s = 4;

  void add_settings(std::vector<Setting>& settings);
  // With nothing round it yet.
  [[nodiscard]] kernel::Head head_for(Length diameter) const;
  [[nodiscard]] kernel::Pin pin() const { return {{pin_diameter_mm}, {pin_gap_mm}}; }
  // How far the feed has to run for so much steel to pass.
  [[nodiscard]] double feed_for_mm(double steel_mm) const { return steel_mm / (1 - feed_slip_percent / 100); }
  [[nodiscard]] std::vector<Figure> figures() const;
};

}  // namespace steelpost::drivers::bending
