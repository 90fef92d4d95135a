#pragma once

#include "postproc/plan/plan.hpp"

namespace steelpost::postproc {

// What each workbench saws from one stock. These have no file, and `write_job` leaves only their cutting plans.
std::vector<JobPlan> group_hand_cuts(const std::vector<Assignment>& assignments, const Order& order);

}  // namespace steelpost::postproc
