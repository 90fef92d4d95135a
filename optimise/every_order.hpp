#pragma once

#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace steelpost::optimise {

// Tries the orders of 0 to `count - 1`, turn by turn. `may_go_on(order, turn)` sees each new beginning, which ends on
// that turn, and where it says no, every order that begins so is left out.
void try_every_order(std::size_t count, const auto& may_go_on) {
  std::vector<std::uint32_t> order(count);
  std::iota(order.begin(), order.end(), 0U);
  std::vector<std::uint32_t> taken_from = order;
  for (std::size_t turn = 0; turn < count;) {
    if (taken_from[turn] == count) {
      if (turn-- == 0) return;
    } else {
      std::swap(order[turn], order[taken_from[turn]]);
      if (may_go_on(std::as_const(order), turn) && turn + 1 < count) {
        ++turn;
        taken_from[turn] = static_cast<std::uint32_t>(turn);
        continue;
      }
    }
    std::swap(order[turn], order[taken_from[turn]++]);
  }
}

}  // namespace steelpost::optimise
