#pragma once

#include "drivers/plate_table/plate_plan.hpp"
#include "drivers/plate_table/sheet_plan.hpp"
#include "drivers/stock/yard.hpp"
#include "optimise/nesting/nesting.hpp"

namespace steelpost::drivers::plates {

// Sheets of one size that a job may be cut from.
struct Offer {
  optimise::nesting::Plate plate;
  std::optional<std::size_t> yard_row;

  [[nodiscard]] Point size() const { return {plate.size.x, plate.size.y}; }
  // With no parts yet.
  [[nodiscard]] SheetPlan sheet(const PlateRecipe& recipe, std::uint32_t repeat) const {
    return {recipe.material, size(), recipe.thickness, repeat, {}, yard_row};
  }
};

// The yard's plates of the recipe's material that the table can take, and then the table's own sizes.
std::vector<Offer> offers_for(const PlateRecipe& recipe, const Settings& settings, const Yard& yard);

}  // namespace steelpost::drivers::plates
