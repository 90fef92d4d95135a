#pragma once

#include "drivers/stock/plan_context.hpp"
#include "postproc/plan/plan.hpp"

namespace steelpost::postproc {

// Tells the shapes of the nests from `first_nest` on, which the plan's lots have given, which items they are.
void link_nests_to_items(const JobPlan& plan, std::size_t first_nest, drivers::PlanContext& context);

}  // namespace steelpost::postproc
