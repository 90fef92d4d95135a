#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

std::unique_ptr<Driver> make_beam_line();

}  // namespace steelpost::drivers
