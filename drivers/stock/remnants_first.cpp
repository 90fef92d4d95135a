#include "drivers/stock/remnants_first.hpp"

#include <algorithm>

namespace steelpost::drivers {
namespace {

// Only the bars with the most left are tried, and a row of very many remnants is not used up one by one.
constexpr std::size_t kMostBarsTried = 16;
constexpr std::size_t kMostMoves = 200;

double used_mm(const StockBar& bar, const BarLine& line) {
  CuttingLayout::Bar laid;
  line.lay(bar, laid);
  return laid.used_mm;
}

// Moves as many as fit, but for the first piece.
void move_last_pieces(StockBar& from, StockBar& to, const BarRules& rules, const BarLine& line) {
  while (from.shares.size() > 1 || from.shares.front().count > 1) {
    StockBar more = to;
    const std::size_t lot = from.shares.back().lot;
    if (more.shares.empty() || more.shares.front().lot != lot) more.shares.insert(more.shares.begin(), {lot, 0});
    ++more.shares.front().count;
    if (used_mm(more, line) > to.length.mm - rules.dead_zone_mm) return;
    to = std::move(more);
    if (--from.shares.back().count == 0) from.shares.pop_back();
  }
}

bool use_remnant(std::vector<StockBar>& bars, std::size_t row, const Yard& yard, const BarRules& rules,
                 const BarLine& line) {
  std::vector<std::pair<double, std::size_t>> by_rest;
  for (std::size_t index = 0; index < bars.size(); ++index) {
    const StockBar& bar = bars[index];
    if (!bar.row || !yard.rows[*bar.row].is_remnant) by_rest.emplace_back(bar.length.mm - used_mm(bar, line), index);
  }
  std::ranges::sort(by_rest, std::greater{});
  by_rest.resize(std::min(by_rest.size(), kMostBarsTried));
  for (const auto& [rest_mm, index] : by_rest) {
    StockBar whole{bars[index].length, bars[index].shares, 1, bars[index].row};
    StockBar remnant{yard.rows[row].length, {}, 1, row};
    move_last_pieces(whole, remnant, rules, line);
    if (remnant.shares.empty() || whole.length.mm - used_mm(whole, line) < rules.shortest_remnant_mm) continue;
    auto place = bars.begin() + static_cast<std::ptrdiff_t>(index);
    place = --place->repeat == 0 ? bars.erase(place) : place + 1;
    bars.insert(place, {whole, remnant});
    return true;
  }
  return false;
}

}  // namespace

void use_up_remnants(std::vector<StockBar>& bars, std::span<const std::size_t> rows, const Yard& yard,
                     const BarRules& rules, const BarLine& line) {
  std::size_t moves = 0;
  for (const std::size_t row : rows) {
    if (!yard.rows[row].is_remnant) continue;
    std::uint64_t left = yard.rows[row].count;
    for (const StockBar& bar : bars) left -= bar.row == row ? std::min(left, bar.repeat) : 0;
    while (left-- > 0 && moves++ < kMostMoves && use_remnant(bars, row, yard, rules, line)) {
    }
  }
}

}  // namespace steelpost::drivers
