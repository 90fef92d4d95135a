#pragma once

#include "app/station/base/routes.hpp"
#include "app/station/desk/stored_orders.hpp"

namespace steelpost::station {

// Uploads, and what people decide about an order.
void add_order_routes(Site& site, StoredOrders& orders, Routes& routes);
void add_scan_route(Site& site, StoredOrders& orders, Routes& routes);
void add_typed_bar_routes(Site& site, StoredOrders& orders, Routes& routes);

}  // namespace steelpost::station
