#pragma once

#include "app/station/parts.hpp"

namespace steelpost::station {

class Brokers;
class Returns;

// GET /metrics
void add_metrics(Site& site, const Floor& floor, const Returns& returns, const Brokers& brokers, Routes& routes);

}  // namespace steelpost::station
