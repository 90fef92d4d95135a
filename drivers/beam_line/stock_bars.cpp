#include "drivers/beam_line/stock_bars.hpp"

namespace steelpost::drivers::beam {

std::vector<StockBar> fill_stock_bars(std::span<const Lot> lots, const Settings& settings) {
  std::vector<double> lengths_mm = settings.stock_lengths_mm;
  std::ranges::sort(lengths_mm);
  const double room_mm = settings.usable_mm(lengths_mm.back());
  std::vector<StockBar> bars;
  std::size_t lot = 0;
  std::uint32_t left = lots.front().count;
  while (lot < lots.size()) {
    StockBar& bar = bars.emplace_back();
    double used_mm = 0;
    bool front_is_square = true;
    while (lot < lots.size()) {
      const auto& recipe = static_cast<const BeamRecipe&>(*lots[lot].recipe);
      const bool faced = recipe.shares_cuts && !front_is_square;
      const double start_mm = used_mm + (faced ? settings.kerf_mm : 0);
      const double fitting = std::max(0.0, (room_mm - start_mm) / recipe.stock_taken.mm);
      const auto count = static_cast<std::uint32_t>(std::min<double>(left, fitting));
      if (count == 0) break;
      bar.shares.push_back({lot, count, faced});
      used_mm = start_mm + count * recipe.stock_taken.mm;
      front_is_square = recipe.shares_cuts;
      left -= count;
      const bool bar_is_full = left > 0;
      if (bar_is_full && bar.shares.size() == 1) {
        bar.repeat += left / count;
        left %= count;
      }
      if (left == 0 && ++lot < lots.size()) left = lots[lot].count;
      if (bar_is_full) break;
    }
    const auto holds = [&](double length_mm) { return settings.usable_mm(length_mm) >= used_mm; };
    bar.length = {*std::find_if(lengths_mm.begin(), lengths_mm.end() - 1, holds)};
  }
  return bars;
}

}  // namespace steelpost::drivers::beam
