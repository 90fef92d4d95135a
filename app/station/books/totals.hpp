#pragma once

#include "app/station/floor/floor.hpp"

namespace steelpost::station {

// A machine's state, and what has come off it since the data folder was made. The totals only rise, and hold the
// scrap. What it made in simulation does not count once it is linked.
struct MachineTotals {
  MachineState now;
  std::int64_t pieces = 0;
  double weight_kg = 0;
  double seconds = 0;
  std::int64_t scrap_pieces = 0;
  double scrap_kg = 0;
  std::int64_t queued_pieces = 0;
};

// From sums that triggers keep, so it reads no piece and no queue.
std::vector<MachineTotals> read_totals(Site& site, const Floor& floor);

}  // namespace steelpost::station
