#include <charconv>
#include <map>
#include <ostream>

#include "app/cli/job_files.hpp"
#include "app/cli/measure.hpp"
#include "app/cli/output.hpp"
#include "app/cli/simulated.hpp"
#include "app/cli/terminal.hpp"
#include "kernel/job/job_generated.h"
#include "postproc/formats/inputs.hpp"

namespace steelpost::app {
namespace {

constexpr std::uint64_t kTicksBetweenProgress = 200'000;

void run_with_trace(sim::Simulation& simulation, const fb::Machine& machine, std::ostream& csv, ProgressBar& progress) {
  csv << "tick";
  for (const fb::Axis* axis : *machine.axes())
    csv << ',' << column_name(axis->name()->str()) << (axis->rotary() ? "_deg" : "_mm");
  for (const fb::Output* output : *machine.outputs()) csv << ',' << column_name(output->name()->str());
  csv << '\n';
  std::array<char, 32 * (1 + kernel::kMaxAxes + kernel::kMaxOutputs)> row{};
  for (std::uint64_t tick = 0; !simulation.finished() && csv; ++tick) {
    const kernel::Outputs& outputs = simulation.tick();
    char* end = std::to_chars(row.begin(), row.end(), tick).ptr;
    for (const std::int64_t setpoint : std::span(outputs.setpoints).first(machine.axes()->size())) {
      *end++ = ',';
      end = std::to_chars(end, row.end(), kernel::to_units(setpoint), std::chars_format::fixed, 6).ptr;
    }
    for (const std::int32_t value : std::span(outputs.signals).first(machine.outputs()->size())) {
      *end++ = ',';
      end = std::to_chars(end, row.end(), value).ptr;
    }
    *end++ = '\n';
    csv.write(row.data(), end - row.data());
    progress.advance(1);
  }
}

std::size_t stage_of(const fb::Job& job) { return job.items()->size() == 0 ? 0 : job.items()->Get(0)->stage(); }

void simulate_file(const std::filesystem::path& path, const JobFile& file, std::span<const sim::InjectedFault> faults,
                   const Options& options, const Console& console, Floor& floor, postproc::Report& report) {
  const fb::Job& job = file.loaded().job();
  if (const absl::Status status = check_faults(faults, file.loaded()); !status.ok()) {
    report.order.refuse("JobRefused", postproc::source_name(path), 0, {std::string(status.message()), "."});
    return;
  }
  sim::Simulation simulation(file.loaded(), faults);
  const std::vector<std::size_t> items = add_items_of(job, report);
  floor.hand_in(items, simulation);
  ProgressBar progress(console, "Simulating", static_cast<double>(job.planned_ticks()));
  if (!options.trace.empty()) {
    const auto fill = [&](std::ostream& csv) { run_with_trace(simulation, kernel::machine_of(job), csv, progress); };
    write_file(options.trace, fill, report.order);
  }
  for (; !simulation.finished(); progress.advance(kTicksBetweenProgress)) simulation.run(kTicksBetweenProgress);
  postproc::JobEntry entry = entry_for(job, postproc::source_name(path));
  floor.take_from(items, simulation.items());
  record({file.loaded(), simulation.status(), simulation.items()}, items, entry, report);
  (report.jobs ? *report.jobs : report.jobs.emplace()).push_back(std::move(entry));
}

}  // namespace

int simulate_jobs(const Options& options, const Console& console) {
  const auto wrong_usage = [&](const std::string& why) {
    console.err << "steelpost: " << printable(why) << ".\n";
    return kExitUnusable;
  };
  const absl::StatusOr<std::vector<sim::InjectedFault>> faults = parse_faults(options.faults);
  if (!faults.ok()) return wrong_usage(std::string(faults.status().message()));
  postproc::Report report;
  report.jobs.emplace();
  const auto is_no_job = [](const std::filesystem::path& path) {
    return !is_directory(path) && path.extension() != ".job";
  };
  const std::vector<postproc::InputFile> files = postproc::list_inputs(options.inputs, is_no_job, report.order);
  if (files.empty()) return wrong_usage("there is no job in " + options.inputs.front());
  std::error_code ignored;
  if (!options.trace.empty() &&
      (files.size() > 1 || !is_no_job(options.trace) || equivalent(files.front().path, options.trace, ignored))) {
    return wrong_usage("--trace takes one job, and a file of its own that is no job");
  }
  // However they are named, a job runs after those whose pieces it goes on with.
  Floor floor;
  std::multimap<std::size_t, std::pair<std::filesystem::path, std::unique_ptr<JobFile>>> later;
  for (const postproc::InputFile& file : files) {
    std::unique_ptr<JobFile> job = JobFile::load(file.path, report.order);
    if (job == nullptr) continue;
    if (const std::size_t stage = stage_of(job->loaded().job()); stage > 0) {
      later.emplace(stage, std::pair(file.path, std::move(job)));
    } else {
      simulate_file(file.path, *job, *faults, options, console, floor, report);
    }
  }
  for (const auto& [stage, job] : later)
    simulate_file(job.first, *job.second, *faults, options, console, floor, report);
  return show(report, options.json, "", console);
}

}  // namespace steelpost::app
