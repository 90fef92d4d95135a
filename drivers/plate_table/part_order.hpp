#pragma once

#include "drivers/plate_table/sheet_plan.hpp"

namespace steelpost::drivers::plates {

// Puts a sheet's parts, which have their tasks, in the order of making. A part in a hole comes before the part round
// it. Otherwise the head works its way along the sheet, to whichever part it reaches soonest round the freed ones.
void order_parts(SheetPlan& sheet, std::span<const Lot> lots);

// The head's time from the sheet's corner to each part in turn, and back. The parts have their tasks.
double travel_between_parts_s(const SheetPlan& sheet, std::span<const Lot> lots, double speed_mm_s);

}  // namespace steelpost::drivers::plates
