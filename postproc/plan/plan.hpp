#pragma once

#include "drivers/job/job_writer.hpp"
#include "postproc/plan/routing.hpp"

namespace steelpost::postproc {

struct JobPlan {
  std::string file;
  const drivers::Driver* machine = nullptr;
  std::vector<std::size_t> items;
  std::size_t stage = 0;  // the place of its machine in its items' routes
};

// A job for each machine and material, or for each element's share of that, and more where one would be very large.
// `optimise` orders them to save changes and stock, within their dates; otherwise they keep the files' order. Meshes
// for a pallet always keep it. A job stands after those whose pieces it goes on with, and takes these as they come.
// These are the jobs of `plan_day` without a start date.
std::vector<JobPlan> group_into_jobs(const Plant& plant, const Order& order, const std::vector<Assignment>& assignments,
                                     bool optimise);

std::vector<drivers::Lot> lots_of(const JobPlan& plan, const Order& order, const std::vector<Assignment>& assignments);

// `job` is for the plan's machine. The job's items are the plan's, in that order.
std::vector<drivers::StockUse> write_job(const JobPlan& plan, const Order& order,
                                         const std::vector<Assignment>& assignments, drivers::JobWriter& job,
                                         drivers::PlanContext& context);
// The same with no stock on hand.
std::vector<drivers::StockUse> write_job(const JobPlan& plan, const Order& order,
                                         const std::vector<Assignment>& assignments, drivers::JobWriter& job);

// The planned time of the jobs that make all the pieces of this item, and nothing else.
double production_seconds(std::size_t item, const Order& order, const std::vector<Assignment>& assignments);

// Whether `group_into_jobs` could have made up this name.
bool is_job_file_name(std::string_view name);

}  // namespace steelpost::postproc
