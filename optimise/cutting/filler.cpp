#include "optimise/cutting/filler.hpp"

#include <algorithm>
#include <tuple>

namespace steelpost::optimise::cutting {

Filler::Filler(const Catalogue& catalogue, Work& work) : catalogue_(catalogue), work_(work) {
  const std::vector<Stock>& stocks = catalogue.stocks();
  for (std::size_t stock = 0; stock < stocks.size(); ++stock)
    (stocks[stock].supply == kUnlimited ? unlimited_ : limited_).push_back(stock);
  std::ranges::sort(limited_, std::greater{}, [&](std::size_t stock) {
    const auto room_um = static_cast<double>(std::max<std::int64_t>(stocks[stock].room_um, 1));
    return std::tuple(static_cast<double>(stocks[stock].cost) / room_um, room_um, stock);
  });
}

std::size_t Filler::first_within(std::size_t from, std::int64_t size_um) const {
  const auto begin = open_.begin() + static_cast<std::ptrdiff_t>(from);
  return static_cast<std::size_t>(
      std::partition_point(begin, open_.end(), [&](const Open& open) { return open.size_um > size_um; }) -
      open_.begin());
}

std::vector<Filler::Open>::iterator Filler::find(std::uint32_t kind) {
  return std::ranges::lower_bound(open_, kind, {}, &Open::kind);
}

// A depth-first search among the fills that begin with the piece at `first`. It leaves the fullest in `fill_`.
void Filler::fill(std::size_t stock, std::size_t first, std::size_t tries) {
  const std::int64_t room_um = catalogue_.room_um(stock);
  std::int64_t free_um = room_um;
  fill_.stock = stock;
  fill_.filled_um = 0;
  takes_.clear();
  places_.clear();
  if (first == open_.size() || open_[first].size_um > room_um) return;
  std::size_t next = first;
  for (std::size_t step = 0; step < tries || fill_.filled_um == 0 || next < open_.size(); ++step) {
    work_.spend(35);
    if (next < open_.size()) {
      const Open& open = open_[next];
      const auto count = std::min(open.left, static_cast<std::uint64_t>(free_um / open.size_um));
      takes_.push_back({open.kind, static_cast<std::uint32_t>(count)});
      places_.push_back(next);
      free_um -= open.size_um * takes_.back().count;
    } else {
      const std::size_t place = places_.back();
      free_um += open_[place].size_um;
      if (--takes_.back().count == 0) {
        takes_.pop_back();
        places_.pop_back();
        if (takes_.empty()) return;
        // A shorter piece in its place is better only where it leaves room for another, unless its ends were at fault.
        next = first_within(place + 1, free_um - (catalogue_.is_additive() ? open_.back().size_um : 0));
        if (step >= tries && fill_.filled_um > 0) return;
        continue;
      }
    }
    next = open_.size();
    if (!catalogue_.is_additive() && !catalogue_.fits(takes_, stock, work_)) continue;
    next = first_within(places_.back() + 1, free_um);
    if (room_um - free_um <= fill_.filled_um) continue;
    fill_.filled_um = room_um - free_um;
    fill_.takes = takes_;
    if (free_um == 0) return;
  }
}

Pattern Filler::best_bar(std::span<const std::uint64_t> supply, const Style& style) {
  constexpr std::size_t kOnHandTried = 3;
  constexpr double kNoise = 0.1;
  double best_price = std::numeric_limits<double>::infinity();
  const auto consider = [&](std::size_t stock, std::size_t first) {
    fill(stock, first, style.tries);
    if (fill_.filled_um == 0) return false;
    double price = static_cast<double>(catalogue_.stocks()[stock].cost) / static_cast<double>(fill_.filled_um);
    if (style.noise != nullptr) price *= style.noise->between(1, 1 + kNoise);
    if (price < best_price) std::swap(best_, fill_);
    best_price = std::min(best_price, price);
    return true;
  };
  for (std::size_t place = on_hand_.size(), tried = 0; place-- > 0 && tried < kOnHandTried;) {
    const std::size_t stock = on_hand_[place];
    std::size_t first = first_within(0, supply[stock] == 0 ? 0 : catalogue_.room_um(stock));
    while (first < open_.size() && !consider(stock, first)) ++first;
    if (first < open_.size()) {
      ++tried;
    } else if (style.most_open == 0 || supply[stock] == 0) {
      on_hand_.erase(on_hand_.begin() + static_cast<std::ptrdiff_t>(place));
    }
  }
  const bool strays = style.noise != nullptr && style.noise->below(2) == 0;
  const std::size_t first = strays ? style.noise->below((open_.size() + 1) / 2) : 0;
  for (const std::size_t stock : unlimited_) consider(stock, first);
  return {best_.stock, best_.takes};
}

Patterns Filler::pack(std::span<const Demand> demands, std::vector<std::uint64_t>& supply, const Style& style) {
  Patterns patterns;
  on_hand_ = limited_;
  open_.clear();
  while (!demands.empty() || !open_.empty()) {
    for (; !demands.empty() && (style.most_open == 0 || open_.size() < style.most_open); demands = demands.subspan(1)) {
      const auto [kind, count] = demands.front();
      open_.insert(find(kind), {kind, catalogue_.kinds()[kind].least_um, count});
    }
    Pattern& pattern = patterns.emplace_back(best_bar(supply, style));
    pattern.repeat = supply[pattern.stock];
    for (const Take take : pattern.takes) pattern.repeat = std::min(pattern.repeat, find(take.kind)->left / take.count);
    pattern.stock = catalogue_.cheapest_stock(pattern, supply, work_);
    if (supply[pattern.stock] != kUnlimited) supply[pattern.stock] -= pattern.repeat;
    for (const Take take : pattern.takes) {
      const auto open = find(take.kind);
      open->left -= take.count * pattern.repeat;
      if (open->left == 0) open_.erase(open);
    }
    work_.spend(200 + open_.size());
  }
  return patterns;
}

Patterns Filler::pack(Rest rest, const Style& style) {
  std::vector<Demand> demands;
  for (std::uint32_t kind = 0; kind < rest.wanted.size(); ++kind) {
    if (rest.wanted[kind] > 0) demands.push_back({kind, rest.wanted[kind]});
  }
  return pack(demands, rest.supply, style);
}

}  // namespace steelpost::optimise::cutting
