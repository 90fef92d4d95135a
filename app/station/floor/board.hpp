#pragma once

#include <condition_variable>
#include <mutex>

#include "app/station/floor/grants.hpp"

// A machine has two threads. The runner talks to the controller, and never touches the database or plans. The clerk
// plans and keeps the count. They, and the operator's calls, meet at the board, whose lock nobody holds for long.
namespace steelpost::station::shop {

// What people, or a fault, last asked of the machine. The runner brings the controller into line with it.
enum class Mode : std::uint8_t { stopped, idle, running, held, aborted, complete };

struct Alarm {
  std::string code;  // empty for none
  std::string message;

  explicit operator bool() const { return !code.empty(); }
  friend bool operator==(const Alarm&, const Alarm&) = default;
};

// One run of the controller, from when the clerk has planned it until the clerk has closed its count.
struct Run {
  static constexpr std::uint32_t kUnknown = ~std::uint32_t{0};

  std::shared_ptr<const Job> job;  // null for one that was open when the station last ended

  // The clerk's.
  std::uint32_t granted = 0;
  std::uint32_t booked = 0;
  std::uint32_t wakes_clerk_at = 1;  // pieces done
  bool is_denied = false;            // no more will be granted
  Ending ending = Ending::none;      // anyone may hasten it
  // The place of the first piece that is granted, has not started, and is no longer to be made here.
  std::optional<std::uint32_t> unwanted_from;

  // The runner's.
  bool has_begun = false;
  bool is_closed = false;
  bool was_ended = false;  // on purpose, so that what is under way is known to be unfinished
  bool is_dry = false;
  std::uint32_t boot = 0;
  std::uint32_t number = 0;
  std::uint32_t started = 0;  // `kUnknown` where it closed without the controller's word
  Progress progress;          // its times count from the run's start
  double piece_worked_s = 0;  // this and the next: since the last piece was done
  double piece_paced_s = 0;
  std::uint32_t operation = kernel::kNoOperation;
  double operation_s = 0;

  // How many pieces will have been started when it ends.
  [[nodiscard]] std::uint32_t stop() const {
    const std::uint32_t wanted_to =
        unwanted_from ? job->next_stop(std::max(started, *unwanted_from), Ending::soon) : job->size();
    return std::min({job->next_stop(started, ending), wanted_to, is_denied ? granted : job->size()});
  }
  void end(Ending how) { ending = std::max(ending, how); }
};

struct Situation {
  Mode mode = Mode::stopped;
  std::string user;  // who started or resumed it
  Alarm alarm;       // why it came to rest; the next start or reset clears it
  int override_percent = 100;
  bool holds_after_piece = false;
  bool clears = false;                  // a reset that the controller has yet to get
  std::optional<Correction> rehearsal;  // how a simulated machine's steel really behaves
  std::uint64_t replans = 0;            // a job that was planned before the last is stale
  std::optional<Run> run;

  // The runner's.
  bool is_online = true;
  bool is_dry_run = false;
  Alarm obstacle;  // why the link allows no job
  kernel::State controller = kernel::State::stopped;
  std::int64_t ticks = 0;

  // The clerk's.
  std::uint32_t fingerprint = 0;  // of the machine as the plant file has it
  std::vector<std::string> needs;
  bool is_starved = false;
  bool has_doubts = false;
  Alarm trouble;  // of the station itself

  void come_to_rest(Mode rest, Alarm why) {
    mode = rest;
    alarm = std::move(why);
  }
};

struct Board : Situation {
  std::mutex mutex;
  std::condition_variable stirred;
  std::uint64_t stirs = 0;

  // With the lock held: there is news for the runner.
  void stir() {
    ++stirs;
    stirred.notify_all();
  }
  [[nodiscard]] Situation now() {
    const std::scoped_lock lock(mutex);
    return *this;
  }
};

// In place of the kind of a machine that has left the plant.
inline constexpr const char* kGoneKind = "gone";

// What stays the same for as long as a machine is in the plant.
struct Identity {
  std::string name;
  std::string kind;
  std::string link;
  std::string key_file;

  [[nodiscard]] bool is_workbench() const { return kind == "workbench"; }
  [[nodiscard]] bool is_simulated() const { return link.empty() && !is_workbench(); }
  friend bool operator==(const Identity&, const Identity&) = default;
};

// The controller is in a run, and may move.
constexpr bool is_at_work(kernel::State state) {
  using enum kernel::State;
  return state == execute || state == starting || state == suspending || state == suspended || state == unsuspending ||
         state == unholding;
}

}  // namespace steelpost::station::shop
