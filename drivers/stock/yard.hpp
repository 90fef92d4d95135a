#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kernel/math/plane.hpp"

namespace steelpost::drivers {

// Bars or plates of one size and heat that are on hand.
struct StockRow {
  // Bars that are set aside for an item which no other stock holds.
  struct Kept {
    std::size_t item = 0;  // of the order
    std::uint64_t bars = 0;
    std::uint32_t pieces_each = 0;
  };

  std::string id;
  std::string material;  // as a recipe's
  kernel::Length length;
  kernel::Length width;  // 0 for a bar
  std::uint64_t count = 0;
  std::string heat;
  bool is_remnant = false;
  std::vector<Kept> kept;  // besides `count`
};

// What jobs may be cut from, besides the sizes that their machine's settings name.
struct Yard {
  struct Taken {
    std::size_t row = 0;
    std::uint64_t count = 0;
  };

  std::vector<StockRow> rows;      // each with the count that is left
  std::vector<Taken> taken;        // by the jobs written so far
  std::vector<StockRow> remnants;  // that those leave, each with the heat of its stock

  void take(std::size_t row, std::uint64_t count) {
    rows[row].count -= count;
    taken.push_back({row, count});
  }
};

}  // namespace steelpost::drivers
