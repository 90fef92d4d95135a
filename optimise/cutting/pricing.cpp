#include "optimise/cutting/pricing.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace steelpost::optimise::cutting {
namespace {

constexpr double kTiny = 1e-10;
// Above the solver's own tolerance, so that no pattern that it has is found again.
constexpr double kLeastGain = 5e-7;
constexpr std::int64_t kUsualCells = 1024;
constexpr std::int64_t kMostExactTable = 800'000;
constexpr std::size_t kMostSteps = 4000;
constexpr std::size_t kMostPatterns = 24;
constexpr std::size_t kMostFruitless = 200;
constexpr std::int64_t kShareForProof = 50;

}  // namespace

// Orders are in whole millimetres, or nearly so with the kerf. On such a grid the table is exact, or nearly so.
Pricer::Pricer(const Catalogue& catalogue, Work& work) : catalogue_(catalogue), work_(work) {
  const std::vector<Kind>& kinds = catalogue.kinds();
  for (std::size_t stock = 0; stock < catalogue.stocks().size(); ++stock)
    longest_um_ = std::max(longest_um_, catalogue.room_um(stock));
  std::int64_t apart_um = 0;
  for (const Kind& kind : kinds) apart_um = std::gcd(apart_um, kind.least_um - kinds.back().least_um);
  const std::int64_t common_um = std::gcd(apart_um, kinds.back().least_um);
  const std::int64_t most_cells =
      catalogue.stocks().size() > 1 ? kUsualCells : std::max(kUsualCells, kMostExactTable / std::ssize(kinds));
  cell_um_ = longest_um_ / kUsualCells + 1;
  if (longest_um_ / common_um <= std::min(most_cells, 12 * kUsualCells)) {
    cell_um_ = common_um;
  } else if (apart_um > 0 && longest_um_ / apart_um <= std::min(most_cells, 12 * kUsualCells) &&
             longest_um_ / apart_um >= 100) {
    cell_um_ = apart_um;
  }
  cells_ = static_cast<std::size_t>(longest_um_ / cell_um_) + 1;
}

// Row n holds the most that the items from n on are worth in each room. Counts are split into powers of two.
void Pricer::fill_table() {
  table_.resize((items_.size() + 1) * cells_);
  std::fill_n(table_.begin() + static_cast<std::ptrdiff_t>(items_.size() * cells_), cells_, 0.0);
  for (std::size_t index = items_.size(); index-- > 0;) {
    const Item& item = items_[index];
    double* row = &table_[index * cells_];
    const double* from = row + cells_;
    for (std::int64_t left = item.most, lot = 1; left > 0; left -= lot, lot = std::min(2 * lot, left)) {
      const auto size = static_cast<std::size_t>(item.size_um * lot / cell_um_);
      const double value = item.value * static_cast<double>(lot);
      for (std::size_t cell = cells_; cell-- > size;) row[cell] = std::max(from[cell], from[cell - size] + value);
      if (from != row) std::copy_n(from, size, row);
      from = row;
      work_.spend(cells_);
    }
  }
}

std::int64_t Pricer::fitting(std::size_t item, std::int64_t room_um) const {
  const Item& each = items_[item];
  if (each.size_um > room_um) return 0;
  return each.most == 1 ? 1 : std::min(each.most, room_um / each.size_um);
}

std::vector<Pricer::Family> Pricer::families(std::span<const double> prices, const Rest& rest) {
  std::vector<Family> found;
  for (std::size_t stock = 0; stock < prices.size(); ++stock) {
    const std::int64_t room_um = catalogue_.room_um(stock);
    if (rest.supply[stock] == 0 || room_um <= 0) continue;
    for (std::size_t item = 0; item < items_.size() && most_in(item, room_um) > prices[stock] + kLeastGain; ++item) {
      Family family{stock, item};
      for (std::int64_t count = fitting(item, room_um); count > 0; --count) {
        family.most = std::max(family.most, items_[item].value * static_cast<double>(count) +
                                                most_in(item + 1, room_um - count * items_[item].size_um));
        work_.spend(30);
      }
      if (family.most > prices[stock] + kLeastGain) found.push_back(family);
    }
  }
  std::ranges::sort(
      found, {}, [&](const Family& each) { return std::tuple(prices[each.stock] - each.most, each.stock, each.item); });
  return found;
}

std::vector<Take> Pricer::search(Family& family, double least, std::size_t most_steps,
                                 std::span<const Pattern> barred) {
  struct Level {
    std::size_t item;
    std::int64_t count;
    std::int64_t room_um;  // these two before it
    double value;
  };
  std::vector<Level> levels;
  std::vector<Take> takes;
  std::vector<Take> best;
  const auto is_barred = [&](const Pattern& pattern) { return pattern.takes == takes; };
  const std::int64_t room_um = catalogue_.room_um(family.stock);
  Level at{family.item, fitting(family.item, room_um), room_um, 0};
  double unproved = 0;
  for (std::size_t step = 0; step < most_steps; ++step) {
    work_.spend(10);
    if (at.count == 0) {
      if (levels.empty()) {
        family.most = std::min(family.most, std::max(least, unproved));
        break;
      }
      ++at.item;
      if (at.item < items_.size() && at.value + most_in(at.item, at.room_um) > least) {
        at.count = fitting(at.item, at.room_um);
        continue;
      }
      at = levels.back();
      --at.count;
      levels.pop_back();
      takes.pop_back();
      continue;
    }
    const Item& item = items_[at.item];
    const std::int64_t left_um = at.room_um - at.count * item.size_um;
    const double value = at.value + item.value * static_cast<double>(at.count);
    const double most = value + most_in(at.item + 1, left_um);
    if (most <= least) {
      --at.count;
      continue;
    }
    takes.push_back({item.kind, static_cast<std::uint32_t>(at.count)});
    if (!catalogue_.is_additive() && !catalogue_.fits(takes, family.stock, work_)) {
      // Another order of these pieces might have fitted.
      unproved = std::max(unproved, most);
      step += 20;
      takes.pop_back();
      --at.count;
      continue;
    }
    if (value > least && std::ranges::none_of(barred, is_barred)) {
      best = takes;
      least = value + kTiny;
    }
    levels.push_back(at);
    const auto next = std::partition_point(items_.begin() + static_cast<std::ptrdiff_t>(at.item) + 1, items_.end(),
                                           [&](const Item& each) { return each.size_um > left_um; });
    at = {static_cast<std::size_t>(next - items_.begin()) - 1, 0, left_um, value};
  }
  return best;
}

Pricer::Result Pricer::price(std::span<const double> values, std::span<const double> prices, const Rest& rest,
                             std::span<const Pattern> barred) {
  items_.clear();
  for (std::uint32_t kind = 0; kind < values.size(); ++kind) {
    const std::int64_t size_um = catalogue_.kinds()[kind].least_um;
    const auto most = std::min(rest.wanted[kind], static_cast<std::uint64_t>(longest_um_ / size_um));
    if (most > 0 && values[kind] > 0) items_.push_back({kind, size_um, static_cast<std::int64_t>(most), values[kind]});
  }
  fill_table();
  Result result;
  for (std::size_t stock = 0; stock < prices.size(); ++stock) {
    const std::int64_t room_um = std::max<std::int64_t>(catalogue_.room_um(stock), 0);
    result.most.push_back(std::min(most_in(0, room_um), prices[stock] + kLeastGain));
  }
  std::size_t fruitless = 0;
  std::vector<Family> all = families(prices, rest);
  for (Family& family : all) {
    const double least = prices[family.stock] + kLeastGain;
    const bool has_enough = result.patterns.size() >= kMostPatterns || fruitless >= kMostFruitless ||
                            (!result.patterns.empty() && fruitless >= kMostPatterns);
    // A high aim prunes most. On an exact grid the first is always met.
    for (const double share : {1.0, 0.5, 0.0}) {
      if (has_enough || family.most <= least) break;
      std::vector<Take> takes =
          search(family, std::max(least, least + share * (family.most - least) - kTiny), kMostSteps, barred);
      fruitless += takes.empty() && share == 0 ? 1U : 0U;
      if (takes.empty()) continue;
      result.patterns.push_back({family.stock, std::move(takes)});
      break;
    }
  }
  // Only a search to its end proves that none is left. With one stock length, that may end the dives for a bar.
  const bool proves = result.patterns.empty() && prices.size() == 1 && rest.wanted == catalogue_.all().wanted;
  const std::int64_t last_work = work_.left - work_.left / kShareForProof;
  for (Family& family : all) {
    const double least = prices[family.stock] + kLeastGain;
    if (proves && family.most > least && work_.left > last_work && result.patterns.size() < kMostPatterns) {
      std::vector<Take> takes = search(family, least, static_cast<std::size_t>(work_.left - last_work) / 10, barred);
      if (!takes.empty()) result.patterns.push_back({family.stock, std::move(takes)});
    }
    result.most[family.stock] = std::max(result.most[family.stock], family.most);
  }
  return result;
}

}  // namespace steelpost::optimise::cutting
