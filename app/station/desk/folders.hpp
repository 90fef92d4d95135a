#pragma once

#include "app/station/parts.hpp"

namespace steelpost::station {

// Takes what the MES writes into inbox/.
std::unique_ptr<Part> open_inbox(Site& site, StoredOrders& orders, Routes& routes);
// Answers PXML's production test service, by folders and by web service.
std::unique_ptr<Part> open_test_service(Site& site, Routes& routes);

}  // namespace steelpost::station
