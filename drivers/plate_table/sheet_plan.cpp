#include "drivers/plate_table/nest_check.hpp"
#include "drivers/plate_table/nested_sheets.hpp"
#include "drivers/plate_table/part_order.hpp"
#include "drivers/plate_table/shelves.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/stock/nest_layout.hpp"
#include "drivers/stock/plan_context.hpp"

namespace steelpost::drivers::plates {
namespace {

using Sheets = std::vector<SheetPlan>;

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

// The parts' boxes in columns, in the lots' order. The parts have no tasks yet.
Sheets plain_sheets(const Settings& settings, std::span<const Lot> lots, const Yard& yard) {
  std::vector<Blank> blanks;
  for (const Lot& lot : lots) blanks.push_back({recipe_of(lot).tool_reach.size(), lot.count});
  const PlateRecipe& first = recipe_of(lots.front());
  const std::vector<Offer> offers = offers_for(first, settings, yard);
  std::vector<Supply> supplies;
  for (const Offer& offer : offers) {
    supplies.push_back(
        {settings.usable({offer.size()}).front(), offer.plate.count, static_cast<int>(offer.plate.source)});
  }
  Sheets plans;
  for (const Sheet& sheet : lay_out(blanks, supplies, settings.part_gap_mm, settings.takes_quarter_turns())) {
    SheetPlan& plan = plans.emplace_back(offers[sheet.supply].sheet(first, sheet.repeat));
    for (const Place& place : sheet.places) {
      plan.parts.push_back({place.blank, placement_of(place, recipe_of(lots[place.blank]), settings.margin_mm)});
    }
  }
  return plans;
}

void add_tasks(Sheets& sheets, std::span<const Lot> lots) {
  for (SheetPlan& sheet : sheets) {
    for (PlacedPart& part : sheet.parts) {
      for (const Task& task : recipe_of(lots[part.lot]).tasks) part.tasks.push_back(task.placed(part.placement));
    }
  }
}

double area_mm2(Point size) { return size.x * size.y; }

// The larger of the two rectangles that one straight cut can take off, a gap clear of all work.
kernel::Box remnant_of(const SheetPlan& sheet, std::span<const Lot> lots, const Settings& settings) {
  kernel::Box work;
  for (const PlacedPart& part : sheet.parts) {
    for (const Task& task : recipe_of(lots[part.lot]).tasks) {
      if (!std::holds_alternative<Marking>(task.work))
        work.include(task.placed(part.placement).bounds(sheet.thickness));
    }
  }
  const Point end = work.grown(settings.part_gap_mm).high;
  kernel::Box remnant;
  for (const Point size :
       {Point{std::floor(sheet.size.x - end.x), sheet.size.y}, Point{sheet.size.x, std::floor(sheet.size.y - end.y)}}) {
    if (std::min(size.x, size.y) < settings.least_remnant_mm) continue;
    if (remnant.empty() || area_mm2(size) > area_mm2(remnant.size())) remnant = {sheet.size - size, sheet.size};
  }
  return remnant;
}

struct SteelUse {
  double bought_mm2 = 0;  // whole sheets that were not on hand
  double used_mm2 = 0;    // new sheets, less the remnants that they leave
};

// Also gives each sheet its remnant.
SteelUse measure(Sheets& sheets, std::span<const Lot> lots, const Settings& settings, const Yard& yard) {
  SteelUse steel;
  for (SheetPlan& sheet : sheets) {
    sheet.remnant = remnant_of(sheet, lots, settings);
    if (!sheet.yard_row) steel.bought_mm2 += area_mm2(sheet.size) * sheet.repeat;
    if (sheet.yard_row && yard.rows[*sheet.yard_row].is_remnant) continue;
    steel.used_mm2 +=
        (area_mm2(sheet.size) - (sheet.remnant.empty() ? 0 : area_mm2(sheet.remnant.size()))) * sheet.repeat;
  }
  return steel;
}

// Each sheet's parts go in the order that `order_parts` gives, where that is faster.
void shorten_travel(Sheets& sheets, std::span<const Lot> lots, const Settings& settings) {
  const auto seconds = [&](const SheetPlan& sheet) {
    return travel_between_parts_s(sheet, lots, settings.travel_mm_s);
  };
  for (SheetPlan& sheet : sheets) {
    SheetPlan ordered = sheet;
    order_parts(ordered, lots);
    if (seconds(ordered) <= seconds(sheet)) sheet = std::move(ordered);
  }
}

// Takes the sheets from the yard, gives it their remnants, and keeps the layout for the report.
void record(const Sheets& sheets, std::span<const Lot> lots, NestLayout layout, PlanContext& context) {
  for (const Lot& lot : lots) {
    const PartShape::Wall& wall = recipe_of(lot).shape.walls.front();
    layout.shapes.push_back({std::string(lot.label.id), wall.openings, recipe_of(lot).wall_areas_mm2.front()});
    layout.shapes.back().rings.insert(layout.shapes.back().rings.begin(), wall.outline);
  }
  for (const SheetPlan& sheet : sheets) {
    NestLayout::Sheet shown{.size = sheet.size, .repeat = sheet.repeat, .remnant = sheet.remnant};
    if (sheet.yard_row) {
      context.yard.take(*sheet.yard_row, sheet.repeat);
      shown.is_from_yard = true;
      shown.stock_id = context.yard.rows[*sheet.yard_row].id;
      shown.heat = context.yard.rows[*sheet.yard_row].heat;
    }
    if (!sheet.remnant.empty()) {
      const Point size = sheet.remnant.size();
      context.yard.remnants.push_back(
          {shown.stock_id, sheet.material, {size.x}, {size.y}, sheet.repeat, shown.heat, true});
    }
    for (const PlacedPart& part : sheet.parts) shown.pieces.push_back({part.lot, part.placement});
    layout.sheets.push_back(std::move(shown));
  }
  context.nests.push_back(std::make_shared<const NestLayout>(std::move(layout)));
}

}  // namespace

Sheets choose_sheets(Sheets nest, const Driver& table, const Settings& settings, std::span<const Lot> lots,
                     PlanContext& context) {
  NestLayout layout{table.name, lots.front().recipe->material};
  layout.has_stock_on_hand = std::ranges::any_of(
      context.yard.rows, [&](const auto& row) { return row.width.mm > 0 && row.material == layout.material; });
  Sheets sheets = plain_sheets(settings, lots, context.yard);
  const SteelUse plain = measure(sheets, lots, settings, context.yard);
  const SteelUse nested = measure(nest, lots, settings, context.yard);
  bool takes_nest = !nest.empty() && nested.bought_mm2 <= plain.bought_mm2 && nested.used_mm2 <= plain.used_mm2;
  if (takes_nest) {
    add_tasks(nest, lots);
    for (SheetPlan& sheet : nest) order_parts(sheet, lots);
    layout.fault = fault_in(nest, lots, settings, context.yard);
    takes_nest = layout.fault.empty();
  }
  const bool optimises = table.shop->effort != optimise::Effort::none;
  if (takes_nest) {
    sheets = std::move(nest);
  } else {
    add_tasks(sheets, lots);
    if (optimises) shorten_travel(sheets, lots, settings);
  }
  if (optimises)
    context.add_saving({table.name, "nesting", "mm2", plain.used_mm2, (takes_nest ? nested : plain).used_mm2});
  record(sheets, lots, std::move(layout), context);
  return sheets;
}

Sheets plan_sheets(const Driver& table, std::span<const Lot> lots, PlanContext& context) {
  const Settings* settings = settings_of(table);
  if (settings == nullptr || lots.empty()) return {};
  const optimise::Effort effort = table.shop->effort;
  const std::vector<Offer> offers = offers_for(recipe_of(lots.front()), *settings, context.yard);
  // A lone piece lies as it is drawn.
  const bool nests = effort != optimise::Effort::none && (lots.size() > 1 || lots.front().count > 1);
  return choose_sheets(nests ? nested_sheets(*settings, lots, offers, effort) : Sheets{}, table, *settings, lots,
                       context);
}

}  // namespace steelpost::drivers::plates
