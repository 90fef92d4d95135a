#pragma once

#include "drivers/wire.hpp"

namespace steelpost::drivers::bender {

// All figures are assumed.
struct Settings {
  WireRange wire;
  double most_length_mm = 12'000;
  double least_length_mm = 30;
  std::vector<double> mandrels_mm;
  double most_mandrel_mm = 400;
  double cutter_to_mandrel_mm = 150;
  double least_last_leg_mm = 20;
  double pin_diameter_mm = 20;
  double pin_gap_mm = 6;
  double pin_give_deg = 1;
  double yield_mpa = 575;
  double feed_mm_s = 1800;
  double bend_deg_s = 1000;
};

// The pin's angle is measured about the mandrel, from the direction of feed.
inline constexpr double kPinTravelDeg = 270;

struct Bend {
  Length feed_to;  // from the last cut
  Length mandrel;
  Length mandrel_side;  // of the mandrel's centre from the wire's: positive for a positive bend
  Angle pin_parked;     // clear of the wire
  Angle pin_pushed;     // free travel, angle and springback
};

struct BarRecipe : Recipe {
  Bar bar;  // with the radii that it gets
  std::vector<Bend> bends;

  [[nodiscard]] const Bar* bar_as_made() const override { return &bar; }
};

std::unique_ptr<BarRecipe> plan_bends(const Bar& ordered, const Settings& settings, const std::string& machine,
                                      Remarks& remarks);

}  // namespace steelpost::drivers::bender
