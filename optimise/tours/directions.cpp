#include "optimise/tours/directions.hpp"

#include <array>

namespace steelpost::optimise::tours {

std::vector<bool> best_reversals(const Problem& problem) {
  // Rounding must not turn a stop round.
  constexpr double kLeastSaving = 1e-9;
  // Of the best ways that leave the last stop forwards, and backwards.
  std::array<double, 2> costs{};
  std::array<std::optional<Place>, 2> ends{problem.start, problem.start};
  const auto best_way = [&](std::optional<Place> to) {
    const auto by = [&](std::optional<Place> from) { return from && to ? problem.travel(*from, *to) : 0; };
    const double forwards = costs[0] + by(ends[0]);
    const double backwards = costs[1] + by(ends[1]);
    return backwards < forwards - kLeastSaving ? std::pair(backwards, true) : std::pair(forwards, false);
  };
  std::vector<std::array<bool, 2>> comes_from_reversed;
  comes_from_reversed.reserve(problem.stops.size());
  for (const Stop& stop : problem.stops) {
    const std::array ways{best_way(stop.in), best_way(stop.out)};
    comes_from_reversed.push_back({ways[0].second, ways[1].second});
    costs = {ways[0].first, ways[1].first};
    ends = {stop.out, stop.in};
  }
  std::vector<bool> reversals(problem.stops.size());
  bool is_reversed = best_way(problem.end).second;
  for (std::size_t stop = reversals.size(); stop-- > 0;) {
    reversals[stop] = is_reversed;
    is_reversed = comes_from_reversed[stop][is_reversed ? 1 : 0];
  }
  return reversals;
}

}  // namespace steelpost::optimise::tours
