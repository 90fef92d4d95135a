#include "drivers/stock/plan_context.hpp"

namespace steelpost::drivers {

void PlanContext::add_saving(const Saving& saving) {
  for (Saving& known : savings) {
    if (known.machine != saving.machine || known.optimiser != saving.optimiser) continue;
    known.plain += saving.plain;
    known.optimised += saving.optimised;
    return;
  }
  savings.push_back(saving);
}

}  // namespace steelpost::drivers
