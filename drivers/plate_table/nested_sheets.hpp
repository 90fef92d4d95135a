#pragma once

#include "drivers/plate_table/offers.hpp"

namespace steelpost::drivers::plates {

// The optimiser's nest, not yet checked; its parts have no tasks and no order. Empty where it finds none.
std::vector<SheetPlan> nested_sheets(const Settings& settings, std::span<const Lot> lots, std::span<const Offer> offers,
                                     optimise::Effort effort);

}  // namespace steelpost::drivers::plates
