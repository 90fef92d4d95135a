#include <algorithm>

#include "optimise/tours/tour.hpp"

namespace steelpost::optimise::tours {

std::optional<double> checked_cost(const Problem& problem, const Tour& tour) {
  const std::size_t count = problem.stops.size();
  if (tour.size() != count) return std::nullopt;
  std::vector<std::size_t> turn_of(count, count);
  std::optional<Place> at = problem.start;
  const Stop* last = nullptr;
  double cost = 0;
  for (std::size_t turn = 0; turn < count; ++turn) {
    if (tour[turn] >= count || turn_of[tour[turn]] != count) return std::nullopt;
    turn_of[tour[turn]] = turn;
    const Stop& stop = problem.stops[tour[turn]];
    if (last != nullptr && stop.stage < last->stage) return std::nullopt;
    const double travel = at ? problem.travel(*at, stop.in) : 0;
    const double change = last != nullptr && last->tool != stop.tool ? problem.tool_change : 0;
    cost += problem.changes_on_the_way ? std::max(travel, change) : travel + change;
    at = stop.out;
    last = &stop;
  }
  const auto is_broken = [&](Rule rule) { return turn_of[rule.before] > turn_of[rule.after]; };
  if (std::ranges::any_of(problem.rules, is_broken)) return std::nullopt;
  return at && problem.end ? cost + problem.travel(*at, *problem.end) : cost;
}

}  // namespace steelpost::optimise::tours
