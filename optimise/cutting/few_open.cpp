#include "optimise/cutting/few_open.hpp"

#include <algorithm>

#include "optimise/even_mix.hpp"

namespace steelpost::optimise::cutting {
namespace {

using Queue = std::vector<Demand>;

constexpr std::size_t kMostQueues = 60;
constexpr std::size_t kMostMoved = 3;
// A plan that is this far above the bound gets a second try even in an order that has no work to spare.
constexpr double kPoorPlan = 1.04;

Queue queue_by(const Catalogue& catalogue, const auto& key_of) {
  Queue queue;
  for (std::uint32_t kind = 0; kind < catalogue.kinds().size(); ++kind)
    queue.push_back({kind, catalogue.all().wanted[kind]});
  std::ranges::sort(queue, {}, [&](const Demand& each) { return std::pair(key_of(each.kind), each.kind); });
  return queue;
}

// Pieces that suit each other then come in together.
Queue as_begun_in(const Plan& plan, const Catalogue& catalogue) {
  std::vector<std::size_t> turns;
  std::size_t begun = 0;
  for (const Bar& bar : plan.bars) {
    for (const Run& run : bar.runs) {
      turns.resize(std::max(turns.size(), run.piece + 1));
      if (turns[run.piece] == 0) turns[run.piece] = ++begun;
    }
  }
  return queue_by(catalogue, [&](std::uint32_t kind) { return turns[catalogue.kinds()[kind].pieces.front()]; });
}

}  // namespace

Patterns pack_with_few_open(const Catalogue& catalogue, const Filler::Style& style, const Plan& unlimited, Work& work) {
  Filler filler(catalogue, work);
  Queue best_queue;
  Patterns best;
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  const auto weigh = [&](Queue queue) {
    std::vector<std::uint64_t> supply = catalogue.all().supply;
    Patterns plan = filler.pack(queue, supply, style);
    if (catalogue.cost_of(plan) >= least) return;
    least = catalogue.cost_of(plan);
    best = std::move(plan);
    best_queue = std::move(queue);
  };
  const auto goes_on = [&] { return least > unlimited.bound && !work.is_spent(); };
  weigh(queue_by(catalogue, [&](std::uint32_t kind) { return catalogue.kinds()[kind].pieces.front(); }));
  // Lists are often sorted by length, and then only like pieces are open together.
  if (goes_on() || static_cast<double>(least) > kPoorPlan * static_cast<double>(unlimited.bound))
    weigh(queue_by(catalogue, even_mix_key));
  if (goes_on() && !unlimited.bars.empty()) weigh(as_begun_in(unlimited, catalogue));
  Random random(1);
  for (std::size_t round = 0; round < kMostQueues && goes_on(); ++round) {
    Queue queue = best_queue;
    for (std::size_t left = 1 + random.below(kMostMoved); left > 0; --left) {
      const std::size_t one = random.below(queue.size());
      std::swap(queue[one], queue[random.below(queue.size())]);
    }
    weigh(std::move(queue));
  }
  return best;
}

}  // namespace steelpost::optimise::cutting
