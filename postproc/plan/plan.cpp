#include "postproc/plan/plan.hpp"

#include <map>

namespace steelpost::postproc {
namespace {

// A job stays small enough to load at once, and to show as one entry of a queue.
constexpr std::size_t kMostItemsInJob = 1000;
constexpr std::size_t kMostOperationsInJob = 200'000;
constexpr std::size_t kNumberDigits = 4;
constexpr std::string_view kExtension = ".job";

Assignment assign(const Plant& plant, std::size_t index, Order& order) {
  const Item& item = order.items[index];
  std::vector<Remarks> refusals;
  for (const auto& machine : plant) {
    if (!machine->takes(item.workpiece)) continue;
    Remarks remarks;
    if (auto recipe = machine->prepare(item.workpiece, remarks)) {
      order.attach(index, remarks);
      return {machine.get(), std::move(recipe)};
    }
    refusals.push_back(std::move(remarks));
  }
  if (refusals.empty()) {
    refusals.emplace_back().error("NoMachine", 0,
                                  {"has no machine of its kind in this plant. Add one to the plant file."});
  }
  for (const Remarks& remarks : refusals) order.attach(index, remarks);
  return {};
}

std::string job_file_name(const std::string& machine, std::size_t number) {
  std::string digits = std::to_string(number);
  digits.insert(0, kNumberDigits - std::min(kNumberDigits, digits.size()), '0');
  return machine + "-" + digits + std::string(kExtension);
}

}  // namespace

std::vector<Assignment> assign_machines(const Plant& plant, Order& order) {
  std::vector<Assignment> assignments(order.items.size());
  for (std::size_t index = 0; index < assignments.size(); ++index) {
    if (order.items[index].is_to_be_made()) assignments[index] = assign(plant, index, order);
  }
  return assignments;
}

std::vector<JobPlan> group_into_jobs(const Plant& plant, const std::vector<Assignment>& assignments, bool optimise) {
  std::vector<JobPlan> jobs;
  for (const auto& machine : plant) {
    std::map<std::pair<std::string_view, std::string_view>, std::size_t> group_of_material;
    std::vector<std::vector<std::size_t>> groups;  // in the order in which each material first appears
    for (std::size_t item = 0; item < assignments.size(); ++item) {
      if (assignments[item].machine != machine.get()) continue;
      const drivers::Recipe& recipe = *assignments[item].recipe;
      const auto [entry, is_new] =
          group_of_material.try_emplace({recipe.material, recipe.material_detail}, groups.size());
      (is_new ? groups.emplace_back() : groups[entry->second]).push_back(item);
    }

    std::size_t number = 0;
    for (std::vector<std::size_t>& group : groups) {
      if (optimise)
        std::ranges::stable_sort(group, {}, [&](std::size_t item) { return assignments[item].recipe->rank; });
      std::size_t operations = kMostOperationsInJob;
      for (const std::size_t item : group) {
        if (operations >= kMostOperationsInJob || jobs.back().items.size() == kMostItemsInJob) {
          jobs.push_back({job_file_name(machine->name, ++number), machine.get(), {}});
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

bool is_job_file_name(std::string_view name) {
  if (!name.ends_with(kExtension)) return false;
  name.remove_suffix(kExtension.size());
  const std::size_t dash = name.find_last_not_of("0123456789");
  return dash != std::string_view::npos && name[dash] == '-' && name.size() - dash > kNumberDigits;
}

}  // namespace steelpost::postproc
