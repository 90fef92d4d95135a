#include "optimise/tours/tour.hpp"

#include <numeric>

#include "optimise/every_order.hpp"
#include "optimise/tours/search.hpp"

namespace steelpost::optimise::tours {
namespace {

// Finding neighbours takes the square of this. Longer problems are solved a run at a time.
constexpr std::size_t kMostStopsInRun = 4096;
constexpr std::uint64_t kStepsForKick = 2000;
constexpr double kLeastSaving = 1e-6;

// A few stops need hardly any.
std::size_t kicks_for(std::size_t stops, Effort effort) {
  if (effort == Effort::quick) return 0;
  return effort == Effort::normal ? std::min(stops * stops / 40, 20 * stops) : 100 * stops;
}

double cost_of(const Network& network, const std::vector<Node>& order) {
  double cost = 0;
  for (std::size_t turn = 1; turn < order.size(); ++turn) cost += network.cost(order[turn - 1], order[turn]);
  return cost;
}

std::vector<Node> best_of_all_orders(const Network& network, std::vector<Node> best) {
  double least = cost_of(network, best);
  std::vector<double> costs(network.last());
  try_every_order(network.last() - 1, [&](const std::vector<Node>& stops, std::size_t turn) {
    const Node node = stops[turn] + 1;
    const double cost = costs[turn + 1] = costs[turn] + network.cost(turn == 0 ? 0 : stops[turn - 1] + 1, node);
    const auto is_done = [&](Node earlier) { return std::count(stops.data(), &stops[turn], earlier - 1) > 0; };
    if (cost >= least || network.stage(node) != network.stage(static_cast<Node>(turn + 1)) ||
        !std::ranges::all_of(network.earlier(node), is_done))
      return false;
    if (turn + 1 == stops.size() && cost + network.cost(node, network.last()) < least - kLeastSaving) {
      least = cost + network.cost(node, network.last());
      std::ranges::transform(stops, best.begin() + 1, [](Node stop) { return stop + 1; });
    }
    return true;
  });
  return best;
}

std::vector<Node> best_order(const Network& network, Effort effort) {
  std::vector<Node> plain(network.last() + 1);
  std::iota(plain.begin(), plain.end(), 0U);
  if (plain.size() - 2 <= (effort == Effort::thorough ? 9U : 6U)) return best_of_all_orders(network, std::move(plain));
  const double plain_cost = cost_of(network, plain);
  std::vector<Node> order = network.nearest_neighbour_order();
  if (plain_cost <= cost_of(network, order)) order = plain;
  const std::size_t kicks = kicks_for(plain.size() - 2, effort);
  order = Search(network, std::move(order)).run(kicks, kStepsForKick * (kicks + plain.size()));
  return cost_of(network, order) < plain_cost - kLeastSaving ? order : plain;
}

// One stop between two runs stays in its place, so that each knows both of its ends.
Tour by_runs(const Problem& problem, const std::function<std::vector<Node>(const Network&)>& solve) {
  Tour tour(problem.stops.size());
  std::iota(tour.begin(), tour.end(), 0U);
  for (std::size_t first = 0; first + 1 < tour.size(); first += kMostStopsInRun + 1) {
    const std::size_t count = std::min(kMostStopsInRun, tour.size() - first);
    const std::vector<Node> order = solve(Network(problem, first, count));
    for (std::size_t turn = 0; turn < count; ++turn)
      tour[first + turn] = static_cast<std::uint32_t>(first) + order[turn + 1] - 1;
  }
  return tour;
}

}  // namespace

Tour shortest_tour(const Problem& problem, Effort effort) {
  const bool has_choice = std::ranges::adjacent_find(problem.stops, {}, &Stop::stage) != problem.stops.end();
  if (has_choice && effort != Effort::none)
    return by_runs(problem, [&](const Network& network) { return best_order(network, effort); });
  Tour plain(problem.stops.size());
  std::iota(plain.begin(), plain.end(), 0U);
  return plain;
}

Tour nearest_neighbour_tour(const Problem& problem) { return by_runs(problem, &Network::nearest_neighbour_order); }

}  // namespace steelpost::optimise::tours
