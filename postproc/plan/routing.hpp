#pragma once

#include "postproc/plan/plant.hpp"

namespace steelpost::drivers {
struct Yard;
}  // namespace steelpost::drivers

namespace steelpost::postproc {

struct Stage {
  const drivers::Driver* machine = nullptr;
  std::unique_ptr<drivers::Recipe> recipe;
};

// An item's first machine, and those that go on with it. All are empty for an item that is not made.
struct Assignment : Stage {
  std::vector<Stage> later;

  [[nodiscard]] std::size_t stage_count() const { return machine == nullptr ? 0 : 1 + later.size(); }
  [[nodiscard]] const Stage& stage(std::size_t index) const { return index == 0 ? *this : later[index - 1]; }
};

// One for each item. Of the machines that can make it, and that its order allows, it gets one with the fewest warnings;
// among those, work is shared by its estimated time. Where none can make it, their reasons are findings.
// An item that one of its later machines cannot finish is not begun.
std::vector<Assignment> assign_machines(const Plant& plant, Order& order);
// Here an item that is longer than every machine's own lengths of stock gets bars of the yard, which are kept for it.
std::vector<Assignment> assign_machines(const Plant& plant, Order& order, drivers::Yard& yard);

// A fault of the order itself is the same for every machine and every wire, and is said once.
void add_new(const Remarks& from, Remarks& to);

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
