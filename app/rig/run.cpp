#include <fstream>

#include "app/cli/measure.hpp"
#include "app/cli/simulated.hpp"
#include "app/cli/terminal.hpp"
#include "app/rig/commands.hpp"
#include "hil/recording.hpp"
#include "hil/rig.hpp"
#include "hil/target.hpp"
#include "kernel/job/job_generated.h"
#include "postproc/formats/inputs.hpp"

namespace steelpost::app::rig {
namespace {

using postproc::Severity;
using transport::Failure;

class RigRun {
 public:
  RigRun(const RunOptions& options, const Console& console, const sim::LoadedJob& job, postproc::Report& report)
      : options_(options),
        console_(console),
        job_(job),
        report_(report),
        entry_(entry_for(job.job(), postproc::source_name(options.job))) {
    absl::StatusOr<std::vector<sim::InjectedFault>> faults = parse_faults(options.faults);
    const absl::Status status = faults.ok() ? check_faults(*faults, job) : faults.status();
    if (!status.ok()) throw Failure(std::string(status.message()));
    faults_ = std::move(*faults);
  }

  void run() {
    if (options_.target.empty()) return live(*open_channel(options_.place));
    const auto kind = std::ranges::find(hil::target_kinds(), options_.target, &hil::TargetKind::name);
    const std::filesystem::path build = std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path();
    hil::Target target(*kind, build, kernel::machine_bytes(job_.job()));
    if (options_.live || (!options_.replay && job_.job().planned_ticks() <= kind->most_live_ticks)) {
      live(target.start());
    } else {
      replay(target, *kind);
    }
  }

 private:
  void play(hil::Rig& rig) {
    ProgressBar progress(console_, "Running", static_cast<double>(job_.job().planned_ticks()));
    rig.run({options_.first_piece - 1}, faults_,
            [&](std::uint64_t ticks) { progress.advance(static_cast<double>(ticks)); });
    if (!options_.fault_trace.empty() && rig.report().status.fault) {
      write_fault_trace(options_.fault_trace, kernel::machine_of(job_.job()), rig.fetch_samples());
    }
  }

  void live(transport::Channel& channel) {
    hil::Rig rig(job_, channel);
    try {
      play(rig);
      finish(rig, rig.report().status);
    } catch (const hil::Refused& refusal) {
      report_.order.refuse("JobRefused", entry_.file, 0, {"The controller refuses the job: ", refusal.what(), "."});
    }
    rig.leave();
  }

  void replay(hil::Target& target, const hil::TargetKind& kind) {
    std::ofstream recording(target.recording(), std::ios::binary);
    hil::RecordingController controller(job_.spec(), recording);
    hil::Rig rig(job_, controller);
    play(rig);
    if (!recording.flush()) throw transport::system_failure(target.recording().string() + " cannot be written");
    const kernel::link::Report replayed = target.replay();
    const kernel::Status& expected = rig.report().status;
    if (replayed.status.trace_hash != expected.trace_hash || replayed.status.pieces_done != expected.pieces_done) {
      report_.order.note(
          Severity::error, "TargetDiffers", entry_.file, 0,
          {"On the same inputs, ", options_.target, " gave other outputs than the simulator's controller."});
    }
    if (kind.is_bare_metal() && replayed.timed_ticks > 0) {
      report_.order.note(Severity::info, "TickCost", entry_.file, 0,
                         {"Instructions in the worst tick: ",
                          std::to_string(replayed.worst_tick_ns / hil::kNsPerInstruction), "; in the mean tick: ",
                          std::to_string(replayed.all_ticks_ns / replayed.timed_ticks / hil::kNsPerInstruction),
                          "; bytes of stack: ", std::to_string(target.stack_bytes()), "."});
    }
    finish(rig, replayed.status);
  }

  void finish(hil::Rig& rig, const kernel::Status& status) {
    record({job_, status, rig.items(), options_.first_piece == 1}, add_items_of(job_.job(), report_), entry_, report_);
    report_.jobs->push_back(entry_);
  }

  const RunOptions& options_;
  const Console& console_;
  const sim::LoadedJob& job_;
  postproc::Report& report_;
  postproc::JobEntry entry_;
  std::vector<sim::InjectedFault> faults_;
};

}  // namespace

int run_job(const RunOptions& options, const Console& console) {
  postproc::Report report;
  report.jobs.emplace();
  if (const std::unique_ptr<JobFile> file = JobFile::load(options.job, report.order)) {
    RigRun(options, console, file->loaded(), report).run();
  }
  return show(report, options.json, "", console);
}

}  // namespace steelpost::app::rig
