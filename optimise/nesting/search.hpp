#pragma once

#include "optimise/nesting/separator.hpp"

// Improves a layout in which nothing overlaps, and leaves it so. Each function stops when the field's work reaches
// `work_limit`.
namespace steelpost::optimise::nesting {

// The pieces that have no place yet.
struct Demand {
  std::vector<std::size_t> order;   // the parts, the hardest to place first
  std::vector<std::uint64_t> left;  // for each part
  std::size_t most_places = 0;      // on one sheet

  [[nodiscard]] bool is_met() const {
    return std::ranges::all_of(order, [&](std::size_t part) { return left[part] == 0; });
  }
};

// A layout, and what it leaves for later ones.
struct Filling {
  Layout layout;
  Demand demand;

  [[nodiscard]] bool has_place() const { return layout.items.size() < demand.most_places; }
};

// Adds pieces, each at the free place nearest to x = 0, and moves none.
void drop_in(Filling& filling, Field& field, std::uint64_t work_limit);
// Adds pieces by pushing the others aside.
void squeeze_in(Filling& filling, Field& field, Random& random, std::uint64_t work_limit);
// Takes less and less of the room's length.
void shorten(Layout& layout, Field& field, Random& random, std::uint64_t work_limit);

}  // namespace steelpost::optimise::nesting
