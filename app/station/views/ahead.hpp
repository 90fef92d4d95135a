#pragma once

#include "app/station/floor/floor.hpp"

namespace steelpost::station {

// Runs the job on a simulated machine of its own: when each operation begins, and how the pieces measure. It stops
// after a bounded number of ticks, and says so.
Json play_ahead(const PlannedJob& planned);

}  // namespace steelpost::station
