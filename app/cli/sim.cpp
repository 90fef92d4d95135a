#include <absl/strings/numbers.h>

#include <charconv>
#include <ostream>

#include "app/cli/job_files.hpp"
#include "app/cli/measure.hpp"
#include "app/cli/output.hpp"
#include "app/cli/terminal.hpp"
#include "kernel/job/job_generated.h"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::app {
namespace {

constexpr std::uint64_t kTicksBetweenProgress = 200'000;

absl::StatusOr<sim::InjectedFault> parse_fault(const std::string& text) {
  const std::size_t at = std::min(text.find('@'), text.size());
  const std::size_t equals = std::min(text.find('='), at);
  const auto names = sim::fault_names();
  const auto name = std::ranges::find(names, std::string_view(text).substr(0, equals), &sim::FaultName::name);
  if (name == names.end()) return absl::InvalidArgumentError("is none of " + fault_usage());
  sim::InjectedFault fault{.kind = name->kind};
  if (at < text.size() &&
      (!absl::SimpleAtoi(text.substr(at + 1), &fault.tick) || fault.tick > (std::uint64_t{1} << 62))) {
    return absl::InvalidArgumentError("needs a whole number of ticks after the @");
  }
  if (equals == at && !name->needs_value) return fault;
  const auto value = equals < at ? postproc::parse_number(text.substr(equals + 1, at - equals - 1)) : std::nullopt;
  if (!value || *value < name->least || *value > name->most) {
    return absl::InvalidArgumentError(
        drivers::sentence({"must be ", name->usage, ", with a value from ", name->least, " to ", name->most}));
  }
  fault.value = *value;
  return fault;
}

// A job's names are its author's text, so only plain characters reach a spreadsheet.
std::string column_name(const flatbuffers::String& name) {
  std::string plain = name.str();
  std::ranges::replace_if(plain, [](char each) { return std::isalnum(static_cast<unsigned char>(each)) == 0; }, '_');
  return plain;
}

void run_with_trace(sim::Simulation& simulation, const fb::Machine& machine, std::ostream& csv, ProgressBar& progress) {
  csv << "tick";
  for (const fb::Axis* axis : *machine.axes())
    csv << ',' << column_name(*axis->name()) << (axis->rotary() ? "_deg" : "_mm");
  for (const fb::Output* output : *machine.outputs()) csv << ',' << column_name(*output->name());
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

void simulate_file(const std::filesystem::path& path, std::span<const sim::InjectedFault> faults,
                   const Options& options, const Console& console, postproc::Report& report) {
  const std::unique_ptr<JobFile> file = JobFile::load(path, report.order);
  if (file == nullptr) return;
  const fb::Job& job = file->loaded().job();
  sim::Simulation simulation(file->loaded(), faults);
  ProgressBar progress(console, "Simulating", static_cast<double>(job.planned_ticks()));
  if (!options.trace.empty()) {
    StagedFiles trace;
    absl::Status status = trace.write(
        options.trace, [&](std::ostream& csv) { run_with_trace(simulation, kernel::machine_of(job), csv, progress); });
    if (status.ok()) status = trace.commit();
    if (!status.ok()) {
      report.order.refuse("CannotWrite", postproc::source_name(options.trace), 0,
                          {postproc::source_name(std::string(status.message())), "."});
    }
  }
  for (; !simulation.finished(); progress.advance(kTicksBetweenProgress)) simulation.run(kTicksBetweenProgress);
  postproc::JobEntry entry = entry_for(job, postproc::source_name(path));
  record({file->loaded(), simulation.status(), simulation.items()}, add_items_of(job, report), entry, report);
  (report.jobs ? *report.jobs : report.jobs.emplace()).push_back(std::move(entry));
}

}  // namespace

std::string fault_usage() {
  std::string usage;
  for (const sim::FaultName& name : sim::fault_names()) usage += (usage.empty() ? "" : ", ") + std::string(name.usage);
  return usage;
}

int simulate_jobs(const Options& options, const Console& console) {
  const auto wrong_usage = [&](const std::string& why) {
    console.err << "steelpost: " << printable(why) << ".\n";
    return kExitUnusable;
  };
  std::vector<sim::InjectedFault> faults;
  for (const std::string& text : options.faults) {
    const absl::StatusOr<sim::InjectedFault> fault = parse_fault(text);
    if (!fault.ok()) return wrong_usage("--fault " + text + " " + std::string(fault.status().message()));
    faults.push_back(*fault);
  }
  postproc::Report report;
  report.jobs.emplace();
  const auto is_no_job = [](const std::filesystem::path& path) {
    return !is_directory(path) && path.extension() != ".job";
  };
  const std::vector<postproc::InputFile> files = postproc::list_inputs(options.inputs, is_no_job, report.order);
  if (files.empty()) return wrong_usage("there is no job in " + options.inputs.front());
  std::error_code ignored;
  if (!options.trace.empty() && (files.size() > 1 || equivalent(files.front().path, options.trace, ignored))) {
    return wrong_usage("--trace takes one job, and a file of its own");
  }
  for (const postproc::InputFile& file : files) simulate_file(file.path, faults, options, console, report);
  return show(report, options.json, "", console);
}

}  // namespace steelpost::app
