#pragma once

#include "app/station/base/routes.hpp"
#include "app/station/base/site.hpp"

// Orders as the routes show them. Each refuses an order that is not there.
namespace steelpost::station {

std::string state_of(Sql& sql, std::int64_t order_id);
// With its items, elements and findings.
Json order_in_full(Sql& sql, std::int64_t order_id);

void add_order_views(Site& site, Routes& routes);

}  // namespace steelpost::station
