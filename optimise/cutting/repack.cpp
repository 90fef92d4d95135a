#include <algorithm>

#include "optimise/cutting/filler.hpp"

namespace steelpost::optimise::cutting {
namespace {

double spare_um(const Catalogue& catalogue, const Pattern& pattern) {
  return static_cast<double>(catalogue.room_um(pattern.stock) - catalogue.least_um(pattern.takes));
}

// The more the spare steel lies in few bars, the sooner one of them is saved, and the longer a remnant is.
double gathered(const Catalogue& catalogue, std::span<const Pattern> patterns) {
  double sum = 0;
  for (const Pattern& each : patterns)
    sum += spare_um(catalogue, each) * spare_um(catalogue, each) * static_cast<double>(each.repeat);
  return sum;
}

// Places in the plan, falling, and more often those with much to spare.
std::vector<std::size_t> choose(const Catalogue& catalogue, const Patterns& plan, Random& random) {
  std::vector<std::size_t> chosen;
  for (std::size_t left = 2 + random.below(5), draws = 8; left-- > 0; draws = (draws + 1) / 2) {
    std::size_t best = random.below(plan.size());
    for (std::size_t draw = 1; draw < draws; ++draw) {
      const std::size_t other = random.below(plan.size());
      if (spare_um(catalogue, plan[other]) > spare_um(catalogue, plan[best])) best = other;
    }
    if (static_cast<std::uint64_t>(std::ranges::count(chosen, best)) < plan[best].repeat) chosen.push_back(best);
  }
  std::ranges::sort(chosen, std::greater{});
  return chosen;
}

std::vector<Demand> demands_of(const Patterns& bars) {
  std::vector<Demand> demands;
  for (const Pattern& bar : bars) {
    for (const Take take : bar.takes) {
      auto at = std::ranges::lower_bound(demands, take.kind, {}, &Demand::kind);
      if (at == demands.end() || at->kind != take.kind) at = demands.insert(at, {take.kind, 0});
      at->count += take.count;
    }
  }
  return demands;
}

}  // namespace

void repack(const Catalogue& catalogue, Patterns& plan, std::int64_t bound, Random& random, Work& work) {
  Filler filler(catalogue, work);
  Rest rest = catalogue.all();
  for (const Pattern& pattern : plan) rest.cut(pattern);
  std::int64_t cost = catalogue.cost_of(plan);
  // A small plan has soon been tried in every way.
  const std::size_t patience = 40 * plan.size();
  for (std::size_t in_vain = 0; cost > bound && !work.is_spent() && in_vain < patience; ++in_vain) {
    const std::vector<std::size_t> chosen = choose(catalogue, plan, random);
    std::vector<std::uint64_t> supply = rest.supply;
    Patterns before;
    for (const std::size_t place : chosen) {
      before.push_back({plan[place].stock, plan[place].takes});
      if (supply[plan[place].stock] != kUnlimited) ++supply[plan[place].stock];
    }
    work.spend(1000 + supply.size());
    Patterns after = filler.pack(demands_of(before), supply, {.tries = 20, .noise = &random});
    const std::int64_t gain = catalogue.cost_of(before) - catalogue.cost_of(after);
    // Equal bars are cut together and share their blocks, so they are parted only for a gain.
    const bool parts_equals = std::ranges::any_of(chosen, [&](std::size_t place) { return plan[place].repeat > 2; });
    if (gain < 0 || (gain == 0 && (parts_equals || gathered(catalogue, after) < gathered(catalogue, before)))) continue;
    for (const std::size_t place : chosen) {
      if (--plan[place].repeat > 0) continue;
      std::swap(plan[place], plan.back());
      plan.pop_back();
    }
    std::ranges::move(after, std::back_inserter(plan));
    rest.supply = std::move(supply);
    cost -= gain;
    if (gain > 0) in_vain = 0;
  }
  merge_equal(plan);
}

}  // namespace steelpost::optimise::cutting
