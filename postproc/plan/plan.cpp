#include "postproc/plan/plan.hpp"

#include <map>

namespace steelpost::postproc {
namespace {

// A job stays small enough to load at once, and to show as one entry of a queue.
constexpr std::size_t kMostItemsInJob = 1000;
constexpr std::size_t kMostOperationsInJob = 200'000;
constexpr std::size_t kNumberDigits = 4;
constexpr std::string_view kExtension = ".job";

using Group = std::vector<std::size_t>;

// Elements in the order in which each first appears, and so the materials within each.
std::vector<Group> groups_of(const drivers::Driver& machine, const Plant& plant, const Order& order,
                             const std::vector<Assignment>& assignments, bool optimise) {
  std::map<GroupKey, std::size_t> place_of_element;
  std::map<GroupKey, std::pair<std::size_t, std::size_t>> place_of_group;
  std::vector<std::vector<Group>> elements;
  for (std::size_t item = 0; item < assignments.size(); ++item) {
    if (assignments[item].machine != &machine) continue;
    const GroupKey key = group_key(plant, order.items[item], *assignments[item].recipe);
    const auto [entry, is_new] = place_of_group.try_emplace(key);
    if (is_new) {
      const std::size_t element = place_of_element.try_emplace({key.order, key.element}, elements.size()).first->second;
      elements.resize(std::max(elements.size(), element + 1));
      entry->second = {element, elements[element].size()};
      elements[element].emplace_back();
    }
    elements[entry->second.first][entry->second.second].push_back(item);
  }

  const auto material_of = [&](const Group& group) { return assignments[group.front()].recipe->material; };
  std::vector<Group> groups;
  for (std::vector<Group>& element : elements) {
    // An element begins with the material that is still in the machine.
    if (optimise && !groups.empty())
      std::ranges::stable_partition(element,
                                    [&](auto& group) { return material_of(group) == material_of(groups.back()); });
    std::ranges::move(element, std::back_inserter(groups));
  }
  return groups;
}

std::string job_file_name(const std::string& machine, std::size_t number) {
  std::string digits = std::to_string(number);
  digits.insert(0, kNumberDigits - std::min(kNumberDigits, digits.size()), '0');
  return machine + "-" + digits + std::string(kExtension);
}

}  // namespace

std::vector<JobPlan> group_into_jobs(const Plant& plant, const Order& order, const std::vector<Assignment>& assignments,
                                     bool optimise) {
  std::vector<JobPlan> jobs;
  for (const Machine& entry : plant.machines) {
    const drivers::Driver* machine = entry.driver.get();
    std::size_t number = 0;
    for (Group& group : groups_of(*machine, plant, order, assignments, optimise)) {
      if (optimise)
        std::ranges::stable_sort(group, {}, [&](std::size_t item) { return assignments[item].recipe->rank; });
      std::size_t operations = kMostOperationsInJob;
      for (const std::size_t item : group) {
        if (operations >= kMostOperationsInJob || jobs.back().items.size() == kMostItemsInJob) {
          jobs.push_back({job_file_name(machine->name, ++number), machine, {}});
          operations = 0;
        }
        jobs.back().items.push_back(item);
        operations += assignments[item].recipe->operations.size();
      }
    }
  }
  return jobs;
}

std::vector<drivers::StockUse> write_job(const JobPlan& plan, const Order& order,
                                         const std::vector<Assignment>& assignments, drivers::JobWriter& job) {
  std::vector<drivers::Lot> lots;
  lots.reserve(plan.items.size());
  for (const std::size_t index : plan.items) {
    const Item& item = order.items[index];
    // Without its folder, so that a job does not depend on where its order lay.
    const std::string_view file = std::string_view(item.source).substr(item.source.rfind('/') + 1);
    lots.push_back({{item.id, file, item.line, item.order, item.element, item.grade},
                    &item.workpiece,
                    assignments[index].recipe.get(),
                    static_cast<std::uint32_t>(item.count)});
  }
  return plan.machine->write(lots, job);
}

double production_seconds(std::size_t item, const Order& order, const std::vector<Assignment>& assignments) {
  const drivers::Driver* machine = assignments[item].machine;
  drivers::JobWriter job(machine->describe());
  write_job({"", machine, {item}}, order, assignments, job);
  job.finish();
  return static_cast<double>(job.planned_ticks()) * machine->tick_us / 1e6;
}

bool is_job_file_name(std::string_view name) {
  if (!name.ends_with(kExtension)) return false;
  name.remove_suffix(kExtension.size());
  const std::size_t dash = name.find_last_not_of("0123456789");
  return dash != std::string_view::npos && name[dash] == '-' && name.size() - dash > kNumberDigits;
}

}  // namespace steelpost::postproc
