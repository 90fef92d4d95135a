#include "optimise/tours/network.hpp"

#include <array>
#include <limits>
#include <numeric>

namespace steelpost::optimise::tours {
namespace {

constexpr std::size_t kMostTabledNodes = 200;

// The `kCount` nearest of the nodes that it is shown.
template <std::size_t kCount>
class Nearest {
 public:
  void see(double distance, Node node) {
    if (size_ == kCount && distance >= best_.back().first) return;
    std::size_t at = size_ < kCount ? size_++ : kCount - 1;
    for (; at > 0 && best_[at - 1].first > distance; --at) best_[at] = best_[at - 1];
    best_[at] = {distance, node};
  }
  void add_to(std::vector<std::pair<double, Node>>& list) const {
    for (std::size_t index = 0; index < size_; ++index) list.push_back(best_[index]);
  }

 private:
  std::array<std::pair<double, Node>, kCount> best_;
  std::size_t size_ = 0;
};

}  // namespace

Network::Network(const Problem& problem, std::size_t first, std::size_t count)
    : problem_(problem),
      has_start_(first > 0 || problem.start),
      has_end_(first + count < problem.stops.size() || problem.end),
      start_has_tool_(first > 0),
      end_has_tool_(first + count < problem.stops.size()) {
  nodes_.reserve(count + 2);
  nodes_.push_back(start_has_tool_ ? problem.stops[first - 1] : Stop{problem.start.value_or(Place{})});
  for (const Stop& stop : std::span(problem.stops).subspan(first, count)) {
    nodes_.push_back(stop);
    is_symmetric_ = is_symmetric_ && stop.in == stop.out;
  }
  nodes_.push_back(end_has_tool_ ? problem.stops[first + count] : Stop{problem.end.value_or(Place{})});
  nodes_.front() = {nodes_.front().out, nodes_.front().out, nodes_.front().tool, nodes_[1].stage};
  nodes_.back() = {nodes_.back().in, nodes_.back().in, nodes_.back().tool, nodes_[count].stage};

  for (const Rule rule : problem.rules) {
    if (rule.before < first || rule.after >= first + count) continue;
    earlier_.resize(nodes_.size());
    earlier_[rule.after - first + 1].push_back(static_cast<Node>(rule.before - first + 1));
  }
  if (nodes_.size() > kMostTabledNodes) return;
  const std::size_t size = nodes_.size();
  table_.resize(size * size);
  for (Node from = 0; from < size; ++from) {
    for (Node to = 0; to < size; ++to)
      table_[from * size + to] = is_symmetric_ && to < from ? table_[to * size + from] : work_out(from, to);
  }
}

double Network::work_out(Node from, Node to) const {
  const bool at_start = from == 0 || to == 0;
  const bool at_end = from == last() || to == last();
  if ((at_start && !has_start_) || (at_end && !has_end_)) return 0;
  const double travel = problem_.travel(nodes_[from].out, nodes_[to].in);
  if (nodes_[from].tool == nodes_[to].tool || (at_start && !start_has_tool_) || (at_end && !end_has_tool_))
    return travel;
  return problem_.changes_on_the_way ? std::max(travel, problem_.tool_change) : travel + problem_.tool_change;
}

// Holes come in clusters, and the nearest few never lead out of one. So each quadrant gives some too.
std::vector<Node> Network::neighbours(Node node) const {
  const Stop& own = nodes_[node];
  Nearest<5> nearest;
  std::array<Nearest<2>, 4> quadrants;
  Nearest<3> of_other_tools;
  std::vector<std::pair<double, Node>> found;
  found.reserve(18);
  for (Node other = 0; other <= last(); ++other) {
    const Stop& stop = nodes_[other];
    if (other == node) continue;
    if ((other == 0 && !has_start_) || (other == last() && !has_end_)) {
      found.emplace_back(0, other);
      continue;
    }
    const double x = stop.in.x - own.out.x;
    const double y = stop.in.y - own.out.y;
    const double squared = x * x + y * y;
    if (stop.tool != own.tool || stop.stage != own.stage) {
      of_other_tools.see(squared, other);
      continue;
    }
    nearest.see(squared, other);
    quadrants[(x + y > 0 ? 2U : 0U) + (x > y ? 1U : 0U)].see(squared, other);
  }
  nearest.add_to(found);
  of_other_tools.add_to(found);
  for (const Nearest<2>& quadrant : quadrants) quadrant.add_to(found);
  for (auto& [key, other] : found)
    key = std::min(cost(node, other), is_symmetric_ ? cost(node, other) : cost(other, node));
  std::ranges::sort(found);
  std::vector<Node> list;
  list.reserve(found.size());
  for (const auto& [key, other] : found) {
    if (list.empty() || list.back() != other) list.push_back(other);
  }
  return list;
}

std::vector<Node> Network::nearest_neighbour_order() const {
  std::vector<Node> order(nodes_.size());
  std::iota(order.begin(), order.end(), 0U);
  std::vector<bool> is_done(nodes_.size());
  for (std::size_t turn = 1; turn < last(); ++turn) {
    std::size_t best = turn;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t at = turn; at < last() && stage(order[at]) == stage(order[turn]); ++at) {
      const double leg = cost(order[turn - 1], order[at]);
      if (leg >= least || !std::ranges::all_of(earlier(order[at]), [&](Node node) { return is_done[node]; })) continue;
      least = leg;
      best = at;
    }
    std::swap(order[turn], order[best]);
    is_done[order[turn]] = true;
  }
  return order;
}

}  // namespace steelpost::optimise::tours
