#include "app/station/floor/pilot.hpp"

#include <utility>

namespace steelpost::station::shop {
namespace {

using kernel::CommandKind;
using kernel::FaultKind;
using kernel::State;

bool has_fault(State state) { return state == State::aborting || state == State::aborted; }
bool stands_in_run(State state) { return state == State::idle || state == State::held || state == State::suspended; }
bool is_between_runs(State state) { return state == State::stopped || state == State::complete; }

}  // namespace

void Pilot::update() {
  if (host_.commands_obeyed()) is_urgent_on_its_way_ = is_clearing_ = false;
  board_.is_online = true;
  board_.controller = status().state;
  check_controller();
  notice_restart();
  notice_fault();
  if (Run* run = open_run(); run != nullptr) run->has_begun ? follow(*run) : begin(*run);
  if (open_run() == nullptr) feeder_.reset();
  steer();
}

void Pilot::check_controller() {
  board_.is_dry_run = host_.report().is_dry_run;
  board_.obstacle = {};
  const Run* run = open_run();
  // A job that has begun may outlast the plant file that it was planned with.
  const std::uint32_t wanted = run != nullptr && run->job ? run->job->loaded.spec().fingerprint : board_.fingerprint;
  if (host_.report().machine_fingerprint != wanted) {
    board_.obstacle = {"OtherMachine", "The controller's description of the machine differs from the plant file's."};
  } else if (board_.is_dry_run && !allows_dry_run_) {
    board_.obstacle = {"DryRun", "The controller is in a dry run, and makes no pieces."};
  }
}

// A serial line outlasts a restart of its controller. One that comes between two jobs must not let the next begin.
void Pilot::notice_restart() {
  if (std::exchange(seen_boot_, host_.boot()).value_or(host_.boot()) != host_.boot()) rest_after_restart();
}

void Pilot::rest_after_restart() {
  if (board_.mode == Mode::running || board_.mode == Mode::held)
    board_.come_to_rest(Mode::stopped, {"ControllerRestarted", "The controller has restarted, and forgotten its job."});
}

void Pilot::notice_fault() {
  if (board_.mode == Mode::aborted) return;
  const Run* run = open_run();
  const kernel::Fault fault = status().fault;
  if (has_fault(status().state) && !board_.clears && !is_clearing_) {
    const std::string cause = run != nullptr && run->job ? run->job->loaded.describe(fault) : describe(fault.kind);
    board_.come_to_rest(Mode::aborted, {fault.kind == FaultKind::emergency_stop       ? "EmergencyStop"
                                        : fault.kind == FaultKind::aborted_by_command ? "Aborted"
                                                                                      : "MachineFault",
                                        "The machine has stopped: " + cause + "."});
  } else if (feeder_ && run != nullptr && status().run == run->number &&
             host_.report().refusal != kernel::Refusal::none) {
    board_.come_to_rest(Mode::aborted, {"JobRefused", std::string("The controller refuses the job: ") +
                                                          describe(host_.report().refusal) + "."});
  }
}

void Pilot::begin(Run& run) {
  if (board_.obstacle && board_.mode == Mode::running) board_.mode = Mode::stopped;
  run.is_closed = board_.mode != Mode::running;
  // A block that is still on its way lies in the last job's bytes.
  if (run.is_closed || !host_.commands_obeyed() || host_.sends_block() || !is_between_runs(status().state)) return;
  fed_job_ = run.job;
  feeder_.emplace(fed_job_->loaded.job(), fed_job_->loaded.spec(), host_, journal_, kernel::link::Ledger{});
  feeder_->grant(0);
  run.has_begun = feeder_->begin({});
  run.boot = feeder_->ledger().boot;
  run.number = feeder_->ledger().run;
  run.is_dry = board_.is_dry_run;
  seen_ticks_ = 0;
  holds_ = halts_ = false;
  holds_after_ = 0;
  if (!run.has_begun) feeder_.reset();
}

void Pilot::follow(Run& run) {
  if (run.job && !feeder_) {
    fed_job_ = run.job;
    feeder_.emplace(fed_job_->loaded.job(), fed_job_->loaded.spec(), host_, journal_, journal_.last);
  }
  if (feeder_) feeder_->grant(run.granted);
  if (feeder_) feeder_->update();
  const bool is_known = host_.boot() == run.boot && status().run == run.number;
  if (is_known) count(run);
  run.is_closed = feeder_ ? !feeder_->ledger().run_is_open
                          : !is_known || is_between_runs(status().state) || status().state == State::aborted;
  if (!run.is_closed || is_known) return;
  run.started = Run::kUnknown;
  rest_after_restart();
}

void Pilot::count(Run& run) {
  const kernel::Status& now = status();
  const std::uint64_t ticks = now.ticks - seen_ticks_.value_or(now.ticks);
  seen_ticks_ = now.ticks;
  board_.ticks += static_cast<std::int64_t>(ticks);
  const bool moves = !stands_in_run(now.state);
  const bool has_moved = std::exchange(was_moving_, moves) || moves;
  const double worked_s = has_moved && run.job ? static_cast<double>(ticks) * run.job->loaded.spec().tick_us / 1e6 : 0;
  const double paced_s = worked_s * now.override_percent / 100;
  run.piece_worked_s += worked_s;
  run.piece_paced_s += paced_s;
  run.operation_s = std::exchange(run.operation, now.operation) == now.operation ? run.operation_s + paced_s : 0;
  run.started = now.pieces_started;
  if (std::exchange(run.progress.done, now.pieces_done) == now.pieces_done) return;
  run.progress.worked_s += std::exchange(run.piece_worked_s, 0);
  run.progress.paced_s += std::exchange(run.piece_paced_s, 0);
  if (std::exchange(board_.holds_after_piece, false) && board_.mode == Mode::running) board_.mode = Mode::held;
}

void Pilot::steer() {
  const State state = status().state;
  holds_ = holds_ || board_.mode == Mode::held;
  // These two wait for no other command.
  const bool must_abort = board_.mode == Mode::aborted && !has_fault(state);
  const bool must_hold = board_.mode == Mode::held && is_at_work(state);
  if ((must_abort || must_hold) && !std::exchange(is_urgent_on_its_way_, true))
    send(must_abort ? CommandKind::abort : CommandKind::hold);
  if (!host_.commands_obeyed()) return;

  if (state != State::aborting && std::exchange(board_.clears, false) && state == State::aborted) {
    is_clearing_ = true;
    send(CommandKind::clear);
  } else if (status().override_percent != board_.override_percent) {
    send(CommandKind::set_override, board_.override_percent);
  } else if (feeder_) {
    steer(*board_.run);
  } else if (stands_in_run(state)) {
    // A run of another host, or of this station before it restarted. It has come to rest, as it lost that host.
    send(CommandKind::stop);
  }
}

void Pilot::steer(Run& run) {
  const State state = status().state;
  const bool ends = run.started >= run.stop() && run.started < run.job->size();
  if (ends && stands_in_run(state) && run.progress.done >= run.job->done_with(run.started)) {
    run.was_ended = true;
    return send(CommandKind::stop);
  }
  if (board_.mode != Mode::running) return;
  if (status().single_step) return send(CommandKind::set_single_step, 0);
  // Also to take one back that a plain hold has overtaken, and that would strike after the resume.
  const std::uint32_t holds_after = board_.holds_after_piece ? run.progress.done + 1 : 0;
  if (std::exchange(holds_after_, holds_after) != holds_after)
    return send(CommandKind::hold_after, static_cast<std::int32_t>(holds_after));
  if (state == State::idle) {
    if (status().manual) return send(CommandKind::set_manual, 0);
    if (feeder_->ready()) send(status().at_home ? CommandKind::start : CommandKind::home);
  } else if (state == State::held && (holds_ || halts_)) {
    holds_ = halts_ = false;
    send(CommandKind::unhold);
  } else if (state == State::held) {
    board_.come_to_rest(Mode::held, {"LinkLost", "The controller has not heard the station for a while, and holds."});
  } else if (is_at_work(state)) {
    holds_ = false;
    if (ends && !std::exchange(halts_, true)) send(CommandKind::halt);
  }
}

}  // namespace steelpost::station::shop
