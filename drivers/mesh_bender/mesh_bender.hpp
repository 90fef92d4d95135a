#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

std::unique_ptr<Driver> make_mesh_bender();

}  // namespace steelpost::drivers
