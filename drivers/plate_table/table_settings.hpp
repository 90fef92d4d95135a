#pragma once

#include "drivers/parts/part_work.hpp"
#include "drivers/parts/tour_times.hpp"
#include "drivers/plate_table/sheet_plan.hpp"

namespace steelpost::drivers::plates {

// Plate of one grade that the table has.
struct StockRow {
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
  double rapid_mm_s = 500;
  double thickness_match_mm = 0.15;
  RowsOf<StockRow> stock;  // empty for every thickness and grade
  HeadSettings head{true};

  std::vector<Setting> settings();
  // What parts may take of those sheets.
  [[nodiscard]] std::vector<Point> usable(std::vector<Point> sheets) const;
};

struct PlateRecipe : PartRecipe {
  Length thickness;  // the stock's
  std::vector<Point> sheets_mm;
  bool lies_upside_down = false;  // as its work is on face h
  TourTimes tour;
};

// Null, with an error among the remarks, where the table cannot make it.
std::unique_ptr<PlateRecipe> plan_plate(const Part& ordered, const Settings& settings, const Driver& table,
                                        Remarks& remarks);

std::vector<SheetPlan> plan_sheets(const Settings& settings, std::span<const Lot> lots);

}  // namespace steelpost::drivers::plates
