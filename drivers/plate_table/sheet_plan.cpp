#include "drivers/plate_table/shelves.hpp"
#include "drivers/plate_table/table_settings.hpp"

namespace steelpost::drivers::plates {
namespace {

const PlateRecipe& recipe_of(const Lot& lot) { return static_cast<const PlateRecipe&>(*lot.recipe); }

kernel::Placement placement_of(const Place& place, const PlateRecipe& recipe, double margin_mm) {
  const kernel::Box& reach = recipe.tool_reach;
  kernel::Placement placement = place.turned ? kernel::Placement{{}, {0, 1}, {-1, 0}} : kernel::Placement{};
  if (recipe.lies_upside_down) placement.y_axis = placement.y_axis * -1;
  kernel::Box turned;
  turned.include(placement.to_machine(reach.low));
  turned.include(placement.to_machine(reach.high));
  placement.origin = place.corner + Point{margin_mm, margin_mm} - turned.low;
  return placement;
}

// Where each piece lies, on which sheet, and in which order they are cut. The parts have no tasks yet.
std::vector<SheetPlan> lay_parts(const Settings& settings, std::span<const Lot> lots) {
  std::vector<Blank> blanks;
  for (const Lot& lot : lots) blanks.push_back({recipe_of(lot).tool_reach.size(), lot.count});
  const PlateRecipe& first = recipe_of(lots.front());
  std::vector<SheetPlan> plans;
  for (const Sheet& sheet : lay_out(blanks, settings.usable(first.sheets_mm), settings.part_gap_mm)) {
    const Point size = sheet.size + Point{2 * settings.margin_mm, 2 * settings.margin_mm};
    SheetPlan& plan = plans.emplace_back(SheetPlan{first.material, size, first.thickness, sheet.repeat});
    for (const Place& place : sheet.places) {
      plan.parts.push_back({place.blank, placement_of(place, recipe_of(lots[place.blank]), settings.margin_mm)});
    }
  }
  return plans;
}

}  // namespace

std::vector<SheetPlan> plan_sheets(const Settings& settings, std::span<const Lot> lots) {
  if (lots.empty()) return {};
  std::vector<SheetPlan> plans = lay_parts(settings, lots);
  for (SheetPlan& plan : plans) {
    for (PlacedPart& part : plan.parts) {
      for (const Task& task : recipe_of(lots[part.lot]).tasks) part.tasks.push_back(task.placed(part.placement));
    }
  }
  return plans;
}

}  // namespace steelpost::drivers::plates
