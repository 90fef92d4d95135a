#include "optimise/tours/search.hpp"

#include <limits>
#include <numeric>

namespace steelpost::optimise::tours {
namespace {

constexpr double kLeastGain = 1e-7;
constexpr double kAnyGain = -std::numeric_limits<double>::infinity();
constexpr std::size_t kNodesMovedInStep = 8;
constexpr std::size_t kLongestKickWalk = 20;
constexpr double kFirstLossInLegs = 3;

}  // namespace

Search::Search(const Network& network, std::vector<Node> order)
    : network_(network), order_(std::move(order)), turn_of_(order_.size()), is_awake_(order_.size()) {
  legs_.reserve(order_.size());
  for (Node turn = 0; turn < order_.size(); ++turn) {
    turn_of_[order_[turn]] = turn;
    if (turn > 0) legs_.push_back(network.cost(order_[turn - 1], order_[turn]));
  }
  first_near_.reserve(order_.size() + 1);
  near_.reserve(8 * order_.size());
  for (Node node = 0; node < order_.size(); ++node) {
    first_near_.push_back(near_.size());
    for (const Node other : network.neighbours(node))
      near_.push_back({other, network.cost(node, other), network.cost(other, node)});
  }
  first_near_.push_back(near_.size());
}

std::vector<Node> Search::run(std::size_t kicks, std::uint64_t most_steps) {
  most_steps_ = most_steps;
  for (const Node node : order_) wake(node);
  descend();
  const std::vector<Node> unkicked = order_;
  const double mean_leg = std::accumulate(legs_.begin(), legs_.end(), 0.0) / static_cast<double>(legs_.size());
  double all_gained = 0;
  for (std::size_t left = kicks; left > 0 && steps_ < most_steps_; --left) {
    since_kick_.clear();
    gained_ = 0;
    kick();
    descend();
    const double share_left = std::min(static_cast<double>(left) / static_cast<double>(kicks),
                                       1 - static_cast<double>(steps_) / static_cast<double>(most_steps_));
    if (-gained_ > kLeastGain + random_.between(0, kFirstLossInLegs * mean_leg * std::max(0.0, share_left))) {
      take_back();
    } else {
      all_gained += gained_;
    }
  }
  return all_gained > 0 ? order_ : unkicked;
}

void Search::wake(Node node) {
  if (std::exchange(is_awake_[node], 1) == 0) awake_.push_back(node);
}

void Search::descend() {
  for (std::size_t next = 0; next < awake_.size() && steps_ < most_steps_; ++next) {
    const Node node = awake_[next];
    is_awake_[node] = 0;
    for (const bool comes_to_head : {false, true}) {
      if (const std::optional<Cut> cut = cut_at(node, comes_to_head); cut && improve(*cut)) break;
    }
  }
  awake_.clear();
}

std::optional<Search::Cut> Search::cut_at(Node node, bool comes_to_head) const {
  if (node == (comes_to_head ? 0 : network_.last())) return std::nullopt;
  return Cut{turn_of_[node] - (comes_to_head ? 1U : 0U), comes_to_head};
}

// Lin and Kernighan's rule: the legs given up must so far cost more than those taken.
bool Search::improve(Cut first) {
  const Node from = loose(first);
  for (std::size_t index = first_near_[from]; index < first_near_[from + 1]; ++index) {
    const Near& near = near_[index];
    if (std::min(near.to, near.from) >= legs_[first.turn]) break;
    const double gain = legs_[first.turn] - (first.comes_to_head ? near.to : near.from);
    for (const bool comes_to_head : {false, true}) {
      const std::optional<Cut> second = cut_at(near.node, comes_to_head);
      if (second && second->turn != first.turn && improve(first, *second, gain + legs_[second->turn])) return true;
    }
  }
  return false;
}

bool Search::improve(Cut first, Cut second, double gain) {
  ++steps_;
  if (first.comes_to_head != second.comes_to_head && gain - joining(second, reached(first)) > kLeastGain) {
    const auto [low, high] = std::minmax(first.turn, second.turn);
    if (try_move({.cuts = {low, high, high}, .reverses_first = true}, kLeastGain)) return true;
  }
  const Node from = loose(second);
  for (std::size_t index = first_near_[from]; index < first_near_[from + 1]; ++index) {
    const Near& near = near_[index];
    if (std::min(near.to, near.from) >= gain) break;
    for (const bool comes_to_head : {false, true}) {
      const std::optional<Cut> third = cut_at(near.node, comes_to_head);
      if (!third || third->turn == first.turn || third->turn == second.turn) continue;
      ++steps_;
      const double open = gain - (second.comes_to_head ? near.to : near.from) + legs_[third->turn];
      if (open - joining(*third, reached(first)) <= kLeastGain) continue;
      if (const std::optional<Move> move = move_for({first, second, *third}); move && try_move(*move, kLeastGain))
        return true;
    }
  }
  return false;
}

// The cuts leave six ends, here 0 to 5 along the path: the first stretch is 1 to 2, and the second 3 to 4.
std::optional<Search::Move> Search::move_for(const std::array<Cut, 3>& chain) {
  Move move;
  std::array<std::size_t, 3> ranks{};
  for (std::size_t index = 0; index < 3; ++index) {
    for (const Cut& other : chain) ranks[index] += other.turn < chain[index].turn ? 1U : 0U;
    move.cuts[ranks[index]] = chain[index].turn;
  }
  std::array<std::size_t, 6> joined{};
  for (std::size_t index = 0; index < 3; ++index) {
    const std::size_t next = (index + 1) % 3;
    const std::size_t from = 2 * ranks[index] + (chain[index].comes_to_head ? 0 : 1);
    const std::size_t to = 2 * ranks[next] + (chain[next].comes_to_head ? 1 : 0);
    joined[from] = to;
    joined[to] = from;
  }
  const std::size_t one = joined[0];
  if (one == 5) return std::nullopt;
  const std::size_t other = joined[one % 2 == 1 ? one + 1 : one - 1];
  // A stretch would close on itself.
  if (other == 5) return std::nullopt;
  move.swaps = one > 2;
  move.reverses_first = std::min(one, other) == 2;
  move.reverses_second = std::max(one, other) == 4;
  return move;
}

// Two stretches change places. Their ends are a short walk apart, so that mending them takes little.
void Search::kick() {
  constexpr int kTries = 10;
  for (int tries = 0; tries < kTries; ++tries) {
    Move move{.swaps = true};
    Node node = order_[random_.below(legs_.size())];
    for (std::size_t& cut : move.cuts) {
      for (std::size_t walk = 1 + random_.below(kLongestKickWalk); walk > 0; --walk, ++steps_)
        node = near_[first_near_[node] + random_.below(first_near_[node + 1] - first_near_[node])].node;
      cut = std::min<std::size_t>(turn_of_[node], legs_.size() - 1);
    }
    std::ranges::sort(move.cuts);
    if (move.cuts[0] < move.cuts[1] && move.cuts[1] < move.cuts[2] && try_move(move, kAnyGain)) return;
  }
}

bool Search::try_move(const Move& move, double least_gain) {
  const auto [low, middle, high] = move.cuts;
  if (network_.stage(order_[low + 1]) != network_.stage(order_[high])) return false;
  if (network_.has_rules() || !network_.is_symmetric()) steps_ += high - low;
  if (network_.has_rules() && !keeps_rules(move)) return false;
  const double gain = gain_of(move);
  if (gain <= least_gain) return false;
  for (const std::size_t cut : move.cuts) {
    wake(order_[cut]);
    wake(order_[cut + 1]);
  }
  apply(move);
  since_kick_.push_back(move);
  gained_ += gain;
  return true;
}

bool Search::keeps_rules(const Move& move) const {
  const auto [low, middle, high] = move.cuts;
  for (std::size_t turn = low + 1; turn <= high; ++turn) {
    for (const Node node : network_.earlier(order_[turn])) {
      const std::size_t earlier = turn_of_[node];
      if (earlier <= low) continue;
      if (turn <= middle ? move.reverses_first : earlier > middle ? move.reverses_second : move.swaps) return false;
    }
  }
  return true;
}

double Search::gain_of(const Move& move) const {
  const auto [low, middle, high] = move.cuts;
  double gain = legs_[low] + legs_[high] + (middle < high ? legs_[middle] : 0);
  Node at = order_[low];
  for (const bool is_first : {!move.swaps, move.swaps}) {
    const std::size_t begin = (is_first ? low : middle) + 1;
    const std::size_t end = is_first ? middle : high;
    if (begin > end) continue;
    const bool reverses = is_first ? move.reverses_first : move.reverses_second;
    gain -= network_.cost(at, order_[reverses ? end : begin]);
    at = order_[reverses ? begin : end];
    if (!reverses || network_.is_symmetric()) continue;
    for (std::size_t turn = begin; turn < end; ++turn)
      gain += legs_[turn] - network_.cost(order_[turn + 1], order_[turn]);
  }
  return gain - network_.cost(at, order_[high + 1]);
}

void Search::apply(const Move& move) {
  const auto [low, middle, high] = move.cuts;
  // Of the turns after `from` up to `to`.
  const auto reverse = [&](std::size_t from, std::size_t to) {
    if (from == to) return;
    std::reverse(order_.data() + from + 1, order_.data() + to + 1);
    std::reverse(legs_.data() + from + 1, legs_.data() + to);
  };
  if (move.reverses_first != move.swaps) reverse(low, middle);
  if (move.reverses_second != move.swaps) reverse(middle, high);
  if (move.swaps) reverse(low, high);
  for (std::size_t turn = low + 1; turn <= high; ++turn) turn_of_[order_[turn]] = static_cast<std::uint32_t>(turn);
  const auto weigh = [&](std::size_t turn) { legs_[turn] = network_.cost(order_[turn], order_[turn + 1]); };
  for (const std::size_t turn : {low, move.swaps ? low + high - middle : middle, high}) weigh(turn);
  if (!network_.is_symmetric() && (move.reverses_first || move.reverses_second)) {
    for (std::size_t turn = low + 1; turn < high; ++turn) weigh(turn);
  }
  steps_ += (high - low) / kNodesMovedInStep;
}

void Search::take_back() {
  for (; !since_kick_.empty(); since_kick_.pop_back()) {
    Move move = since_kick_.back();
    if (move.swaps) {
      move.cuts[1] = move.cuts[0] + move.cuts[2] - move.cuts[1];
      std::swap(move.reverses_first, move.reverses_second);
    }
    apply(move);
  }
}

}  // namespace steelpost::optimise::tours
