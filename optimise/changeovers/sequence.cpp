#include "optimise/changeovers/sequence.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <span>

#include "optimise/changeovers/annealing.hpp"
#include "optimise/every_order.hpp"

namespace steelpost::optimise::changeovers {
namespace {

// Work of one setup and date loses nothing by staying together.
using Batch = Sequence;

std::vector<Batch> batches_by_dates(const Problem& problem) {
  std::map<std::tuple<double, Setup, Setup>, Batch> sorted;
  for (std::uint32_t index = 0; index < problem.work.size(); ++index) {
    const Work& work = problem.work[index];
    sorted[{work.due_s, work.first, work.last}].push_back(index);
  }
  std::vector<Batch> batches;
  batches.reserve(sorted.size());
  for (auto& [key, batch] : sorted) batches.push_back(std::move(batch));
  const auto work_of = [&](const Batch& batch) -> const Work& { return problem.work[batch.front()]; };
  std::uint32_t material = problem.loaded[0];
  for (auto date = batches.begin(); date != batches.end();) {
    const auto is_later = [&](const Batch& batch) { return work_of(batch).due_s != work_of(*date).due_s; };
    const auto next = std::find_if(date, batches.end(), is_later);
    std::stable_partition(date, next, [&](const Batch& batch) { return work_of(batch).first[0] == material; });
    material = work_of(*(next - 1)).last[0];
    date = next;
  }
  return batches;
}

Sequence in_turn(std::size_t count) {
  Sequence sequence(count);
  std::iota(sequence.begin(), sequence.end(), 0U);
  return sequence;
}

Sequence spelt_out(const std::vector<Batch>& batches, const Sequence& order) {
  Sequence sequence;
  for (const std::uint32_t batch : order) sequence.insert(sequence.end(), batches[batch].begin(), batches[batch].end());
  return sequence;
}

// Calls `see` with each work and the time at which it ends, and gives the changes.
int follow(const Problem& problem, const Sequence& sequence, const auto& see) {
  Setup held = problem.loaded;
  int changes = 0;
  double clock_s = 0;
  for (const std::uint32_t index : sequence) {
    const Work& work = problem.work[index];
    const Change change = change_between(problem, held, work.first);
    const bool clears = problem.first_slot_clears_others && held[0] != work.first[0];
    for (std::size_t slot = 0; slot < kSlots; ++slot) {
      if (clears || work.last[slot] != 0) held[slot] = work.last[slot];
    }
    changes += change.count;
    see(work, clock_s += change.seconds + work.seconds);
  }
  return changes;
}

// The search weighs a change by two neighbours alone, so a straight bar is given a mandrel: one that its material
// needs for that date, or else for any.
void fill_open_slots(std::span<Work> batches) {
  std::map<std::uint32_t, Setup> of_material;
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t index = batches.size(); index-- > 0;) {
      Work& batch = batches[index];
      Setup& known = of_material[batch.first[0]];
      for (std::size_t slot = 1; slot < kSlots; ++slot) {
        if (batch.first[slot] == 0 && batch.last[slot] == 0) batch.first[slot] = batch.last[slot] = known[slot];
        if (batch.first[slot] != 0) known[slot] = batch.first[slot];
      }
    }
  }
}

// Each batch as one work, which is due when its date may end at the latest.
Problem of_batches(const Problem& problem, const std::vector<Batch>& batches,
                   const std::map<double, double>& latest_s) {
  Problem merged{{}, problem.loaded, problem.change_s, problem.first_slot_clears_others};
  for (const Batch& batch : batches) {
    Work& work = merged.work.emplace_back(problem.work[batch.front()]);
    const double between_s = change_between(problem, work.last, work.first).seconds;
    for (const std::uint32_t index : std::span(batch).subspan(1))
      work.seconds += between_s + problem.work[index].seconds;
    work.due_s = latest_s.at(work.due_s);
  }
  fill_open_slots(merged.work);
  return merged;
}

Sequence best_of_all_orders(const Problem& problem) {
  Sequence best = in_turn(problem.work.size());
  int fewest = follow(problem, best, [](const Work&, double) {});
  std::vector<Change> sums(best.size() + 1);
  try_every_order(best.size(), [&](const Sequence& order, std::size_t turn) {
    const Work& work = problem.work[order[turn]];
    const Change change =
        change_between(problem, turn == 0 ? problem.loaded : problem.work[order[turn - 1]].last, work.first);
    const Change& sum =
        sums[turn + 1] = {sums[turn].count + change.count, sums[turn].seconds + change.seconds + work.seconds};
    if (sum.count >= fewest || sum.seconds > work.due_s + kRoundingS) return false;
    if (turn + 1 == order.size()) std::tie(fewest, best) = std::tie(sum.count, order);
    return true;
  });
  return best;
}

Sequence search(const Problem& problem, Effort effort) {
  const std::uint64_t count = problem.work.size();
  if (count <= (effort == Effort::quick ? 4U : effort == Effort::normal ? 8U : 10U)) return best_of_all_orders(problem);
  const std::uint64_t normal = std::min<std::uint64_t>(1000 * count * count, 3'000'000);
  return anneal(problem, effort == Effort::quick ? normal / 10 : effort == Effort::normal ? normal : 20 * normal);
}

}  // namespace

Sequence by_dates(const Problem& problem) {
  const std::vector<Batch> batches = batches_by_dates(problem);
  return spelt_out(batches, in_turn(batches.size()));
}

Sequence fewest_changes(const Problem& problem, Effort effort) {
  Sequence plain = in_turn(problem.work.size());
  if (effort == Effort::none || plain.size() < 2) return plain;
  const std::vector<Batch> batches = batches_by_dates(problem);
  Sequence best = spelt_out(batches, in_turn(batches.size()));
  std::map<double, double> latest_s;
  int fewest = follow(problem, best,
                      [&](const Work& work, double end_s) { latest_s[work.due_s] = std::max(work.due_s, end_s); });
  Sequence searched = spelt_out(batches, search(of_batches(problem, batches, latest_s), effort));
  for (Sequence* other : {&searched, &plain}) {
    bool is_late = false;
    const int changes = follow(problem, *other, [&](const Work& work, double end_s) {
      is_late = is_late || (end_s > work.due_s && end_s > latest_s[work.due_s] + 10 * kRoundingS);
    });
    if (is_late || changes >= fewest) continue;
    fewest = changes;
    best = std::move(*other);
  }
  return best;
}

}  // namespace steelpost::optimise::changeovers
