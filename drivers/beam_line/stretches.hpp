#pragma once

#include "drivers/beam_line/stock_bars.hpp"

namespace steelpost::drivers::beam {

// The steps of one piece that fall into a stretch.
struct Portion {
  std::size_t lot = 0;
  std::int64_t origin_um = 0;  // of the part's x, from the stretch's front
  std::size_t first_step = 0;  // those before it were made in earlier stretches
  std::size_t end_step = 0;

  friend bool operator==(const Portion&, const Portion&) = default;
};

// All that is done from one piece's last cut to the next one's. The tools stand behind the saw, so that takes in the
// first work on the pieces that follow.
struct Stretch {
  std::vector<Portion> portions;  // the piece that is sawn off, then those behind it
  std::size_t under_way = 0;      // so many of them were started in earlier stretches
  bool saws_start = false;
  std::int64_t pitch_um = 0;  // to the front of the next stretch

  friend bool operator==(const Stretch&, const Stretch&) = default;
};

// One for each piece on the bar.
std::vector<Stretch> stretches_of(const StockBar& bar, std::span<const Lot> lots);

}  // namespace steelpost::drivers::beam
