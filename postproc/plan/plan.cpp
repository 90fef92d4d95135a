#include "postproc/plan/plan.hpp"
#include "drivers/stock/plan_context.hpp"
#include "drivers/workbench/workbench.hpp"

#include <map>
#include <numeric>

namespace steelpost::postproc {
namespace {

// A job stays small enough to load at once, and to show as one entry of a queue.
constexpr std::size_t kMostItemsInJob = 1000;
constexpr std::size_t kMostOperationsInJob = 200'000;
constexpr std::size_t kNumberDigits = 4;
constexpr std::string_view kExtension = ".job";

using Group = std::vector<std::size_t>;

// Elements in the order in which each first appears, and so the materials within each.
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

  const auto material_of = [&](const Group& group) { return assignments[group.front()].stage(stage).recipe->material; };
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

void add_jobs(const Group& group, const JobPlan& like, const std::vector<Assignment>& assignments, std::size_t& number,
              std::vector<JobPlan>& jobs) {
  std::size_t operations = kMostOperationsInJob;
  for (const std::size_t item : group) {
    if (operations >= kMostOperationsInJob || jobs.back().items.size() == kMostItemsInJob) {
      jobs.emplace_back(like).file = job_file_name(like.machine->name, ++number);
      operations = 0;
    }
    jobs.back().items.push_back(item);
    operations += assignments[item].stage(like.stage).recipe->operations.size();
  }
}

}  // namespace

std::vector<JobPlan> group_into_jobs(const Plant& plant, const Order& order, const std::vector<Assignment>& assignments,
                                     bool optimise) {
  std::vector<JobPlan> jobs;
  std::vector<std::size_t> numbers(plant.machines.size());
  Group waiting(assignments.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  for (std::size_t stage = 0; !waiting.empty(); ++stage) {
    std::erase_if(waiting, [&](std::size_t item) { return stage >= assignments[item].stage_count(); });
    const std::size_t first_job = jobs.size();
    for (std::size_t place = 0; place < plant.machines.size(); ++place) {
      const drivers::Driver* machine = plant.machines[place].driver.get();
      if (drivers::is_workbench(*machine)) continue;
      Group own = waiting;
      std::erase_if(own, [&](std::size_t item) { return assignments[item].stage(stage).machine != machine; });
      for (Group& group : groups_of(own, stage, plant, order, assignments, optimise)) {
        const auto rank_of = [&](std::size_t item) { return assignments[item].stage(stage).recipe->rank; };
        if (optimise && order.items[group.front()].kind != ItemKind::mesh) std::ranges::stable_sort(group, {}, rank_of);
        add_jobs(group, {.machine = machine, .stage = stage}, assignments, numbers[place], jobs);
      }
    }
    waiting.clear();
    for (const JobPlan& job : std::span(jobs).subspan(first_job))
      waiting.insert(waiting.end(), job.items.begin(), job.items.end());
  }
  return jobs;
}

std::vector<drivers::Lot> lots_of(const JobPlan& plan, const Order& order, const std::vector<Assignment>& assignments) {
  std::vector<drivers::Lot> lots;
  lots.reserve(plan.items.size());
  for (const std::size_t index : plan.items) {
    const Item& item = order.items[index];
    const Assignment& assignment = assignments[index];
    // Without its folder, so that a job does not depend on where its order lay.
    const std::string_view file = std::string_view(item.source).substr(item.source.rfind('/') + 1);
    lots.push_back({{item.id, file, item.line, item.order, item.element, item.grade},
                    &item.workpiece,
                    assignment.stage(plan.stage).recipe.get(),
                    static_cast<std::uint32_t>(item.count)});
    if (assignment.later.empty()) continue;
    drivers::Lot& lot = lots.back();
    for (std::size_t stage = 0; stage < assignment.stage_count(); ++stage)
      lot.route.emplace_back(assignment.stage(stage).machine->name);
    lot.stage = static_cast<std::uint8_t>(plan.stage);
    if (plan.stage > 0) lot.before = assignment.stage(plan.stage - 1).recipe.get();
  }
  return lots;
}

std::vector<drivers::StockUse> write_job(const JobPlan& plan, const Order& order,
                                         const std::vector<Assignment>& assignments, drivers::JobWriter& job,
                                         drivers::PlanContext& context) {
  return plan.machine->write(lots_of(plan, order, assignments), job, context);
}

std::vector<drivers::StockUse> write_job(const JobPlan& plan, const Order& order,
                                         const std::vector<Assignment>& assignments, drivers::JobWriter& job) {
  drivers::PlanContext context;
  return write_job(plan, order, assignments, job, context);
}

double production_seconds(std::size_t item, const Order& order, const std::vector<Assignment>& assignments) {
  double seconds = 0;
  for (std::size_t stage = 0; stage < assignments[item].stage_count(); ++stage) {
    const drivers::Driver* machine = assignments[item].stage(stage).machine;
    if (drivers::is_workbench(*machine)) continue;
    drivers::JobWriter job(machine->describe());
    write_job({"", machine, {item}, stage}, order, assignments, job);
    job.finish();
    seconds += static_cast<double>(job.planned_ticks()) * machine->tick_us / 1e6;
  }
  return seconds;
}

bool is_job_file_name(std::string_view name) {
  if (!name.ends_with(kExtension)) return false;
  name.remove_suffix(kExtension.size());
  const std::size_t dash = name.find_last_not_of("0123456789");
  return dash != std::string_view::npos && name[dash] == '-' && name.size() - dash > kNumberDigits;
}

}  // namespace steelpost::postproc
