#include "app/cli/job_maker.hpp"

#include <ostream>

#include "kernel/job/job_generated.h"
#include "optimise/parallel.hpp"

namespace steelpost::app {
namespace {

// Eleven days at 1 ms, and some minutes of simulation.
constexpr std::uint64_t kMostSimulatedTicks = 1'000'000'000;
// Of one item. Up to here every tick is run.
constexpr std::uint64_t kMostPiecesInFull = 1000;
constexpr std::uint64_t kTicksBetweenProgress = 200'000;
// A run holds these in memory together.
constexpr std::size_t kMostJobsAtOnce = 32;

void append(drivers::PlanContext& to, const drivers::PlanContext& more) {
  const auto append_all = [](auto& list, const auto& rest) { list.insert(list.end(), rest.begin(), rest.end()); };
  append_all(to.yard.remnants, more.yard.remnants);
  append_all(to.yard.taken, more.yard.taken);
  append_all(to.cutting_plans, more.cutting_plans);
  append_all(to.nests, more.nests);
  for (const drivers::Saving& saving : more.savings) to.add_saving(saving);
}

bool is_abridged(const fb::Job& job) {
  return job.planned_ticks() > kMostSimulatedTicks ||
         std::any_of(job.items()->begin(), job.items()->end(),
                     [](const fb::Item* item) { return item->count() > kMostPiecesInFull; });
}

}  // namespace

void JobMaker::drop_items_without_job(postproc::JobPlan& plan) {
  if (!jobs_.empty() && jobs_.back().plan->stage != plan.stage) finish().IgnoreError();
  std::erase_if(plan.items, [&](std::size_t item) { return without_job_.contains(item); });
}

void JobMaker::add(const postproc::JobPlan& plan) {
  if (jobs_.size() == kMostJobsAtOnce) finish().IgnoreError();
  if (status_.ok()) jobs_.emplace_back().plan = &plan;
}

absl::Status JobMaker::finish() {
  if (report_.planning.yard.rows.empty()) {
    optimise::for_each_index(jobs_.size(), [&](std::size_t index) { write(jobs_[index]); });
  } else {
    // Each must see the stock that those before it have left.
    for (Job& job : jobs_) {
      drivers::Yard& yard = job.context.yard;
      yard.rows.swap(report_.planning.yard.rows);
      write(job);
      if (!job.failure.empty()) {
        for (const drivers::Yard::Taken& each : yard.taken) yard.rows[each.row].count += each.count;
      }
      yard.rows.swap(report_.planning.yard.rows);
    }
  }
  simulate_all();
  for (Job& job : jobs_) {
    if (status_.ok()) enter(job);
  }
  jobs_.clear();
  return status_;
}

void JobMaker::write(Job& job) {
  const postproc::JobPlan& plan = *job.plan;
  auto writer = std::make_unique<drivers::JobWriter>(plan.machine->describe());
  job.used = postproc::write_job(plan, report_.order, assignments_, *writer, job.context);
  const kernel::Bytes bytes = writer->finish();
  job.failure = writer->failure();
  if (bytes.empty()) return;
  job.entry = {plan.file, plan.machine->name, writer->spec().tick_us, writer->planned_ticks()};
  job.file_status = folder_.write(plan.file, [&](std::ostream& file) {
    file.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
  });
  if (!simulates_) return advance(1);
  job.loaded = std::make_unique<sim::LoadedJob>(bytes);
  job.writer = std::move(writer);
  if (!job.loaded->refusal().empty()) job.failure = "the controller refuses it, as " + job.loaded->refusal();
}

void JobMaker::simulate_all() {
  std::vector<Job*> running;
  for (Job& job : jobs_) {
    if (!job.file_status.ok()) break;
    if (!job.loaded || !job.failure.empty()) continue;
    if (!is_abridged(job.loaded->job())) {
      job.simulation = std::make_unique<sim::Simulation>(*job.loaded);
      floor_.hand_in(job.plan->items, *job.simulation);
    } else if (sim::fewest_abridged_ticks(*job.loaded) <= kMostSimulatedTicks) {
      job.abridged = std::make_unique<sim::AbridgedSimulation>(*job.loaded);
      floor_.hand_in(job.plan->items, *job.abridged);
    } else {
      continue;
    }
    running.push_back(&job);
  }
  // The short ones fill the gaps.
  std::ranges::stable_sort(running, std::greater{}, [](const Job* job) { return job->entry.planned_ticks; });
  optimise::for_each_index(running.size(), [&](std::size_t index) { simulate(*running[index]); });
}

void JobMaker::simulate(Job& job) {
  if (job.abridged) {
    if (!job.abridged->run(kMostSimulatedTicks)) job.abridged.reset();
    return advance(1);
  }
  sim::Simulation& simulation = *job.simulation;
  while (!simulation.finished()) {
    const std::uint64_t before = simulation.status().ticks;
    simulation.run(kTicksBetweenProgress);
    advance(static_cast<double>(simulation.status().ticks - before) / static_cast<double>(job.entry.planned_ticks));
  }
}

void JobMaker::enter(Job& job) {
  const postproc::JobPlan& plan = *job.plan;
  status_ = job.file_status;
  if (!status_.ok()) return;
  if (job.failure.empty()) {
    append(report_.planning, job.context);
    for (const drivers::StockUse& use : job.used) report_.add_stock(plan.machine->name, use);
  } else {
    fail(plan, job.failure);
    if (!job.loaded) return;
  }
  if (job.simulation) {
    floor_.take_from(plan.items, job.simulation->items());
    record({*job.loaded, job.simulation->status(), job.simulation->items()}, plan.items, job.entry, report_);
  } else if (job.abridged) {
    record_abridged(job);
  } else if (job.loaded && job.failure.empty()) {
    report_.order.note(postproc::Severity::warning, "NotSimulated", plan.file, 0,
                       {"The job has ", job.entry.planned_ticks, " ticks, and \"run\" simulates at most ",
                        kMostSimulatedTicks, ". It is written, but not measured: \"steelpost sim\" runs it all."});
  }
  (report_.jobs ? *report_.jobs : report_.jobs.emplace()).push_back(std::move(job.entry));
}

void JobMaker::record_abridged(Job& job) {
  sim::AbridgedSimulation& simulation = *job.abridged;
  floor_.take_from(job.plan->items, simulation.items());
  record({*job.loaded, simulation.status(), simulation.items()}, job.plan->items, job.entry, report_);
  if (simulation.pieces_left_out() == 0) return;
  report_.order.note(postproc::Severity::info, "Abridged", job.plan->file, 0,
                     {"Equal pieces were simulated until their start state repeated: ", simulation.pieces_simulated(),
                      " were run, and ", simulation.pieces_left_out(),
                      " more are counted as those. \"steelpost sim\" runs every tick, and gives the trace_hash."});
}

void JobMaker::fail(const postproc::JobPlan& plan, const std::string& cause) {
  postproc::Remarks remarks;
  remarks.error(
      "JobFailed", 0,
      {"is not made, because its job for ", plan.machine->name, " failed: ", cause, ". Check the plant file."});
  for (const std::size_t item : plan.items) report_.order.attach(item, remarks);
  without_job_.insert(plan.items.begin(), plan.items.end());
}

void JobMaker::advance(double jobs) {
  const std::scoped_lock lock(progress_mutex_);
  progress_.advance(jobs);
}

}  // namespace steelpost::app
