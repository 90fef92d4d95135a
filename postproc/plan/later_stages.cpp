#include "postproc/plan/later_stages.hpp"
#include "drivers/workbench/workbench.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace steelpost::postproc {
namespace {

auto warnings_of(const Remarks& remarks) {
  return std::ranges::count(remarks.list(), Severity::warning, &drivers::Remark::severity);
}

}  // namespace

LaterStages::LaterStages(const Plant& plant)
    : plant_(plant), kinds_(drivers::built_in_machines()), loads_s_(plant.machines.size()) {}

bool LaterStages::is_wanted_by(const Item& item) const {
  return std::ranges::any_of(plant_.machines, [&](const Machine& machine) {
    return machine.answers_to(item.extras->machine) && machine.driver->finishes(item.workpiece);
  });
}

Remarks LaterStages::add_to(Assignment& assignment, const Item& item) {
  Remarks remarks;
  for (const auto& kind : kinds_) {
    if (kind->finishes(item.workpiece) && !add_stage(kind->kind(), assignment, item, remarks)) {
      assignment = {};
      break;
    }
  }
  return remarks;
}

bool LaterStages::add_stage(std::string_view kind, Assignment& assignment, const Item& item, Remarks& remarks) {
  std::vector<std::size_t> machines(plant_.machines.size());
  std::iota(machines.begin(), machines.end(), 0);
  std::erase_if(machines, [&](std::size_t machine) { return plant_.machines[machine].driver->kind() != kind; });
  const auto is_wanted = [&](std::size_t machine) { return plant_.machines[machine].answers_to(item.extras->machine); };
  if (std::ranges::any_of(machines, is_wanted)) std::erase_if(machines, std::not_fn(is_wanted));
  std::ranges::stable_sort(machines, {}, [&](std::size_t machine) { return loads_s_[machine]; });

  for (std::size_t machine = 0; machine < plant_.machines.size(); ++machine) {
    const drivers::Driver& driver = *plant_.machines[machine].driver;
    if (drivers::is_workbench(driver) && driver.finishes(item.workpiece)) machines.push_back(machine);
  }

  const Stage& before = assignment.stage(assignment.stage_count() - 1);
  Stage best;
  std::size_t best_machine = 0;
  Remarks said;  // by the best, or else by all that refuse
  for (const std::size_t machine : machines) {
    const drivers::Driver& driver = *plant_.machines[machine].driver;
    if (best.recipe && drivers::is_workbench(driver)) break;
    Remarks own;
    std::unique_ptr<drivers::Recipe> recipe = driver.prepare_after(item.workpiece, *before.recipe, own);
    if (recipe && (!best.recipe || warnings_of(own) < warnings_of(said))) {
      best = {&driver, std::move(recipe)};
      best_machine = machine;
      said = std::move(own);
      if (warnings_of(said) == 0) break;
    } else if (!best.recipe) {
      add_new(own, said);
    }
  }
  add_new(said, remarks);
  if (machines.empty()) {
    remarks.error(
        "NoMachine", 0,
        {"needs a ", kind, " after ", before.machine->name, ", and this plant has none. Add one to the plant file."});
  }
  if (!best.recipe) return false;
  best.recipe->length = assignment.recipe->length;
  best.recipe->weight_kg = assignment.recipe->weight_kg;
  loads_s_[best_machine] += best.recipe->seconds_for(item.count);
  assignment.later.push_back(std::move(best));
  return true;
}

}  // namespace steelpost::postproc
