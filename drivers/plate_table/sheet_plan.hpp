#pragma once

#include "drivers/driver.hpp"
#include "drivers/parts/task.hpp"

// What a plate table does to each sheet. Jobs, G-code and drawings are all written from this.
namespace steelpost::drivers::plates {

struct Settings;

struct PlacedPart {
  std::size_t lot = 0;
  // From the part's coordinates to the sheet's, whose origin is its corner. The lot's recipe is a PartRecipe.
  kernel::Placement placement;
  std::vector<Task> tasks;   // in the sheet's coordinates, one for each of the recipe's operations
  bool holds_parts = false;  // in its openings; they must be cut before those are
};

struct SheetPlan {
  std::string material;  // "PL10 S355J2"
  Point size;
  Length thickness;
  std::uint32_t repeat = 1;
  std::vector<PlacedPart> parts;        // in the order of making
  std::optional<std::size_t> yard_row;  // none for a sheet of the table's own sizes
  kernel::Box remnant;                  // empty where too little is left
};

// Each distinct sheet. The lots are of one material, and were prepared by `table`. Empty for any other sort of machine.
// The context gets what is taken from the yard and left over, the saving, and the layout.
std::vector<SheetPlan> plan_sheets(const Driver& table, std::span<const Lot> lots, PlanContext& context);

// The rest of `plan_sheets`, once the optimiser has given `nest` or nothing. The nest is cut if it takes no more steel
// than the plain columns, and passes its check.
std::vector<SheetPlan> choose_sheets(std::vector<SheetPlan> nest, const Driver& table, const Settings& settings,
                                     std::span<const Lot> lots, PlanContext& context);

}  // namespace steelpost::drivers::plates
