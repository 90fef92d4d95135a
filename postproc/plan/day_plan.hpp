#pragma once

#include "drivers/stock/plan_context.hpp"
#include "postproc/plan/calendar.hpp"
#include "postproc/plan/plan.hpp"

namespace steelpost::postproc {

struct DayWishes {
  bool optimise = true;
  // Without one, work starts on the last day from which the order by dates keeps them all.
  std::optional<Day> start;
  Calendar calendar;
  bool keeps_pallet_order = true;
};

struct DayPlan {
  std::vector<JobPlan> jobs;
  std::vector<drivers::Saving> savings;
  std::vector<Finding> findings;  // none is about one item

  void report_to(Order& order, drivers::PlanContext& context) const;
};

// The jobs that `group_into_jobs` describes, for these wishes, with the changes saved and the dates missed.
DayPlan plan_day(const Plant& plant, const Order& order, const std::vector<Assignment>& assignments,
                 const DayWishes& wishes);

}  // namespace steelpost::postproc
