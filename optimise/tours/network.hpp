#pragma once

#include <algorithm>
#include <span>

#include "optimise/tours/tour.hpp"

namespace steelpost::optimise::tours {

using Node = std::uint32_t;

// A run of a problem's stops as the nodes 1 to `last() - 1`. Node 0 is where they start from, and `last()` their end.
class Network {
 public:
  // The stops beside the run, where it has any, stay where they are and are its two ends.
  Network(const Problem& problem, std::size_t first, std::size_t count);

  [[nodiscard]] Node last() const { return static_cast<Node>(nodes_.size() - 1); }
  [[nodiscard]] std::uint32_t stage(Node node) const { return nodes_[node].stage; }
  [[nodiscard]] double cost(Node from, Node to) const {
    return table_.empty() ? work_out(from, to) : table_[from * nodes_.size() + to];
  }
  // Whether a stretch costs the same backwards.
  [[nodiscard]] bool is_symmetric() const { return is_symmetric_; }
  [[nodiscard]] bool has_rules() const { return !earlier_.empty(); }
  // The nodes that rules put before it.
  [[nodiscard]] std::span<const Node> earlier(Node node) const {
    return has_rules() ? std::span<const Node>(earlier_[node]) : std::span<const Node>();
  }
  // A few nodes to try beside it, the nearest first.
  [[nodiscard]] std::vector<Node> neighbours(Node node) const;
  // All the nodes, from 0 to `last()`.
  [[nodiscard]] std::vector<Node> nearest_neighbour_order() const;

 private:
  [[nodiscard]] double work_out(Node from, Node to) const;

  const Problem& problem_;
  std::vector<Stop> nodes_;
  std::vector<std::vector<Node>> earlier_;
  std::vector<double> table_;
  bool has_start_;
  bool has_end_;
  bool start_has_tool_;
  bool end_has_tool_;
  bool is_symmetric_ = true;
};

}  // namespace steelpost::optimise::tours
