#pragma once

#include "app/station/base/routes.hpp"
#include "app/station/base/site.hpp"

// The parts of a station. Each adds its routes and starts its threads as it opens, and stops them as it is destroyed.
// They open in this order. The database is the only truth, so each may be killed at any moment.
namespace steelpost::station {

class Floor;         // app/station/floor/floor.hpp
class StoredOrders;  // app/station/desk/stored_orders.hpp

class Part {
 public:
  virtual ~Part() = default;
};

// Orders: the inbox, uploads, revisions, release, scans and the test service.
std::unique_ptr<Part> open_desk(Site& site, StoredOrders& orders, Routes& routes);
// Machine return, MQTT, metrics, tracing and the shift report.
std::unique_ptr<Part> open_books(Site& site, StoredOrders& orders, Floor& floor, Routes& routes);
// The page, and the shapes, drawings and tags that it shows.
std::unique_ptr<Part> open_views(Site& site, StoredOrders& orders, Floor& floor, Routes& routes);

}  // namespace steelpost::station
