#pragma once

#include <cstdint>
#include <vector>

#include "app/station/base/json.hpp"

namespace steelpost::station {

// Runs the job on a simulated machine of its own: when each operation begins, and how the pieces measure. It stops
// after a bounded number of ticks, and says so.
Json play_ahead(const std::vector<std::uint8_t>& job_bytes);

}  // namespace steelpost::station
