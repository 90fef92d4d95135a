#pragma once

#include <string>
#include <vector>

#include "drivers/driver.hpp"
#include "drivers/parts/head_settings.hpp"

namespace steelpost::drivers::plates {

// Plate of one grade that the table has.
struct StockPlate {
  std::string grade;
  std::vector<double> thicknesses_mm;
  std::vector<Point> sheets_mm;  // empty for the table's

  std::vector<Setting> settings();
};

// All figures are assumed.
struct Settings {
  std::vector<Point> sheets_mm{{3000, 1500}, {6000, 2500}, {12'300, 3300}};
  double most_thickness_mm = 100;
  double margin_mm = 10;
  double part_gap_mm = 10;
  std::string rotation = "straighten";
  bool grain_lock = false;
  double least_remnant_mm = 300;
  double travel_mm_s = 500;
  double thickness_match_mm = 0.15;
  RowsOf<StockPlate> stock;  // empty for every thickness and grade
  HeadSettings head{true};

  std::vector<Setting> settings();
  // What parts may take of those sheets.
  [[nodiscard]] std::vector<Point> usable(std::vector<Point> sheets) const;
  // The greatest length and the greatest width, which the gantry covers.
  [[nodiscard]] Point largest_sheet() const;
  // Whether the head can probe and cover a plate that lies with its length along the table.
  [[nodiscard]] bool takes_plate(Point size) const;
  // Where the head looks for a sheet's surface.
  [[nodiscard]] Point probe_point() const { return Point{1, 1} * (margin_mm + 25); }

  [[nodiscard]] bool takes_half_turns() const { return rotation != "none"; }
  [[nodiscard]] bool takes_quarter_turns() const { return takes_half_turns() && !grain_lock; }
  [[nodiscard]] bool straightens() const { return rotation == "straighten" && !grain_lock; }
};

// Null for any other sort of machine.
const Settings* settings_of(const Driver& table);

}  // namespace steelpost::drivers::plates
