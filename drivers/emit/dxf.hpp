#pragma once

#include <iosfwd>

#include "drivers/driver.hpp"
#include "drivers/units.hpp"

namespace steelpost::drivers {

// How each drawing begins.
inline constexpr std::string_view kDxfStart = "999\nsteelpost\n";

// A part at its nominal size, without kerf, as DXF R12: the version that every nesting program reads. Each sort of work
// has a layer. A section's faces stand one above the other.
void write_dxf(const Lot& lot, Units units, std::ostream& file);

}  // namespace steelpost::drivers
