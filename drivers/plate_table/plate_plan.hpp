#pragma once

#include <memory>
#include <string>
#include <vector>

#include "drivers/parts/part_work.hpp"
#include "drivers/parts/tour_times.hpp"
#include "drivers/plate_table/table_settings.hpp"

// How the table makes one plate, wherever that lies on a sheet.
namespace steelpost::drivers::plates {

struct PlateRecipe : PartRecipe {
  Length thickness;   // the stock's
  std::string grade;  // as `ShopRules::plain_grade`
  std::vector<Point> sheets_mm;
  bool lies_upside_down = false;  // as its work is on face h
  TourTimes tour;

  [[nodiscard]] bool takes_stock_of(const Recipe& of_same_machine) const override;
};

inline const PlateRecipe& recipe_of(const Lot& lot) { return static_cast<const PlateRecipe&>(*lot.recipe); }

// Null, with an error among the remarks, where the table cannot make it.
std::unique_ptr<PlateRecipe> plan_plate(const Part& ordered, const Settings& settings, const Driver& table,
                                        Remarks& remarks);

}  // namespace steelpost::drivers::plates
