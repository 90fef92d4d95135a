#include "postproc/plan/hand_cuts.hpp"

#include "drivers/workbench/workbench.hpp"

namespace steelpost::postproc {

std::vector<JobPlan> group_hand_cuts(const std::vector<Assignment>& assignments, const Order& order) {
  constexpr std::size_t kMostItemsInPlan = 1000;
  std::vector<JobPlan> plans;
  for (std::size_t item = 0; item < assignments.size(); ++item) {
    const Assignment& own = assignments[item];
    if (own.machine == nullptr || !drivers::is_workbench(*own.machine) || !order.items[item].is_to_be_made()) continue;
    const auto plan = std::ranges::find_if(plans, [&](const JobPlan& each) {
      return each.machine == own.machine && each.items.size() < kMostItemsInPlan &&
             own.recipe->takes_stock_of(*assignments[each.items.front()].recipe);
    });
    (plan != plans.end() ? *plan : plans.emplace_back(JobPlan{.machine = own.machine})).items.push_back(item);
  }
  return plans;
}

}  // namespace steelpost::postproc
