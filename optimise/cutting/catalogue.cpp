#include "optimise/cutting/catalogue.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "optimise/cutting/mitres.hpp"

namespace steelpost::optimise::cutting {

std::uint64_t Rest::allows(const Pattern& pattern) const {
  std::uint64_t times = supply[pattern.stock];
  for (const Take take : pattern.takes) times = std::min(times, wanted[take.kind] / take.count);
  return times;
}

void Rest::cut(const Pattern& pattern) {
  if (supply[pattern.stock] != kUnlimited) supply[pattern.stock] -= pattern.repeat;
  for (const Take take : pattern.takes) wanted[take.kind] -= take.count * pattern.repeat;
}

Catalogue::Catalogue(const Problem& problem, bool merges) : problem_(problem), by_cost_(problem.stocks.size()) {
  const std::vector<Piece>& pieces = problem.pieces;
  const auto is_plain = [](const End& end) { return end.shares && end.lean_y_um == 0 && end.lean_z_um == 0; };
  std::vector<std::pair<std::int64_t, std::size_t>> sized;
  for (std::size_t index = 0; index < pieces.size(); ++index) {
    if (pieces[index].count == 0) continue;
    std::int64_t size_um = std::numeric_limits<std::int64_t>::max();
    for (const Way& way : pieces[index].ways) {
      size_um = std::min(size_um, least_taken_um(way));
      is_additive_ = is_additive_ && is_plain(way.start) && is_plain(way.finish) && pieces[index].ways.size() == 1;
      if (!way.start.shares) front_gap_um_ = std::max(front_gap_um_, way.start.gap_um);
    }
    sized.emplace_back(size_um, index);
  }
  std::ranges::sort(sized, [&](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first > b.first;
    return std::tie(pieces[a.second].ways, a.second) < std::tie(pieces[b.second].ways, b.second);
  });
  for (const auto& [size_um, index] : sized) {
    const Piece& piece = pieces[index];
    if (!merges || kinds_.empty() || !std::ranges::equal(kinds_.back().ways, piece.ways)) {
      Kind& kind = kinds_.emplace_back(Kind{size_um, size_um, piece.ways});
      for (const Way& way : piece.ways) kind.most_um = std::max(kind.most_um, most_taken_um(way));
      all_.wanted.push_back(0);
    }
    kinds_.back().pieces.push_back(index);
    all_.wanted.back() += piece.count;
  }
  for (const Stock& stock : stocks()) all_.supply.push_back(stock.supply);
  std::iota(by_cost_.begin(), by_cost_.end(), 0U);
  std::ranges::sort(by_cost_, {}, [&](std::size_t stock) { return std::pair(stocks()[stock].cost, stock); });
  find_sums_of_costs();
}

// Beyond the table, every multiple of the step is taken for a sum.
void Catalogue::find_sums_of_costs() {
  constexpr std::size_t kSums = 256;
  for (const Stock& stock : stocks()) cost_step_ = std::gcd(cost_step_, stock.cost);
  cost_step_ = std::max<std::int64_t>(cost_step_, 1);
  is_sum_.resize(kSums);
  is_sum_[0] = true;
  for (const Stock& stock : stocks()) {
    const auto steps = static_cast<std::size_t>(stock.cost / cost_step_);
    for (std::size_t sum = steps; sum < kSums; ++sum) is_sum_[sum] = is_sum_[sum] || is_sum_[sum - steps];
  }
}

std::int64_t Catalogue::least_um(std::span<const Take> takes) const {
  std::int64_t sum_um = 0;
  for (const Take take : takes) sum_um += kinds_[take.kind].least_um * take.count;
  return sum_um;
}

bool Catalogue::fits(std::span<const Take> takes, std::size_t stock, Work& work) const {
  if (least_um(takes) > room_um(stock)) return false;
  if (is_additive_) return true;
  std::int64_t most_um = 0;
  for (const Take take : takes) most_um += kinds_[take.kind].most_um * take.count;
  const std::int64_t room = stocks()[stock].room_um;
  return most_um <= room || arrange(kinds_, takes, room, work).length_um <= room;
}

std::vector<Run> Catalogue::arranged(std::span<const Take> takes) const {
  Work uncounted;
  return arrange(kinds_, takes, 0, uncounted).runs;
}

std::size_t Catalogue::cheapest_stock(const Pattern& pattern, std::span<const std::uint64_t> supply, Work& work) const {
  const std::int64_t size_um = least_um(pattern.takes);
  work.spend(2 * by_cost_.size());
  for (const std::size_t stock : by_cost_) {
    if (supply[stock] >= pattern.repeat && size_um <= room_um(stock) && fits(pattern.takes, stock, work)) return stock;
  }
  return by_cost_.size();
}

std::int64_t Catalogue::cost_of(std::span<const Pattern> patterns) const {
  std::int64_t cost = 0;
  for (const Pattern& each : patterns) cost += stocks()[each.stock].cost * static_cast<std::int64_t>(each.repeat);
  return cost;
}

std::int64_t Catalogue::rounded_up(double cost) const {
  // What rounding may have added must not cost a whole step.
  const double exact_steps = std::max(cost, 0.0) / static_cast<double>(cost_step_);
  auto steps = static_cast<std::size_t>(std::max(0.0, std::ceil(exact_steps * (1 - 1e-11) - 1e-6)));
  while (steps < is_sum_.size() && !is_sum_[steps]) ++steps;
  return static_cast<std::int64_t>(steps) * cost_step_;
}

void merge_equal(Patterns& patterns) {
  std::ranges::sort(patterns, {}, [](const Pattern& each) { return std::tie(each.takes, each.stock); });
  Patterns merged;
  for (Pattern& pattern : patterns) {
    if (!merged.empty() && merged.back().stock == pattern.stock && merged.back().takes == pattern.takes) {
      merged.back().repeat += pattern.repeat;
    } else {
      merged.push_back(std::move(pattern));
    }
  }
  patterns = std::move(merged);
}

}  // namespace steelpost::optimise::cutting
