#pragma once

#include "drivers/job/job_writer.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::postproc {

// Both are null for an item that is not made.
struct Assignment {
  const drivers::Driver* machine = nullptr;
  std::unique_ptr<drivers::Recipe> recipe;
};

// One for each item: the first machine of the plant that can make it. Where none can, each one's reasons are findings.
std::vector<Assignment> assign_machines(const Plant& plant, Order& order);

struct JobPlan {
  std::string file;
  const drivers::Driver* machine = nullptr;
  std::vector<std::size_t> items;
};

// A job for each machine and material, and more where one would be very large. `optimise` sorts each job's items to
// save tool changes and stock; otherwise they keep the files' order.
std::vector<JobPlan> group_into_jobs(const Plant& plant, const std::vector<Assignment>& assignments, bool optimise);

// `job` is for the plan's machine. The job's items are the plan's, in that order.
std::vector<drivers::StockUse> write_job(const JobPlan& plan, const Order& order,
                                         const std::vector<Assignment>& assignments, drivers::JobWriter& job);

// Whether `group_into_jobs` could have made up this name.
bool is_job_file_name(std::string_view name);

}  // namespace steelpost::postproc
