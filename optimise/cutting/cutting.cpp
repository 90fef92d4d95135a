#include "optimise/cutting/cutting.hpp"

#include <algorithm>
#include <array>

#include "optimise/cutting/dive.hpp"
#include "optimise/cutting/few_open.hpp"
#include "optimise/cutting/sequence.hpp"

namespace steelpost::optimise::cutting {
namespace {

// Steps at the effort `normal`. An order with more pieces than `kFullOrder` gets no more in all than one of that size.
constexpr double kStepsForEachKind = 1e6;
constexpr double kFullOrder = 300;
// Except that a day's order is worth the full work on each kind, which beyond this size fades with the square.
constexpr double kDaysOrder = 2000;
// With one stock length, the search goes on only while a whole bar may be saved. That is rare, and worth more work.
constexpr double kStepsToSaveBar = 4e9;
constexpr double kFullOrderToSaveBar = 1000;
// With less, the relaxation would not be solved.
constexpr double kLeastStepsForEachKind = 2e5;
constexpr std::size_t kMostKindsInRelaxation = 1000;

Work work_for(const Problem& problem, const Catalogue& catalogue, const Allowance& allowance) {
  const auto pieces = static_cast<double>(problem.pieces.size());
  const double in_order = std::max(pieces, static_cast<double>(allowance.pieces_in_order));
  const double of_full = std::max(kFullOrder / in_order, kDaysOrder * kDaysOrder / (in_order * in_order));
  double steps = kStepsForEachKind * static_cast<double>(catalogue.kinds().size()) * std::min(1.0, of_full);
  if (problem.stocks.size() == 1 && catalogue.is_additive()) {
    const double share = std::min(1.0, kFullOrderToSaveBar / in_order);
    steps = std::max(steps, kStepsToSaveBar * pieces / in_order * share * share);
  }
  return {
      static_cast<std::int64_t>(steps * std::array{0.0, 0.05, 1.0, 15.0}[static_cast<std::size_t>(allowance.effort)])};
}

bool affords_relaxation(const Catalogue& catalogue, const Work& work) {
  const auto kinds = static_cast<double>(catalogue.kinds().size());
  return catalogue.kinds().size() <= kMostKindsInRelaxation &&
         static_cast<double>(work.left) >= kLeastStepsForEachKind * kinds * std::max(1.0, kinds / 40);
}

bool is_solvable(const Catalogue& catalogue) {
  Work uncounted;
  Pattern alone{0, {{}}, kUnlimited};
  for (std::uint32_t kind = 0; kind < catalogue.kinds().size(); ++kind) {
    alone.takes.front() = {kind, 1};
    if (catalogue.cheapest_stock(alone, catalogue.all().supply, uncounted) == catalogue.stocks().size()) return false;
  }
  return !catalogue.kinds().empty();
}

// As if the pieces could be poured into the cheapest stock.
std::int64_t bound_by_length(const Catalogue& catalogue) {
  double left_um = 0;
  for (std::size_t kind = 0; kind < catalogue.kinds().size(); ++kind)
    left_um +=
        static_cast<double>(catalogue.kinds()[kind].least_um) * static_cast<double>(catalogue.all().wanted[kind]);
  std::vector<std::pair<double, double>> offers;
  for (std::size_t index = 0; index < catalogue.stocks().size(); ++index) {
    const Stock& stock = catalogue.stocks()[index];
    const auto room_um = static_cast<double>(catalogue.room_um(index));
    if (room_um > 0)
      offers.emplace_back(static_cast<double>(stock.cost) / room_um, room_um * static_cast<double>(stock.supply));
  }
  std::ranges::sort(offers);
  double cost = 0;
  for (const auto& [price, length_um] : offers) {
    cost += price * std::min(left_um, length_um);
    left_um -= std::min(left_um, length_um);
  }
  return catalogue.rounded_up(cost);
}

std::size_t tries_for(const Catalogue& catalogue, const Work& work) {
  const std::int64_t share = work.left / std::ssize(catalogue.kinds()) / std::ssize(catalogue.stocks());
  return static_cast<std::size_t>(std::clamp<std::int64_t>(share / 300, 6, 100));
}

Best first_plan(const Catalogue& catalogue, Work& work) {
  Best best{Filler(catalogue, work).pack(catalogue.all(), {tries_for(catalogue, work)})};
  best.cost = catalogue.cost_of(best.plan);
  best.bound = bound_by_length(catalogue);
  return best;
}

Best searched(const Catalogue& catalogue, Work& work) {
  Best best = first_plan(catalogue, work);
  Random random(1);
  const auto repack_for = [&](std::int64_t steps) {
    Work part{std::min(steps, work.left)};
    work.left -= part.left;
    repack(catalogue, best.plan, best.bound, random, part);
    work.left += part.left;
    best.cost = catalogue.cost_of(best.plan);
  };
  const bool dives = affords_relaxation(catalogue, work);
  const std::int64_t quick_steps = std::min(work.left / 8, 100'000 * std::ssize(best.plan));
  repack_for(dives ? quick_steps : work.left);
  if (!dives || best.cost == best.bound) return best;
  work.left -= quick_steps;
  dive(catalogue, best, random, work);
  work.left = quick_steps;
  repack_for(quick_steps);
  return best;
}

// Stock on hand is cut first, and then the pieces come roughly as they are listed.
void order_as_listed(const Catalogue& catalogue, Patterns& patterns) {
  std::ranges::stable_sort(patterns, {}, [&](const Pattern& pattern) {
    std::size_t first = std::numeric_limits<std::size_t>::max();
    for (const Take take : pattern.takes) first = std::min(first, catalogue.kinds()[take.kind].pieces.front());
    return std::pair(catalogue.stocks()[pattern.stock].supply == kUnlimited, first);
  });
}

}  // namespace

Plan plan_cuts(const Problem& problem, const Allowance& allowance) {
  const Catalogue catalogue(problem, true);
  if (!is_solvable(catalogue)) return {};
  Work work = work_for(problem, catalogue, allowance);
  const bool is_limited = problem.most_open > 0 && catalogue.kinds().size() > problem.most_open;
  const Work whole = work;
  Plan unlimited;
  if (!is_limited || affords_relaxation(catalogue, work)) {
    Best best = searched(catalogue, work);
    order_as_listed(catalogue, best.plan);
    const bool is_within = !is_limited || order_by_open_kinds(catalogue, best.plan) <= problem.most_open;
    unlimited = {dealt_out(problem, catalogue, best.plan), best.cost, best.bound};
    if (is_within) return unlimited;
  }
  const Catalogue listed(problem, false);
  work = whole;
  unlimited.bound = std::max(unlimited.bound, bound_by_length(listed));
  const Patterns plan = pack_with_few_open(listed, {tries_for(listed, work), problem.most_open}, unlimited, work);
  return {dealt_out(problem, listed, plan), listed.cost_of(plan), unlimited.bound};
}

std::int64_t lower_bound(const Problem& problem, const Allowance& allowance) {
  const Catalogue catalogue(problem, true);
  if (!is_solvable(catalogue)) return 0;
  Work work = work_for(problem, catalogue, allowance);
  if (!affords_relaxation(catalogue, work)) return bound_by_length(catalogue);
  Best best = first_plan(catalogue, work);
  if (best.cost > best.bound) prove(catalogue, best, work);
  return best.bound;
}

}  // namespace steelpost::optimise::cutting
