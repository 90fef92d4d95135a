#include "tests/support/shop.hpp"

#include "kernel/job/job_generated.h"
#include "postproc/formats/formats.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {

Simulated summary_of(sim::Simulation& simulation, const sim::LoadedJob& job) {
  Simulated summary{.status = simulation.status(), .planned_ticks = job.job().planned_ticks()};
  for (const sim::ItemResult& item : simulation.items()) {
    summary.formed += item.formed;
    summary.out_of_tolerance += item.out_of_tolerance;
    summary.deviation_mm = std::max(summary.deviation_mm, item.worst.deviation_mm);
    for (const std::string& defect : item.worst.defects) summary.defects += defect + "; ";
  }
  return summary;
}

Simulated simulate(const JobBytes& job, const std::vector<sim::InjectedFault>& faults) {
  const sim::LoadedJob loaded(job);
  REQUIRE(loaded.refusal() == "");
  sim::Simulation simulation(loaded, faults);
  simulation.run();
  return summary_of(simulation, loaded);
}

Shop::Shop(const std::string& text, const std::string& plant_toml, const std::string& name)
    : plant(plant_toml.empty() ? postproc::built_in_plant() : postproc::read_plant("plant", plant_toml, order)) {
  if (postproc::read_order(name, text, order, plant.read_settings()) != postproc::ReadOutcome::read)
    order.refuse("NotAnOrder", name, 1, {});
  assignments = postproc::assign_machines(plant, order);
  for (const postproc::JobPlan& plan : postproc::group_into_jobs(plant, order, assignments, true)) {
    drivers::JobWriter writer(plan.machine->describe());
    for (drivers::StockUse& use : postproc::write_job(plan, order, assignments, writer))
      stock.push_back(std::move(use));
    const kernel::Bytes bytes = writer.finish();
    REQUIRE(writer.failure() == "");
    jobs.emplace_back(bytes.begin(), bytes.end());
  }
}

std::string Shop::codes() const { return codes_of(order); }

const postproc::Finding& Shop::finding(const std::string& code) const {
  const auto found =
      std::ranges::find_if(order.findings, [&](const postproc::Finding& each) { return each.code == code; });
  REQUIRE_MESSAGE(found != order.findings.end(), code, " is not among: ", codes());
  return *found;
}

const postproc::Item& Shop::item(std::size_t index) const {
  REQUIRE_MESSAGE(index < order.items.size(), codes());
  return order.items[index];
}

const drivers::Recipe& Shop::recipe(std::size_t index) const {
  REQUIRE_MESSAGE((index < assignments.size() && assignments[index].recipe != nullptr), codes());
  return *assignments[index].recipe;
}

std::vector<kernel::Operation> Shop::operations(kernel::OperationKind kind) const {
  std::vector<kernel::Operation> found = recipe().operations;
  std::erase_if(found, [&](const kernel::Operation& operation) { return operation.kind != kind; });
  return found;
}

const JobBytes& Shop::job() const {
  REQUIRE_MESSAGE(jobs.size() == 1, codes());
  return jobs.front();
}

void Shop::check_made(double tolerance_mm) const {
  REQUIRE_MESSAGE(!jobs.empty(), (order.findings.empty() ? "" : order.findings.back().message));
  std::uint64_t formed = 0;
  for (const JobBytes& bytes : jobs) {
    const Simulated run = simulate(bytes);
    CHECK(run.status.fault.kind == kernel::FaultKind::none);
    CHECK(run.status.ticks == run.planned_ticks);
    CHECK(run.defects == "");
    CHECK(run.deviation_mm <= tolerance_mm);
    formed += run.formed;
  }
  std::uint64_t ordered = 0;
  for (std::size_t index = 0; index < order.items.size(); ++index) {
    const postproc::Item& each = order.items[index];
    if (each.is_to_be_made()) ordered += each.count * assignments[index].stage_count();
  }
  CHECK(formed == ordered);
}

void LimitWatch::see(const kernel::Positions& setpoints) {
  ++tick_;
  for (std::size_t axis = 0; axis < spec_.axis_count && broken_.empty(); ++axis) {
    const std::int64_t speed = setpoints[axis] - last_[axis];
    const std::int64_t acceleration = speed - speed_[axis];
    const std::int64_t jerk = acceleration - acceleration_[axis];
    last_[axis] = setpoints[axis];
    speed_[axis] = speed;
    acceleration_[axis] = acceleration;
    const kernel::AxisSpec& travel = spec_.axes[axis];
    const kernel::MotionLimits& limits = spec_.limits[axis];
    if (static_cast<double>(std::abs(speed)) > limits.speed) broken_ = "speed";
    if (static_cast<double>(std::abs(acceleration)) > limits.acceleration) broken_ = "acceleration";
    if (static_cast<double>(std::abs(jerk)) > limits.jerk) broken_ = "jerk";
    if (!travel.endless && (setpoints[axis] < travel.least || setpoints[axis] > travel.most)) broken_ = "travel";
    if (!broken_.empty()) broken_ += " of axis " + std::to_string(axis) + " at tick " + std::to_string(tick_);
  }
}

}  // namespace steelpost::test
