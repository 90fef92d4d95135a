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
  std::string rotation = "straighten";
  bool grain_lock = false;
  double least_remnant_mm = 300;
  double travel_mm_s = 500;
  double thickness_match_mm = 0.15;
  RowsOf<StockRow> stock;  // empty for every thickness and grade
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

struct PlateRecipe : PartRecipe {
  Length thickness;  // the stock's
  std::vector<Point> sheets_mm;
  bool lies_upside_down = false;  // as its work is on face h
  TourTimes tour;
};

inline const PlateRecipe& recipe_of(const Lot& lot) { return static_cast<const PlateRecipe&>(*lot.recipe); }

// Null for any other sort of machine.
const Settings* settings_of(const Driver& table);

// Null, with an error among the remarks, where the table cannot make it.
std::unique_ptr<PlateRecipe> plan_plate(const Part& ordered, const Settings& settings, const Driver& table,
                                        Remarks& remarks);

// The rest of `plan_sheets`, once the optimiser has given `nest` or nothing. The nest is cut if it takes no more steel
// than the plain columns, and passes its check.
std::vector<SheetPlan> choose_sheets(std::vector<SheetPlan> nest, const Driver& table, const Settings& settings,
                                     std::span<const Lot> lots, PlanContext& context);

}  // namespace steelpost::drivers::plates
