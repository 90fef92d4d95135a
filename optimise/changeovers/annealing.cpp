#include "optimise/changeovers/annealing.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "optimise/random.hpp"

namespace steelpost::optimise::changeovers {
namespace {

constexpr double kFirstChanceOfLoss = 0.05;
constexpr std::size_t kTurnsInStep = 8;

// Each setup must be changed to once, unless some work changes it by itself.
int least_changes(const Problem& problem) {
  std::set<Setup> setups;
  for (const Work& work : problem.work) {
    if (work.first != work.last) return 0;
    setups.insert(work.first);
  }
  return static_cast<int>(setups.size()) - 1;
}

class Annealing {
 public:
  explicit Annealing(const Problem& problem)
      : problem_(problem), order_(problem.work.size()), turn_of_(order_.size()), ends_s_(order_.size()) {
    std::iota(order_.begin(), order_.end(), 0U);
    by_setup_ = order_;
    std::ranges::sort(by_setup_, {}, [&](std::uint32_t index) { return std::pair(problem.work[index].first, index); });
    for (std::size_t turn = 0; turn < order_.size(); ++turn) changes_ += link(turn, turn).count;
    time_from(0, order_.size());
  }

  Sequence run(std::uint64_t most_steps) {
    Sequence best = order_;
    const int least = least_changes(problem_);
    for (int fewest = changes_; fewest > least && steps_ < most_steps; ++steps_) {
      const double share_left = 1 - static_cast<double>(steps_) / static_cast<double>(most_steps);
      const bool may_lose = random_.between(0, 1) < kFirstChanceOfLoss * share_left * share_left;
      try_swap(choose_cuts(), may_lose ? 1 + static_cast<int>(random_.below(2)) : 0);
      if (changes_ >= fewest) continue;
      fewest = changes_;
      best = order_;
    }
    return best;
  }

 private:
  // Each lies before the turn of its number.
  using Cuts = std::array<std::size_t, 3>;

  [[nodiscard]] const Work& at(std::size_t turn) const { return problem_.work[order_[turn]]; }

  // From the work before one cut to the work after another.
  [[nodiscard]] Change link(std::size_t from, std::size_t to) const {
    if (to == order_.size()) return {};
    return change_between(problem_, from == 0 ? problem_.loaded : at(from - 1).last, at(to).first);
  }

  void time_from(std::size_t first, std::size_t end) {
    for (std::size_t turn = first; turn < end; ++turn) {
      ends_s_[turn] = (turn == 0 ? 0 : ends_s_[turn - 1]) + link(turn, turn).seconds + at(turn).seconds;
      turn_of_[order_[turn]] = turn;
    }
  }

  // Two cuts beside work of a like setup, and a third at the end of a short stretch or of a material's run.
  Cuts choose_cuts() {
    const std::size_t count = order_.size();
    const std::size_t place = random_.below(count);
    const std::size_t reach = std::min(count, std::size_t{2} << random_.below(7));
    const std::size_t like = (place + count - reach / 2 + random_.below(reach)) % count;
    const std::size_t one = turn_of_[by_setup_[place]] + random_.below(2);
    const std::size_t other = turn_of_[by_setup_[like]] + random_.below(2);
    const bool goes_on = random_.below(2) == 0;
    const bool takes_runs = random_.below(2) == 0;
    std::size_t third = one;
    for (std::size_t left = 1 + random_.below(3); left > 0 && third != (goes_on ? count : 0); ++steps_) {
      third = goes_on ? third + 1 : third - 1;
      if (!takes_runs || third == 0 || third == count || at(third - 1).last[0] != at(third).first[0]) --left;
    }
    Cuts cuts{one, other, third};
    std::ranges::sort(cuts);
    return cuts;
  }

  [[nodiscard]] bool can_wait(std::size_t first, std::size_t end, double delay_s) {
    if (delay_s <= 0) return true;
    std::size_t turn = first;
    while (turn < end && ends_s_[turn] + delay_s <= at(turn).due_s + kRoundingS) ++turn;
    steps_ += (turn - first) / kTurnsInStep;
    return turn == end;
  }

  void try_swap(const Cuts& cuts, int most_loss) {
    const auto [low, middle, high] = cuts;
    if (low == middle || middle == high) return;
    const std::array old{link(low, low), link(middle, middle), link(high, high)};
    const std::array fresh{link(low, middle), link(high, low), link(middle, high)};
    const int loss = fresh[0].count + fresh[1].count + fresh[2].count - old[0].count - old[1].count - old[2].count;
    if (loss > most_loss) return;
    const double start_s = low == 0 ? 0 : ends_s_[low - 1];
    const double second_delay_s = start_s + fresh[0].seconds - ends_s_[middle - 1] - old[1].seconds;
    const double first_delay_s = ends_s_[high - 1] + second_delay_s + fresh[1].seconds - start_s - old[0].seconds;
    const double rest_delay_s =
        ends_s_[middle - 1] + first_delay_s + fresh[2].seconds - ends_s_[high - 1] - old[2].seconds;
    if (!can_wait(low, middle, first_delay_s) || !can_wait(middle, high, second_delay_s) ||
        !can_wait(high, order_.size(), rest_delay_s))
      return;
    std::rotate(order_.data() + low, order_.data() + middle, order_.data() + high);
    time_from(low, high);
    steps_ += (high - low) / 2;
    changes_ += loss;
    if (std::abs(rest_delay_s) < 1e-6) return;
    for (std::size_t turn = high; turn < order_.size(); ++turn) ends_s_[turn] += rest_delay_s;
    steps_ += (order_.size() - high) / (2 * kTurnsInStep);
  }

  const Problem& problem_;
  Sequence order_;
  std::vector<std::size_t> turn_of_;
  std::vector<double> ends_s_;  // of each turn
  Sequence by_setup_;
  int changes_ = 0;
  std::uint64_t steps_ = 0;
  Random random_{1};
};

}  // namespace

Change change_between(const Problem& problem, const Setup& held, const Setup& needed) {
  const bool clears = problem.first_slot_clears_others && held[0] != needed[0];
  Change change;
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    const std::uint32_t there = clears && slot > 0 ? 0 : held[slot];
    if (needed[slot] == 0 || needed[slot] == there) continue;
    change.seconds += problem.change_s[slot];
    change.count += there != 0 ? 1 : 0;
  }
  return change;
}

Sequence anneal(const Problem& problem, std::uint64_t most_steps) { return Annealing(problem).run(most_steps); }

}  // namespace steelpost::optimise::changeovers
