#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

std::unique_ptr<Driver> make_mesh_welder();

}  // namespace steelpost::drivers
