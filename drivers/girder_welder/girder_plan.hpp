#pragma once

#include "drivers/girder_welder/girder_recipe.hpp"
#include "drivers/girder_welder/girder_types.hpp"

namespace steelpost::drivers::girder {

// All figures are assumed.
struct Settings {
  double least_length_mm = 200;
  double most_length_mm = 16'000;
  double least_height_mm = 70;
  double most_height_mm = 400;
  double least_width_mm = 50;
  double most_width_mm = 150;
  double least_period_mm = 100;
  double most_period_mm = 400;
  double least_chord_mm = 5;
  double most_chord_mm = 16;
  double least_diagonal_mm = 4;
  double most_diagonal_mm = 10;
  double most_excess_mm = 60;
  double bend_radius_diameters = 2.5;
  double shear_distance_mm = 3000;
  double least_scrap_mm = 50;
  double feed_mm_s = 1500;
  double squeeze_s = 0.06;
  double hold_s = 0.05;
  double coil_change_s = 10;
  Supply supply{Supply::Form::coils};
  WeldTable welds;
  Catalogue catalogue;

  std::vector<Setting> settings();
};

// Null, with an error among the remarks, where the machine cannot make it.
std::unique_ptr<GirderRecipe> plan_girder(const Girder& girder, const Settings& settings, const Driver& machine,
                                          Remarks& remarks);

}  // namespace steelpost::drivers::girder
