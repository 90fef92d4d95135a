#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

std::unique_ptr<Driver> make_girder_welder();

}  // namespace steelpost::drivers
