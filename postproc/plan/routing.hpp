#pragma once

#include "postproc/plan/plant.hpp"

namespace steelpost::postproc {

// Both are null for an item that is not made.
struct Assignment {
  const drivers::Driver* machine = nullptr;
  std::unique_ptr<drivers::Recipe> recipe;
};

// One for each item. Of the machines that can make it, and that its order allows, it gets one with the fewest warnings;
// among those, work is shared by its estimated time. Where none can make it, their reasons are findings.
std::vector<Assignment> assign_machines(const Plant& plant, Order& order);

// What the items of one job have in common.
struct GroupKey {
  std::string_view order;    // empty unless the plant groups by element
  std::string_view element;  // the same
  std::string_view material;
  std::string_view material_detail;

  friend auto operator<=>(const GroupKey&, const GroupKey&) = default;
};

// It refers to the texts of `item` and `recipe`.
GroupKey group_key(const Plant& plant, const Item& item, const drivers::Recipe& recipe);

}  // namespace steelpost::postproc
