#include "app/station/floor/clerk.hpp"

#include "app/station/floor/moving.hpp"
#include "app/station/floor/stock.hpp"
#include "app/station/floor/timetable.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station::shop {
namespace {

constexpr std::int64_t kMostRowsInJob = 200;
// A fast simulation makes many pieces while one write reaches the disk, so it is granted this much wall time ahead.
constexpr double kAheadWallS = 0.1;
constexpr double kMostAheadS = 300;

void cut_down(std::vector<Share>& shares, std::int64_t pieces) {
  std::erase_if(shares, [&](Share& share) {
    share.pieces = std::min(share.pieces, pieces);
    pieces -= share.pieces;
    return share.pieces == 0;
  });
}

// Whether the queue has been reordered, so that its head is no longer as the job has it.
bool is_overtaken(Sql& sql, std::string_view machine, const Job& job) {
  const std::vector<Share> head = ready_shares(sql, machine, 1);
  return !head.empty() && std::ranges::none_of(job.shares, [&](const Share& share) {
    return share.work_id == head.front().work_id && share.sequence == head.front().sequence;
  });
}

}  // namespace

Clerk::Clerk(Site& site, StoredOrders& orders, const Identity& identity, Board& board)
    : site_(site),
      orders_(orders),
      identity_(identity),
      board_(board),
      planner_(site, orders),
      feed_(identity.kind),
      is_auto_(site.options.is_auto && identity.is_simulated()) {
  site.database.read([&](Sql& sql) {
    Run left{.has_begun = true};
    sql.each("SELECT standing, boot, run, vain_starts FROM machines WHERE name = ?", {identity.name},
             [&](const Row& row) {
               if (row.text(0) == "hold") board.mode = Mode::held;
               if (row.text(0) == "abort") board.come_to_rest(Mode::aborted, {"Aborted", "The machine was aborted."});
               left.boot = static_cast<std::uint32_t>(row.integer(1));
               left.number = static_cast<std::uint32_t>(row.integer(2));
               vain_starts_ = row.integer(3);
             });
    board.has_doubts = has_doubts(sql, identity.name);
    if (sql.integer("SELECT 1 FROM grants WHERE machine = ? AND in_doubt = 0", {identity.name})) board.run = left;
  });
  follow_plant();
}

bool Clerk::step() {
  try {
    const bool has_more = work();
    if (board_.now().trouble) change_board([&] { board_.trouble = {}; });
    return has_more;
  } catch (const std::exception& error) {
    change_board([&] { board_.trouble = {"StationFault", error.what()}; });
    throw;
  }
}

void Clerk::finish() {
  const std::optional<Run> run = board_.now().run;
  if (run && (run->is_closed || identity_.is_simulated())) close(*run);
}

void Clerk::change_board(const std::function<void()>& change) {
  const std::scoped_lock lock(board_.mutex);
  change();
  board_.stir();
  site_.note(Topic::machines);
}

bool Clerk::work() {
  if (plant_version_ != site_.version(Topic::plant)) follow_plant();
  const Situation now = board_.now();
  if (now.run && !now.run->is_closed) {
    watch_queue(*now.run);
    return tend(board_.now());
  }
  if (now.run) {
    close(*now.run);
    return true;
  }
  const std::tuple stamp(site_.version(Topic::queue), *plant_version_, now.replans, now.mode);
  if (idle_at_ == stamp) return false;
  // A verdict may have come between the end of a run and its notice on the board.
  bool has_any = false;
  site_.database.read([&](Sql& sql) { has_any = has_doubts(sql, identity_.name); });
  if (has_any != now.has_doubts) change_board([&] { board_.has_doubts = has_any; });
  stand_in(board_.now());
  const Situation next = board_.now();
  if (next.mode == Mode::running ? load_job(next) : look_ahead()) return true;
  idle_at_ = stamp;
  return false;
}

void Clerk::follow_plant() {
  const std::uint64_t version = site_.version(Topic::plant);
  // Only this thread sets its work aside, so no fault that the new plant has caused is wiped here.
  std::int64_t freed = 0;
  site_.database.write([&](Sql& sql) {
    freed = sql.run(
        "UPDATE work INDEXED BY work_faulty SET fault = NULL WHERE machine = ? AND fault IS NOT NULL AND done < wanted",
        {identity_.name});
  });
  if (freed > 0) site_.note(Topic::queue);
  plant_version_ = version;
  needs_of_work_ = -1;
  const std::shared_ptr<const postproc::Plant> plant = site_.plant();
  const postproc::Machine* machine = find_machine(*plant, identity_.name);
  kernel::MachineSpec spec;
  if (machine == nullptr ||
      kernel::read_machine(sealed_bytes(machine->driver->describe()), spec) != kernel::Refusal::none) {
    spec.fingerprint = 0;
  }
  change_board([&] {
    board_.fingerprint = spec.fingerprint;
    if (board_.run && board_.run->job && board_.run->job->plant_version != plant_version_)
      board_.run->end(Ending::after_stock);
  });
}

Progress Clerk::unbooked(const Run& run) const {
  Progress progress = run.progress;
  progress.worked_s -= booked_.worked_s;
  progress.paced_s -= booked_.paced_s;
  return progress;
}

void Clerk::watch_queue(const Run& run) {
  const std::uint64_t version = site_.version(Topic::queue);
  if (!run.job || version == watched_queue_version_) return;
  std::optional<std::uint32_t> place;
  site_.database.read([&](Sql& sql) { place = first_unwanted(sql, identity_.name, run.started); });
  watched_queue_version_ = version;
  if (place != run.unwanted_from) change_board([&] { board_.run->unwanted_from = place; });
}

// True where the machine has meanwhile come far enough for another round.
bool Clerk::tend(const Situation& now) {
  const Run& run = *now.run;
  if (!run.job || !run.has_begun || run.is_closed) return run.is_closed;
  const Job& job = *run.job;
  const double speed = site_.options.speed;
  const double ahead_s = !identity_.is_simulated() ? 0
                         : speed == 0              ? kMostAheadS
                                                   : std::min(kMostAheadS, speed * kAheadWallS);
  const std::uint32_t wanted =
      now.mode == Mode::running ? std::min(run.stop(), job.to_grant(run.progress.done, ahead_s)) : 0;
  if (wanted <= run.granted && run.progress.done == run.booked) return false;

  const std::shared_ptr<const postproc::Plant> plant = site_.plant();
  const std::string& name = identity_.name;
  std::uint32_t granted = run.granted;
  bool is_stale = false;
  site_.database.write([&](Sql& sql) {
    book_done(sql, name, unbooked(run));
    if (wanted <= run.granted) return;
    is_stale = is_overtaken(sql, name, job);
    if (run.granted == 0) {
      if (is_stale || !reserve(sql, name, job)) return;
      sql.run("UPDATE machines SET boot = ?, run = ? WHERE name = ?", {run.boot, run.number, name});
      learn_times(sql, name, job);
      record_warnings(sql, name, job);
    }
    const Maker maker{name, now.user, identity_.is_simulated() || run.is_dry,
                      feed_.uses_coils ? Coils(sql, name, *plant->rules).steel_for(job.needs) : job.bundles};
    granted = grant(sql, maker, job, run.granted, wanted);
  });
  booked_ = run.progress;
  if (booked_.done > 0) vain_starts_ = 0;
  note_pieces(site_);
  bool is_due = false;
  change_board([&] {
    Run& open = *board_.run;
    open.granted = granted;
    open.booked = booked_.done;
    open.wakes_clerk_at = open.booked + std::max(1U, ahead_s > 1 ? (granted - open.booked) / 3 : 0);
    open.is_denied = open.is_denied || granted < wanted;
    if (open.is_denied || is_stale) open.end(Ending::after_stock);
    is_due = open.progress.done >= open.wakes_clerk_at;
  });
  return is_due;
}

void Clerk::close(const Run& run) {
  bool leaves_doubts = false;
  site_.database.write([&](Sql& sql) {
    book_done(sql, identity_.name, unbooked(run));
    close_run(sql, identity_.name, run.started,
              run.started != Run::kUnknown && (run.was_ended || identity_.is_simulated()));
    leaves_doubts = has_doubts(sql, identity_.name);
  });
  booked_ = {};
  needs_of_work_ = -1;
  if (run.progress.done > 0) vain_starts_ = 0;
  note_pieces(site_);
  change_board([&] {
    board_.run.reset();
    board_.has_doubts = leaves_doubts;
    if (leaves_doubts && board_.mode == Mode::running) board_.mode = Mode::stopped;
  });
}

// Under `--auto`, does what the operator would. It ends no hold and no abort.
void Clerk::stand_in(const Situation& now) {
  if (!is_auto_) return;
  if (now.has_doubts) {
    site_.database.write([&](Sql& sql) {
      const std::int64_t count = judge(sql, identity_.name, 0, Verdict::scrap);
      audit(sql, kAutoUser, "doubt-scrap", identity_.name + ": " + std::to_string(count) + " pieces");
    });
    note_pieces(site_);
    change_board([&] { board_.has_doubts = false; });
  }
  const auto rests = [](Mode mode) { return mode == Mode::stopped || mode == Mode::idle || mode == Mode::complete; };
  bool has_work = false;
  if (rests(now.mode)) site_.database.read([&](Sql& sql) { has_work = !ready_shares(sql, identity_.name, 1).empty(); });
  if (!has_work) return;
  change_board([&] {
    if (!rests(board_.mode)) return;
    board_.come_to_rest(Mode::running, {});
    board_.user = kAutoUser;
  });
}

// Under `--auto`, loads what is missing.
void Clerk::supply(const std::vector<std::string>& materials) {
  if (!is_auto_) return;
  const std::shared_ptr<const postproc::Plant> plant = site_.plant();
  std::vector<std::string> missing;
  site_.database.read([&](Sql& sql) { missing = Coils(sql, identity_.name, *plant->rules).missing(materials); });
  if (missing.empty()) return;
  site_.database.write([&](Sql& sql) {
    Coils coils(sql, identity_.name, *plant->rules);
    for (const std::string& material : missing) {
      const std::string name = drivers::plain_spelling(material);
      // A mesh may have two grades of one size, and the second must not unload the first.
      coils.load(sql, {material, "SIM-COIL-" + name, "SIM-HEAT-" + name}, feed_, !feed_.holds_one_size);
    }
  });
}

bool Clerk::load_job(const Situation& now) {
  const std::string& name = identity_.name;
  // A station that is killed again and again must get as far as a piece, so it plans less each time.
  const std::int64_t shrinking = std::clamp<std::int64_t>(3 * (vain_starts_ - 1), 0, 9);
  std::vector<Share> shares;
  bool has_work = false;
  site_.database.read([&](Sql& sql) {
    shares = ready_shares(sql, name, std::max<std::int64_t>(1, kMostRowsInJob >> shrinking));
    has_work = has_free_work(sql, name);
  });
  if (shares.empty() || now.obstacle) {
    change_board([&] {
      board_.is_starved = has_work;
      if (board_.mode == Mode::running && (!has_work || now.obstacle))
        board_.mode = now.obstacle ? Mode::stopped : Mode::complete;
    });
    return false;
  }
  change_board([&] { board_.is_starved = false; });
  cut_down(shares, kMostPiecesInJob >> shrinking);
  if (feed_.holds_one_size || feed_.cuts_stock) supply({shares.front().material});
  std::shared_ptr<const Job> job;
  try {
    job = planner_.plan(name, shares, Purpose::to_run);
  } catch (const Refusal& refusal) {
    if (refusal.why >= Why::broken) throw;
    set_aside(site_, orders_, shares.front().work_id, name, refusal.what());
    return true;
  }
  std::string objection;
  if (feed_.uses_coils) {
    supply(job->needs);
    const std::shared_ptr<const postproc::Plant> plant = site_.plant();
    site_.database.read([&](Sql& sql) { objection = Coils(sql, name, *plant->rules).objection_to(job->needs); });
  }
  change_board([&] {
    board_.needs = job->needs;
    if (board_.mode != Mode::running || board_.replans != now.replans) return;
    if (!objection.empty()) return board_.come_to_rest(Mode::idle, {"WrongCoil", objection});
    if (job->plant_version == plant_version_) board_.run = Run{.job = job};
  });
  return true;
}

// While the machine rests: finds what the head of its queue needs, and replaces guessed times by planned ones.
bool Clerk::look_ahead() {
  const std::string& name = identity_.name;
  std::vector<Share> next;
  std::vector<Share> guessed;
  site_.database.read([&](Sql& sql) {
    next = ready_shares(sql, name, 1);
    sql.each(
        "SELECT id, item_id, stage, sequence, material, wanted - done, is_timed FROM work INDEXED BY work_open "
        "WHERE machine = ? AND done < wanted ORDER BY sequence LIMIT ?",
        {name, kMostRowsInJob}, [&](const Row& row) {
          if (next.empty()) next.push_back(share_in(row));
          if (row.integer(6) == 0) guessed.push_back(share_in(row));
        });
  });
  if (const std::int64_t head = next.empty() ? 0 : next.front().work_id; head != needs_of_work_) {
    std::vector<std::string> needs =
        next.empty() ? std::vector<std::string>{} : planner_.needs_of(name, feed_, next[0]);
    change_board([&] { board_.needs = std::move(needs); });
    needs_of_work_ = head;
  }
  if (guessed.empty()) return false;
  cut_down(guessed, kMostPiecesInJob);
  std::unique_ptr<Job> job;
  try {
    job = planner_.plan(name, guessed, Purpose::to_time);
  } catch (const Refusal& refusal) {
    if (refusal.why >= Why::broken) throw;
  }
  site_.database.write([&](Sql& sql) {
    if (job) learn_times(sql, name, *job);
    // Where there is no job, the guess stays.
    sql.run("UPDATE work SET is_timed = 1 WHERE id = ? AND machine = ?", {guessed.front().work_id, name});
  });
  site_.note(Topic::queue);
  return true;
}

}  // namespace steelpost::station::shop
