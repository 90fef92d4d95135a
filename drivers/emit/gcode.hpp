#pragma once

#include <iosfwd>

#include "drivers/emit/gcode_settings.hpp"
#include "drivers/plate_table/sheet_plan.hpp"
#include "drivers/units.hpp"

namespace steelpost::drivers {

// How each program begins.
inline constexpr std::string_view kGcodeStart = "(steelpost ";

// Adds an error where a part has work that three axes cannot do.
void check_for_gcode(const Recipe& recipe, Remarks& remarks);

// One sheet's program. X and Y count from the sheet's corner, and Z from its surface.
void write_gcode(const plates::SheetPlan& sheet, std::span<const Lot> lots, const GcodeSettings& settings, Units units,
                 std::ostream& file);

}  // namespace steelpost::drivers
