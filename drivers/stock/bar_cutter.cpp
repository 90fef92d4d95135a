#include "drivers/stock/bar_cutter.hpp"

#include <algorithm>

#include "drivers/stock/yard.hpp"

namespace steelpost::drivers {

bool BarCutter::keep_bars(const Lot& lot, std::size_t item, Yard& yard) const {
  const auto fitting = [&](const StockRow& row) { return pieces_on(row.length, *lot.recipe); };
  std::vector<StockRow*> rows;
  std::uint64_t room = 0;
  for (StockRow& row : yard.rows) {
    if (row.width.mm > 0 || row.material != lot.recipe->material || fitting(row) == 0) continue;
    rows.push_back(&row);
    room += row.count * fitting(row);
  }
  if (room < lot.count) return false;
  std::ranges::stable_sort(rows, {}, [](const StockRow* row) { return row->length.mm; });
  std::uint64_t left = lot.count;
  for (StockRow* row : rows) {
    // Full bars, and then one for the rest.
    while (left > 0 && row->count > 0) {
      const auto each = static_cast<std::uint32_t>(std::min<std::uint64_t>(left, fitting(*row)));
      const std::uint64_t bars = std::min(row->count, left / each);
      row->kept.push_back({item, bars, each});
      row->count -= bars;
      left -= bars * each;
    }
  }
  return true;
}

}  // namespace steelpost::drivers
