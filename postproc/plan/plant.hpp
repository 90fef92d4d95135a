#pragma once

#include "drivers/driver.hpp"
#include "postproc/order/order.hpp"

namespace steelpost::postproc {

using Plant = std::vector<std::unique_ptr<drivers::Driver>>;

// Every fault in the file is a finding of `order`, and then the plant is empty.
Plant read_plant(const std::string& name, std::string bytes, Order& order);

// Commented TOML that `read_plant` reads back.
std::string plant_as_toml(const Plant& plant);

}  // namespace steelpost::postproc
