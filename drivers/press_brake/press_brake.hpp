#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

std::unique_ptr<Driver> make_press_brake();

}  // namespace steelpost::drivers
