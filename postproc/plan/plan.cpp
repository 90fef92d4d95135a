#include "postproc/plan/plan.hpp"
#include "drivers/stock/bar_cutter.hpp"
#include "drivers/stock/plan_context.hpp"
#include "drivers/workbench/workbench.hpp"
#include "optimise/even_mix.hpp"
#include "postproc/plan/nest_items.hpp"
#include "postproc/plan/stock_names.hpp"

namespace steelpost::postproc {
namespace {

// Only a machine's own items share the work on its plans. A sample does, as an order may have very many jobs.
std::size_t items_on(const drivers::Driver& machine, const std::vector<Assignment>& assignments) {
  constexpr std::size_t kSample = 512;
  std::size_t own = 0;
  for (std::size_t draw = 0; draw < kSample; ++draw) {
    const std::uint64_t item = std::uint64_t{optimise::even_mix_key(draw)} * assignments.size() >> 32U;
    if (assignments[static_cast<std::size_t>(item)].machine == &machine) ++own;
  }
  return own * assignments.size() / kSample;
}

}  // namespace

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
  const std::vector<drivers::Lot> lots = lots_of(plan, order, assignments);
  const StockSpelling spelling(lots, *plan.machine, context.yard);
  if (const auto* cutter = dynamic_cast<const drivers::BarCutter*>(plan.machine))
    return cutter->write_at({plan.file, plan.items, items_on(*cutter, assignments)}, lots, job, context);
  const std::size_t first_nest = context.nests.size();
  std::vector<drivers::StockUse> used = plan.machine->write(lots, job, context);
  link_nests_to_items(plan, first_nest, context);
  return used;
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

}  // namespace steelpost::postproc
