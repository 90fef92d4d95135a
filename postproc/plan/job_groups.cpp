#include "postproc/plan/job_groups.hpp"

#include <map>

namespace steelpost::postproc {

std::vector<Group> groups_of(const Group& items, std::size_t stage, const Plant& plant, const Order& order,
                             const std::vector<Assignment>& assignments, bool optimise) {
  std::map<GroupKey, std::size_t> place_of_element;
  std::map<GroupKey, std::pair<std::size_t, std::size_t>> place_of_group;
  std::vector<std::vector<Group>> elements;
  for (const std::size_t item : items) {
    const GroupKey key = group_key(plant, order.items[item], *assignments[item].stage(stage).recipe);
    const auto [entry, is_new] = place_of_group.try_emplace(key);
    if (is_new) {
      const std::size_t element = place_of_element.try_emplace({key.order, key.element}, elements.size()).first->second;
      elements.resize(std::max(elements.size(), element + 1));
      std::vector<Group>& known = elements[element];
      const auto shares_stock = [&](const Group& group) {
        return assignments[item].stage(stage).recipe->takes_stock_of(*assignments[group.front()].stage(stage).recipe);
      };
      entry->second = {element, static_cast<std::size_t>(std::ranges::find_if(known, shares_stock) - known.begin())};
      if (entry->second.second == known.size()) known.emplace_back();
    }
    elements[entry->second.first][entry->second.second].push_back(item);
  }

  const auto recipe_of = [&](std::size_t item) -> const drivers::Recipe& {
    return *assignments[item].stage(stage).recipe;
  };
  const auto is_like = [&](const Group& a, const Group& b) {
    return recipe_of(a.front()).material == recipe_of(b.front()).material;
  };
  std::vector<Group> groups;
  for (auto element = elements.begin(); element != elements.end(); ++element) {
    // It begins with the material that is still in the machine, and ends with one that the next element needs.
    auto rest = element->begin();
    if (optimise && !groups.empty())
      rest = std::stable_partition(rest, element->end(), [&](auto& group) { return is_like(group, groups.back()); });
    if (optimise && element + 1 != elements.end()) {
      std::stable_partition(rest, element->end(), [&](const Group& group) {
        return std::ranges::none_of(element[1], [&](const Group& next) { return is_like(group, next); });
      });
    }
    std::ranges::move(*element, std::back_inserter(groups));
  }
  for (Group& group : groups) {
    if (optimise && order.items[group.front()].kind != ItemKind::mesh)
      std::ranges::stable_sort(group, {}, [&](std::size_t item) { return recipe_of(item).rank; });
  }
  return groups;
}

}  // namespace steelpost::postproc
