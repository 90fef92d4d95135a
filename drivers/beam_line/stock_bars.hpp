#pragma once

#include "drivers/beam_line/beam_plan.hpp"

namespace steelpost::drivers::beam {

struct Share {
  std::size_t lot = 0;
  std::uint32_t count = 0;
  bool faced = false;  // the stock's front is sawn square first
};

struct StockBar {
  Length length;
  std::vector<Share> shares;
  std::uint32_t repeat = 1;
};

// Fills one bar after another in the order given, and takes the shortest stock that holds each.
std::vector<StockBar> fill_stock_bars(std::span<const Lot> lots, const Settings& settings);

}  // namespace steelpost::drivers::beam
