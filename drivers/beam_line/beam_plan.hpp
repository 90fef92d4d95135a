#pragma once

#include "drivers/parts/part_work.hpp"

namespace steelpost::drivers::beam {

// All figures are assumed.
struct Settings {
  std::vector<double> stock_lengths_mm{6000, 12'000, 15'000, 18'000, 25'000};
  double kerf_mm = 2.5;
  double trim_mm = 10;
  double dead_zone_mm = 300;
  double shortest_part_mm = 20;
  double most_length_mm = 24'000;
  double most_height_mm = 1200;
  double most_width_mm = 600;
  double most_web_mitre_deg = 65;
  double most_flange_mitre_deg = 65;
  double saw_cm2_min = 80;
  HeadSettings head;

  // What parts can take of a stock bar.
  [[nodiscard]] double usable_mm(double stock_mm) const { return stock_mm - std::max(trim_mm, kerf_mm) - dead_zone_mm; }
};

struct BeamRecipe : PartRecipe {
  kernel::EndCut start;
  kernel::EndCut finish;
  // Both ends are square, and no tool reaches past the far one. One cut then ends it and starts the next part.
  bool shares_cuts = false;
  Length origin;  // of the part's x, from the front of the stock that is left
  Length stock_taken;
};

// A cut's kerf, measured along the bar.
Length kerf_along(const kernel::Mitre& mitre, const Settings& settings);
double section_area_mm2(const kernel::Section& section);

std::unique_ptr<BeamRecipe> plan_beam(const Part& part, const Settings& settings, const Driver& machine,
                                      Remarks& remarks);

}  // namespace steelpost::drivers::beam
