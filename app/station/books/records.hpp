#pragma once

#include "app/station/parts.hpp"

// What can be asked of the pieces' records.
namespace steelpost::station {

// GET /api/trace
void add_tracing(Site& site, Routes& routes);
// GET /api/shift.csv
void add_shift_report(Site& site, Routes& routes);

}  // namespace steelpost::station
