#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

inline constexpr const char* kWorkbenchKind = "workbench";

// People with a saw, a drill and a hand torch. They work from a printed list, and get no job. The built-in plant has
// none, since nothing is left to people unasked.
std::unique_ptr<Driver> make_workbench();

inline bool is_workbench(const Driver& driver) { return std::string_view(driver.kind()) == kWorkbenchKind; }

}  // namespace steelpost::drivers
