#include "app/station/floor/machine.hpp"

#include "app/station/floor/timetable.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station::shop {
namespace {

using kernel::State;

constexpr int kClerksPauseMs = 100;
// A hold or an abort is answered once the machine stands and its count is booked, or else after this.
constexpr std::int64_t kMostWaitMs = 1000;

constexpr std::array<std::pair<std::string_view, const char*>, 14> kRemedies{{
    {"Offline", "Check the controller and its cable. To go on without it, abort, and judge the pieces in doubt."},
    {"LinkLost", "Check the controller's cable, look at the machine, and then resume or start."},
    {"ControllerRestarted", "Look at the machine, judge the pieces in doubt, and start."},
    {"OtherMachine", "Write the description again with steelpost-rig machine, and restart the controller with it."},
    {"DryRun", "Start the controller without --dry-run, or the station with --allow-mixed."},
    {"InDoubt", "Look at each piece, and say whether it is good, scrap, or was never begun."},
    {"WrongCoil", "Load the coil that is needed and enter it, or put other work first."},
    {"CannotMake", "Move the work to another machine, mend the plant file, or cancel the item."},
    {"OutOfTolerance", "Enter a correction, or put other work first. Then reset and start."},
    {"EmergencyStop", "Remove the danger, release the emergency stop, and reset."},
    {"MachineFault", "Clear the cause at the machine, and reset."},
    {"Aborted", "Clear the machine, and reset."},
    {"JobRefused", "Check that the controller and the station are of one version, and reset."},
    {"StationFault", "Make room on the disk, or mend what the message names. The machine then goes on by itself."},
}};

bool still_moves(const Situation& now) {
  return now.run && !now.run->is_closed && (is_at_work(now.controller) || now.controller == State::holding);
}

}  // namespace

const char* state_of(const Situation& now, const Identity& identity) {
  if (!now.is_online) return "Offline";
  switch (now.mode) {
    case Mode::stopped: return "Stopped";
    case Mode::idle: return "Idle";
    case Mode::complete: return "Complete";
    case Mode::running: return now.is_starved && !now.run ? "Suspended" : "Execute";
    case Mode::held: return still_moves(now) ? "Holding" : "Held";
    case Mode::aborted: break;
  }
  return now.run || (!identity.is_simulated() && now.controller != State::aborted) ? "Aborting" : "Aborted";
}

std::vector<const char*> commands_in(const Situation& now, const Identity& identity) {
  if (identity.is_workbench() || identity.kind == kGoneKind) return {};
  if (now.mode == Mode::aborted) {
    const bool is_aborting = now.run || state_of(now, identity) == std::string_view("Aborting");
    return is_aborting ? std::vector<const char*>{} : std::vector<const char*>{"reset"};
  }
  if (!now.is_online) return {"abort"};
  if (now.mode == Mode::running) return {"hold", "abort"};
  if (now.mode == Mode::held) return {"resume", "abort"};
  if (now.mode == Mode::idle && !now.alarm) return {"start", "abort"};
  return {"start", "abort", "reset"};
}

Alarm alarm_of(const Situation& now) {
  if (now.obstacle) return now.obstacle;
  if (now.trouble) return now.trouble;
  if (now.alarm || !now.has_doubts) return now.alarm;
  return {"InDoubt", "It is not known whether the last pieces were finished."};
}

const char* remedy_for(std::string_view code) {
  const auto* found = std::ranges::find_if(kRemedies, [&](auto& entry) { return entry.first == code; });
  return found == kRemedies.end() ? "" : found->second;
}

Machine::Machine(Site& site, StoredOrders& orders, Identity its_identity)
    : identity(std::move(its_identity)), site_(site), orders_(orders) {
  if (identity.is_workbench()) {
    board_.mode = Mode::idle;
    return;
  }
  if (!identity.is_simulated()) {
    board_.is_online = false;
    board_.obstacle = {"Offline", "The controller has not answered yet."};
  }
  clerk_.emplace(site, orders, identity, board_);
  clerks_thread_.emplace(identity.name, kClerksPauseMs, [this] { return clerk_->step(); });
  runner_.emplace(site, identity, board_, [this] { clerks_thread_->wake(); });
}

void Machine::close() {
  const std::scoped_lock lock(threads_mutex_);
  if (!runner_) return;
  runner_.reset();
  clerks_thread_.reset();
  try {
    clerk_->finish();
  } catch (const Refusal& refusal) {
    Site::log(identity.name + ": " + refusal.what());
  }
}

void Machine::change(Ending ending, const std::function<void(Situation&)>& edit) {
  {
    const std::scoped_lock lock(board_.mutex);
    if (edit) edit(board_);
    if (ending != Ending::none) ++board_.replans;
    if (board_.run) board_.run->end(ending);
    board_.stir();
  }
  site_.note(Topic::machines);
  const std::scoped_lock lock(threads_mutex_);
  if (clerks_thread_) clerks_thread_->wake();
}

void Machine::need_state_for(std::string_view command, const Situation& now) const {
  if (std::ranges::count(commands_in(now, identity), command) != 0) return;
  if (!now.is_online) throw Refusal(Why::conflict, "Offline", now.obstacle.message + " " + remedy_for("Offline"));
  throw Refusal(Why::conflict, "WrongState",
                identity.name + " is " + (identity.is_workbench() ? "a workbench" : state_of(now, identity)) +
                    ", and so cannot " + std::string(command) + ".");
}

void Machine::check_start(const Situation& now, bool is_resumed) {
  const auto refuse = [](const char* code, const std::string& message) {
    throw Refusal(Why::conflict, code, message + " " + remedy_for(code));
  };
  if (now.obstacle) refuse(now.obstacle.code == "DryRun" ? "DryRun" : "OtherMachine", now.obstacle.message);
  const bool is_auto = site_.options.is_auto && identity.is_simulated();
  if (now.has_doubts && !is_auto) refuse("InDoubt", identity.name + " has pieces in doubt.");
  std::vector<Share> head;
  bool has_work = false;
  site_.database.read([&](Sql& sql) {
    head = ready_shares(sql, identity.name, 1);
    has_work = has_free_work(sql, identity.name);
  });
  if (!has_work && !is_resumed)
    throw Refusal(Why::conflict, "NoWork", identity.name + " has no work that is released. Release an order first.");

  const Feed feed(identity.kind);
  if (!feed.uses_coils) return;
  const Run* run = now.run && now.run->job && !now.run->is_closed ? &*now.run : nullptr;
  const bool job_goes_on = run != nullptr && (run->started > run->progress.done || run->started < run->stop());
  if (!job_goes_on && (head.empty() || is_auto)) return;
  const std::vector<std::string> needs =
      job_goes_on ? run->job->needs : Planner(site_, orders_).needs_of(identity.name, feed, head.front());
  const std::shared_ptr<const postproc::Plant> plant = site_.plant();
  std::string objection;
  site_.database.read([&](Sql& sql) { objection = Coils(sql, identity.name, *plant->rules).objection_to(needs); });
  if (objection.empty()) return;
  change(Ending::none, [&](Situation& board) { board.alarm = {"WrongCoil", objection}; });
  refuse("WrongCoil", objection);
}

void Machine::await_rest() {
  for (const std::int64_t until_ms = steady_ms() + kMostWaitMs; steady_ms() < until_ms;) {
    const Situation at = now();
    const bool is_booked = !at.run || at.run->booked == at.run->progress.done;
    const std::string_view state = state_of(at, identity);
    if (is_booked && state != "Holding" && state != "Aborting") return;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

void Machine::obey(std::string_view command, const std::string& user, bool holds_after_piece) {
  const bool goes = command == "start" || command == "resume";
  std::optional<std::uint32_t> unwanted_from;
  if (goes) {
    const Situation before = now();
    need_state_for(command, before);
    check_start(before, command == "resume");
    // It is written first, so that a start which a full disk refuses moves nothing later.
    site_.database.write([&](Sql& sql) {
      audit(sql, user, command, identity.name);
      // The clerk may not yet have seen a cancel that came just before.
      if (before.run) unwanted_from = first_unwanted(sql, identity.name, before.run->started);
    });
  }
  change(Ending::none, [&](Situation& board) {
    need_state_for(command, board);
    if (command == "hold") board.mode = Mode::held;
    if (command == "abort") board.come_to_rest(Mode::aborted, {"Aborted", user + " has aborted the machine."});
    if (command == "reset") board.come_to_rest(Mode::idle, {});
    if (command == "reset") board.clears = board.is_online && !identity.is_simulated();
    if (!goes) return;
    board.come_to_rest(Mode::running, {});
    board.user = user;
    board.holds_after_piece = holds_after_piece;
    if (board.run && unwanted_from) board.run->unwanted_from = unwanted_from;
    ++board.replans;
  });
  const bool stands = command == "hold" || command == "abort";
  site_.database.write([&](Sql& sql) {
    // Calls may overtake each other on their way here, so the board says what stands.
    const Mode mode = now().mode;
    sql.run("UPDATE machines SET standing = nullif(?, '') WHERE name = ?", {mode == Mode::held      ? "hold"
                                                                            : mode == Mode::aborted ? "abort"
                                                                                                    : "",
                                                                            identity.name});
    if (!goes) audit(sql, user, command, identity.name);
  });
  if (stands) await_rest();
}

}  // namespace steelpost::station::shop
