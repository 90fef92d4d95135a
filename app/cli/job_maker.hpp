#pragma once

#include <deque>
#include <set>

#include "app/cli/measure.hpp"
#include "app/cli/output.hpp"
#include "app/cli/terminal.hpp"
#include "postproc/plan/plan.hpp"
#include "sim/abridged.hpp"

namespace steelpost::app {

// Writes the jobs of a run, and simulates them. It works on several at once, but the report gets them in the order in
// which they were added, so nothing depends on the cores.
class JobMaker {
 public:
  JobMaker(const std::vector<postproc::Assignment>& assignments, bool simulates, postproc::Report& report,
           OutputFolder& folder, ProgressBar& progress)
      : assignments_(assignments), simulates_(simulates), report_(report), folder_(folder), progress_(progress) {}

  // No machine waits for a piece that the one before it will not make.
  void drop_items_without_job(postproc::JobPlan& plan);
  // `plan` must stay in place until `finish`.
  void add(const postproc::JobPlan& plan);
  // Brings all that were added into the report. Gives the first failure to write a file, after which no job is made.
  absl::Status finish();

 private:
  struct Job {
    const postproc::JobPlan* plan = nullptr;
    drivers::PlanContext context;  // its own, which enters the report only if the job is made
    std::unique_ptr<drivers::JobWriter> writer;
    std::string failure;
    std::vector<drivers::StockUse> used;
    postproc::JobEntry entry;
    absl::Status file_status;
    std::unique_ptr<sim::LoadedJob> loaded;
    std::unique_ptr<sim::Simulation> simulation;
    std::unique_ptr<sim::AbridgedSimulation> abridged;  // in its place, for a job of many equal pieces
  };

  void write(Job& job);
  void simulate_all();
  void simulate(Job& job);
  void enter(Job& job);
  void record_abridged(Job& job);
  void fail(const postproc::JobPlan& plan, const std::string& cause);
  void advance(double jobs);

  const std::vector<postproc::Assignment>& assignments_;
  bool simulates_;
  postproc::Report& report_;
  OutputFolder& folder_;
  ProgressBar& progress_;
  std::mutex progress_mutex_;
  std::deque<Job> jobs_;  // of one stage, so none waits for another's pieces
  Floor floor_;
  std::set<std::size_t> without_job_;
  absl::Status status_;
};

}  // namespace steelpost::app
