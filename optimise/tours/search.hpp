#pragma once

#include <array>

#include "optimise/random.hpp"
#include "optimise/tours/network.hpp"

namespace steelpost::optimise::tours {

// Iterated 3-opt. It replaces two or three legs of the path with cheaper ones to near nodes for as long as it can.
// Then it kicks the path, mends it in the same way, and takes all that back if the path is much worse.
// What counts as much shrinks to nothing as the work runs out.
class Search {
 public:
  // `order` has all the nodes, and keeps the stages and rules.
  Search(const Network& network, std::vector<Node> order);

  // A step is one leg weighed, or a few nodes moved.
  std::vector<Node> run(std::size_t kicks, std::uint64_t most_steps);

 private:
  // The legs that leave the turns `cuts`, which rise, are replaced. That frees the two stretches between them.
  struct Move {
    std::array<std::size_t, 3> cuts{};
    bool swaps = false;
    bool reverses_first = false;
    bool reverses_second = false;
  };
  // A leg that is given up, as the turn that it leaves. The search comes to one of its ends, and goes on from the
  // other.
  struct Cut {
    std::size_t turn = 0;
    bool comes_to_head = false;  // its later node
  };
  struct Near {
    Node node = 0;
    double to = 0;
    double from = 0;
  };

  [[nodiscard]] Node reached(Cut cut) const { return order_[cut.turn + (cut.comes_to_head ? 1 : 0)]; }
  [[nodiscard]] Node loose(Cut cut) const { return order_[cut.turn + (cut.comes_to_head ? 0 : 1)]; }
  // Of a new leg from that cut's loose end.
  [[nodiscard]] double joining(Cut cut, Node node) const {
    return cut.comes_to_head ? network_.cost(loose(cut), node) : network_.cost(node, loose(cut));
  }
  [[nodiscard]] std::optional<Cut> cut_at(Node node, bool comes_to_head) const;
  static std::optional<Move> move_for(const std::array<Cut, 3>& chain);

  void descend();
  bool improve(Cut first);
  bool improve(Cut first, Cut second, double gain);
  void kick();
  // Only if it keeps the stages and rules, and lowers the cost by more than `least_gain`.
  bool try_move(const Move& move, double least_gain);
  [[nodiscard]] bool keeps_rules(const Move& move) const;
  [[nodiscard]] double gain_of(const Move& move) const;
  void apply(const Move& move);
  void take_back();
  void wake(Node node);

  const Network& network_;
  std::vector<Node> order_;
  std::vector<std::uint32_t> turn_of_;
  std::vector<double> legs_;  // the cost from each turn to the next
  std::vector<Near> near_;    // each node's neighbours, from `first_near_`
  std::vector<std::size_t> first_near_;
  std::vector<Node> awake_;
  std::vector<std::uint8_t> is_awake_;
  std::vector<Move> since_kick_;
  double gained_ = 0;  // since the kick
  std::uint64_t steps_ = 0;
  std::uint64_t most_steps_ = 0;
  Random random_{1};
};

}  // namespace steelpost::optimise::tours
