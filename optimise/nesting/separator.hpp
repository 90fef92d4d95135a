#pragma once

#include "optimise/nesting/field.hpp"
#include "optimise/random.hpp"

namespace steelpost::optimise::nesting {

// Guided local search, after Umetani et al. (2009) and Gardeyn's sparrow. Each item that overlaps moves to where its
// weighted overlap is least, and the weight of a pair grows for as long as it overlaps.
class Separator {
 public:
  Separator(Field& field, Random& random) : field_(field), random_(random) {}

  // Leaves the layout with the least overlap that it met, and returns that: 0 for none. It gives up after `patience`
  // rounds without progress, or when the field's work reaches `work_limit`. Each item's pose must fit the room.
  double separate(Layout& layout, int patience, std::uint64_t work_limit);

 private:
  struct Spot {
    Item item;
    double cost = kEndless;
  };

  void measure(std::size_t index);
  double measure_all();
  [[nodiscard]] double penalty(std::size_t index, std::size_t other, double depth) const;
  bool search_line(std::size_t index, Item through, bool along_x, Spot& best);
  void descend(std::size_t index, Spot& spot, bool along_x);
  Spot jump(std::size_t index, double most_cost);
  void move(std::size_t index);
  double run_round();

  Field& field_;
  Random& random_;
  Layout layout_;
  std::vector<double> bulks_;
  // For each pair of items.
  std::vector<double> penalties_;
  std::vector<double> weights_;
  std::vector<std::size_t> order_;
};

}  // namespace steelpost::optimise::nesting
