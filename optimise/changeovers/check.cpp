#include <algorithm>
#include <map>

#include "optimise/changeovers/sequence.hpp"

namespace steelpost::optimise::changeovers {

std::optional<Outcome> outcome_of(const Problem& problem, const Sequence& sequence) {
  if (sequence.size() != problem.work.size()) return std::nullopt;
  Outcome outcome{.ends_s = std::vector<double>(sequence.size(), -1)};
  Setup held = problem.loaded;
  double clock_s = 0;
  for (const std::uint32_t index : sequence) {
    if (index >= sequence.size() || outcome.ends_s[index] >= 0) return std::nullopt;
    const Work& work = problem.work[index];
    if (problem.first_slot_clears_others && work.first[0] != held[0]) held = {held[0]};
    for (std::size_t slot = 0; slot < kSlots; ++slot) {
      if (work.first[slot] != 0 && work.first[slot] != held[slot]) {
        clock_s += problem.change_s[slot];
        if (held[slot] != 0) ++outcome.changes;
      }
      if (work.last[slot] != 0) held[slot] = work.last[slot];
    }
    outcome.ends_s[index] = clock_s += work.seconds;
  }
  return outcome;
}

bool keeps_dates(const Problem& problem, const Outcome& outcome, const Outcome& reference) {
  // Sums in another order round in another way.
  constexpr double kSlackS = 0.01;
  std::map<double, double> latest_s;
  for (std::size_t index = 0; index < problem.work.size(); ++index) {
    double& latest = latest_s[problem.work[index].due_s];
    latest = std::max({latest, problem.work[index].due_s, reference.ends_s[index]});
  }
  for (std::size_t index = 0; index < problem.work.size(); ++index) {
    if (outcome.ends_s[index] > latest_s[problem.work[index].due_s] + kSlackS) return false;
  }
  return true;
}

}  // namespace steelpost::optimise::changeovers
