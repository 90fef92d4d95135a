#pragma once

#include "app/station/views/shown_items.hpp"

namespace steelpost::station {

// Its figures, operations, findings and model. `shown` holds that item alone.
Json shape_of(const ShownItems& shown);

// Each is an SVG file, or empty where the item has none.
std::string drawing_with_findings(const ShownItems& shown, const StoredItem& stored);
// For a list. It needs no planning.
std::string sketch_of(const postproc::Item& item, drivers::Units units);

}  // namespace steelpost::station
