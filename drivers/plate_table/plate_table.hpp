#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

std::unique_ptr<Driver> make_plate_table();

}  // namespace steelpost::drivers
