#pragma once

#include "drivers/stock/cutting_plan.hpp"
#include "drivers/stock/yard.hpp"

namespace steelpost::drivers {

// The cheapest plan leaves a remnant on the rack where it saves no whole bar. This gives each of those among `rows` the
// last pieces of a whole bar, if what is then left of that bar is worth keeping. The order of the pieces stays.
void use_up_remnants(std::vector<StockBar>& bars, std::span<const std::size_t> rows, const Yard& yard,
                     const BarRules& rules, const BarLine& line);

}  // namespace steelpost::drivers
