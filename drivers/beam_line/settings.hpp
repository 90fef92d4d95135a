#pragma once

#include "drivers/parts/head_settings.hpp"
#include "drivers/shapes/part.hpp"

namespace steelpost::drivers::beam {

// A section that the shop keeps.
struct StockSection {
  std::string name;
  std::string code;
  std::string grade;
  double height_mm = 0;
  double width_mm = 0;
  double flange_mm = 0;
  double web_mm = 0;
  std::vector<double> lengths_mm;

  std::vector<Setting> settings();
  [[nodiscard]] kernel::Section section() const;
};

// All figures are assumed.
struct Settings {
  std::vector<double> stock_lengths_mm{6000, 12'000, 15'000, 18'000, 25'000};
  RowsOf<StockSection> sections;
  double size_match_mm = 0.5;
  double thickness_match_mm = 0.1;
  double kerf_mm = 2.5;
  double trim_mm = 10;
  double dead_zone_mm = 300;
  double shortest_part_mm = 20;
  double most_length_mm = 24'000;
  double most_height_mm = 1200;
  double most_width_mm = 600;
  double most_web_mitre_deg = 65;
  double most_flange_mitre_deg = 65;
  std::vector<Point> mitre_capacity{{45, 61}, {60, 34}, {65, 27}};  // degrees and per cent
  double saw_cm2_min = 80;
  double torch_behind_mm = 400;
  double drills_behind_mm = 800;
  double marker_behind_mm = 1100;
  HeadSettings head;

  std::vector<Setting> settings();

  // What parts can take of a stock bar.
  [[nodiscard]] double usable_mm(double stock_mm) const { return stock_mm - trim_mm - dead_zone_mm; }
  // A cut's kerf, measured along the bar.
  [[nodiscard]] Length kerf_along(const kernel::Mitre& mitre) const;
  // How far the saw can turn and still take this section.
  [[nodiscard]] kernel::Mitre steepest_for(const kernel::Section& section) const;
  [[nodiscard]] double sawing_s(double area_mm2, const kernel::Mitre& mitre) const;
};

// How much larger a cut on this mitre is than a square one.
double slant_of(const kernel::Mitre& mitre);

}  // namespace steelpost::drivers::beam
