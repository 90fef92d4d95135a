#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

std::unique_ptr<Driver> make_bar_bender();

}  // namespace steelpost::drivers
