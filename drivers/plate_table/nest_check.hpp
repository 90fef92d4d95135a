#pragma once

#include "drivers/plate_table/plate_plan.hpp"
#include "drivers/plate_table/sheet_plan.hpp"
#include "drivers/stock/yard.hpp"

namespace steelpost::drivers::plates {

// What is wrong with these sheets, or nothing: counts, stock, turns, margins, gaps, and the order of parts in holes.
// It measures the tasks as the machine gets them, and shares no code with the optimiser or with what feeds it.
std::string fault_in(std::span<const SheetPlan> sheets, std::span<const Lot> lots, const Settings& settings,
                     const Yard& yard);

}  // namespace steelpost::drivers::plates
