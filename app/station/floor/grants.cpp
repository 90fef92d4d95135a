#include "app/station/floor/grants.hpp"

#include <algorithm>
#include <utility>

#include "app/station/base/site.hpp"
#include "app/station/floor/places.hpp"
#include "app/station/floor/queue.hpp"
#include "app/station/floor/stock.hpp"

namespace steelpost::station::shop {
namespace {

// The machine's pace follows about its last hour of work.
constexpr double kPaceMemoryS = 3600;

struct Grant {
  std::int64_t id;
  std::int64_t work_id;
  std::int64_t item_id;
  std::int64_t before_id;
  std::int64_t start_place;
  std::int64_t done_place;
  std::int64_t batch;
  double seconds;
};

std::vector<Grant> grants_of(Sql& sql, std::string_view machine, bool in_doubt, std::int64_t below_place = INT64_MAX) {
  std::vector<Grant> grants;
  sql.each(
      "SELECT grants.id, work_id, item_id, before_id, start_place, done_place, batch, seconds FROM grants "
      "JOIN work ON work.id = work_id WHERE grants.machine = ? AND in_doubt = ? AND done_place < ? ORDER BY done_place",
      {machine, in_doubt, below_place}, [&](const Row& row) {
        grants.push_back({row.integer(0), row.integer(1), row.integer(2), row.integer(3), row.integer(4),
                          row.integer(5), row.integer(6), row.number(7)});
      });
  return grants;
}

std::int64_t room_of(Sql& sql, std::string_view machine, std::int64_t work_id) {
  return sql.integer("SELECT room FROM work WHERE id = ? AND machine = ? AND hold IS NULL", {work_id, machine})
      .value_or(0);
}

void count_granted(Sql& sql, const Share& share, std::int64_t count) {
  sql.run("UPDATE work SET busy = busy + ?1, waiting = waiting - iif(stage = 0, 0, ?1) WHERE id = ?2",
          {count, share.work_id});
  sql.run("UPDATE items SET started = 1 WHERE id = ? AND started = 0", {share.item_id});
}

std::int64_t add_grant(Sql& sql, const Maker& maker, const Share& share, std::uint32_t place, const Job::Piece& piece,
                       std::span<const Steel> steel) {
  constexpr const char* kFirstWaiting =
      "SELECT min(id) FROM pieces INDEXED BY pieces_waiting WHERE item_id = ? AND stage = ? AND is_waiting";
  const std::int64_t before =
      share.stage == 0 ? 0 : sql.integer(kFirstWaiting, {share.item_id, share.stage - 1}).value_or(0);
  const std::int64_t id = sql.insert(
      "INSERT INTO grants (machine, work_id, before_id, start_place, done_place, batch, seconds, operator, simulated) "
      "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
      {maker.machine, share.work_id, before != 0 ? Value(before) : Value(nullptr), place, piece.done_place, piece.batch,
       piece.seconds, maker.user, maker.is_simulated});
  if (before != 0) {
    sql.run("UPDATE pieces SET is_waiting = 0 WHERE id = ?", {before});
    sql.run("UPDATE grants SET simulated = simulated OR (SELECT simulated FROM pieces WHERE id = ?) WHERE id = ?",
            {before, id});
    sql.run("INSERT INTO grant_steel SELECT ?, material, coil, heat FROM piece_steel WHERE piece_id = ?", {id, before});
    return id;
  }
  for (const Steel& each : steel)
    sql.run("INSERT OR IGNORE INTO grant_steel VALUES (?, ?, ?, ?)", {id, each.material, each.coil, each.heat});
  return id;
}

void forget(Sql& sql, std::int64_t grant_id) {
  sql.run("DELETE FROM grant_steel WHERE grant_id = ?", {grant_id});
  sql.run("DELETE FROM grants WHERE id = ?", {grant_id});
}

// Turns the grant into a piece. `scrap` is empty for a good one.
void record(Sql& sql, std::int64_t grant_id, double seconds, std::string_view scrap) {
  const std::int64_t piece = sql.insert(
      "INSERT INTO pieces (item_id, stage, is_last, before_id, machine, operator, made_ms, seconds, simulated, scrap, "
      "is_waiting) SELECT item_id, stage, is_last, before_id, grants.machine, operator, ?1, ?2, simulated, ?3, "
      "?3 IS NULL AND NOT is_last FROM grants JOIN work ON work.id = work_id WHERE grants.id = ?4",
      {now_ms(), seconds, scrap.empty() ? Value(nullptr) : Value(scrap), grant_id});
  sql.run("INSERT INTO piece_steel SELECT ?, material, coil, heat FROM grant_steel WHERE grant_id = ?",
          {piece, grant_id});
  forget(sql, grant_id);
}

void count_good(Sql& sql, std::int64_t work_id, std::int64_t count) {
  sql.run("UPDATE work SET busy = busy - ?1, done = done + ?1 WHERE id = ?2", {count, work_id});
  sql.run(
      "UPDATE work SET waiting = waiting + ? WHERE (item_id, stage) = (SELECT item_id, stage + 1 FROM work WHERE id = "
      "?)",
      {count, work_id});
  sql.run("UPDATE items SET made = made + ? WHERE id = (SELECT item_id FROM work WHERE id = ? AND is_last)",
          {count, work_id});
}

// Takes a good piece, and the same piece off each machine before, out of the count.
void lose(Sql& sql, std::int64_t piece_id, std::string_view reason) {
  while (piece_id != 0) {
    std::int64_t before = 0;
    std::int64_t item = 0;
    std::int64_t stage = 0;
    bool is_last = false;
    bool is_waiting = false;
    std::string machine;
    sql.each(
        "SELECT before_id, item_id, stage, pieces.is_last, is_waiting, work.machine FROM pieces "
        "JOIN work USING (item_id, stage) WHERE pieces.id = ?",
        {piece_id}, [&](const Row& row) {
          before = row.integer(0);
          item = row.integer(1);
          stage = row.integer(2);
          is_last = row.integer(3) != 0;
          is_waiting = row.integer(4) != 0;
          machine = row.text(5);
        });
    sql.run("UPDATE pieces SET scrap = ?, is_waiting = 0 WHERE id = ?", {reason, piece_id});
    sql.run(
        "UPDATE work SET done = done - 1, sequence = iif(done < wanted, sequence, ?) WHERE item_id = ? AND stage = ?",
        {front_of_queue(sql, machine), item, stage});
    if (is_last) sql.run("UPDATE items SET made = made - 1 WHERE id = ?", {item});
    if (is_waiting) sql.run("UPDATE work SET waiting = waiting - 1 WHERE item_id = ? AND stage = ?", {item, stage + 1});
    piece_id = before;
  }
}

void scrap_grant(Sql& sql, const Grant& grant, double seconds, std::string_view reason) {
  record(sql, grant.id, seconds, reason);
  sql.run("UPDATE work SET busy = busy - 1 WHERE id = ?", {grant.work_id});
  lose(sql, grant.before_id, reason);
  follow_loss(sql, grant.item_id);
}

void take_back(Sql& sql, const Grant& grant) {
  forget(sql, grant.id);
  sql.run("UPDATE work SET busy = busy - 1, waiting = waiting + (stage > 0) WHERE id = ?", {grant.work_id});
  if (grant.before_id != 0) sql.run("UPDATE pieces SET is_waiting = 1 WHERE id = ?", {grant.before_id});
  follow_loss(sql, grant.item_id);
}

}  // namespace

std::uint32_t grant(Sql& sql, const Maker& maker, const Job& job, std::uint32_t from, std::uint32_t to) {
  std::map<std::uint32_t, std::int64_t> rooms;
  std::uint32_t end = from;
  for (std::uint32_t place = from; place < to; ++place) {
    const std::uint32_t share = job.pieces[place].share;
    const auto [room, is_new] = rooms.try_emplace(share);
    if (is_new) room->second = room_of(sql, maker.machine, job.shares[share].work_id);
    if (--room->second < 0) break;
    if (place + 1 == job.size() || job.pieces[place + 1].begins_group) end = place + 1;
  }
  std::map<std::uint32_t, std::int64_t> counts;
  for (std::uint32_t place = from; place < end; ++place) {
    const Job::Piece& piece = job.pieces[place];
    const Blank* blank = job.blanks.empty() ? nullptr : &job.blanks[piece.batch];
    add_grant(sql, maker, job.shares[piece.share], place, piece,
              blank != nullptr && blank->stock_id != 0 ? std::span(&blank->steel, 1) : std::span(maker.steel));
    ++counts[piece.share];
  }
  for (const auto& [share, count] : counts) count_granted(sql, job.shares[share], count);
  return end;
}

void record_warnings(Sql& sql, std::string_view machine, const Job& job) {
  for (const Job::Warning& warning : job.warnings) {
    for (const Share& share : job.shares) {
      sql.run(
          "INSERT INTO findings SELECT order_id, NULL, 1, 'warning', ?1, ?2, 0, ?3 FROM items WHERE id = ?4 AND NOT "
          "EXISTS (SELECT 1 FROM findings WHERE order_id = items.order_id AND weight = 1 AND message = ?3)",
          {warning.code, machine, warning.message, share.item_id});
    }
  }
}

// A later stage still finishes what a cancelled order has begun.
std::optional<std::uint32_t> first_unwanted(Sql& sql, std::string_view machine, std::uint32_t started) {
  const std::optional<std::int64_t> place = sql.integer(
      "SELECT start_place FROM grants JOIN work ON work.id = work_id WHERE grants.machine = ?1 AND in_doubt = 0 AND "
      "start_place >= ?2 AND (hold IS NOT NULL OR work.machine <> ?1 OR (is_withdrawn AND stage = 0)) "
      "ORDER BY start_place LIMIT 1",
      {machine, started});
  return place ? std::optional(static_cast<std::uint32_t>(*place)) : std::nullopt;
}

void book_done(Sql& sql, std::string_view machine, const Progress& progress) {
  const std::vector<Grant> grants = grants_of(sql, machine, false, progress.done);
  if (grants.empty()) return;
  double planned_s = 0;
  for (const Grant& grant : grants) planned_s += grant.seconds;
  const bool is_timed = progress.worked_s > 0 && planned_s > 0;
  std::map<std::int64_t, std::int64_t> good;
  std::int64_t batch = -1;
  for (const Grant& grant : grants) {
    if (std::exchange(batch, grant.batch) != grant.batch) use_up(sql, machine, batch);
    const double seconds = grant.seconds * (is_timed ? progress.worked_s / planned_s : 1);
    if (std::ranges::count(progress.spoilt, grant.done_place) != 0) {
      scrap_grant(sql, grant, seconds, "tolerance");
      continue;
    }
    record(sql, grant.id, seconds, "");
    ++good[grant.work_id];
  }
  for (const auto& [work_id, count] : good) count_good(sql, work_id, count);
  keep_remnants(sql, machine, progress.done);
  const double fading = is_timed ? kPaceMemoryS / (kPaceMemoryS + planned_s) : 1;
  sql.run(
      "UPDATE machines SET vain_starts = 0, planned_s = planned_s * ?1 + ?2, ran_s = ran_s * ?1 + ?3 WHERE name = ?4",
      {fading, is_timed ? planned_s : 0.0, is_timed ? progress.paced_s : 0.0, machine});
}

void close_run(Sql& sql, std::string_view machine, std::uint32_t started, bool are_unfinished) {
  for (const Grant& grant : grants_of(sql, machine, false)) {
    if (grant.start_place >= started) {
      take_back(sql, grant);
      continue;
    }
    use_up(sql, machine, grant.batch);
    if (are_unfinished) {
      scrap_grant(sql, grant, 0, "unfinished");
    } else {
      sql.run("UPDATE grants SET in_doubt = 1 WHERE id = ?", {grant.id});
    }
  }
  release_stock(sql, machine);
}

bool has_doubts(Sql& sql, std::string_view machine) {
  return sql.integer("SELECT 1 FROM grants WHERE machine = ? AND in_doubt = 1", {machine}).has_value();
}

std::int64_t judge(Sql& sql, std::string_view machine, std::int64_t id, Verdict verdict) {
  std::int64_t count = 0;
  for (const Grant& grant : grants_of(sql, machine, true)) {
    if (id != 0 && id != grant.id) continue;
    ++count;
    if (verdict == Verdict::unmade) take_back(sql, grant);
    if (verdict == Verdict::scrap) scrap_grant(sql, grant, 0, "doubt");
    if (verdict != Verdict::good) continue;
    record(sql, grant.id, grant.seconds, "");
    count_good(sql, grant.work_id, 1);
  }
  return count;
}

void scrap_piece(Sql& sql, std::int64_t piece_id, const std::string& reason) {
  const std::string name = "Piece " + std::to_string(piece_id);
  const std::optional<std::int64_t> item = sql.integer("SELECT item_id FROM pieces WHERE id = ?", {piece_id});
  if (!item) throw Refusal(Why::not_found, "NotFound", name + " is not known.");
  if (sql.text("SELECT scrap FROM pieces WHERE id = ?", {piece_id}))
    throw Refusal(Why::conflict, "AlreadyScrap", name + " is scrap already.");
  while (const auto later = sql.integer("SELECT id FROM pieces WHERE before_id = ?", {piece_id})) piece_id = *later;
  if (const auto machine = sql.text("SELECT machine FROM grants WHERE before_id = ?", {piece_id}))
    throw Refusal(Why::conflict, "WrongState", name + " is now at " + *machine + ". Scrap it once it is off there.");
  lose(sql, piece_id, reason);
  follow_loss(sql, *item);
  move_to_front(sql, {*item});
}

void tick_off(Sql& sql, const Maker& maker, const Share& share) {
  if (const std::int64_t room = room_of(sql, maker.machine, share.work_id); share.pieces > room) {
    throw Refusal(Why::conflict, "TooMany",
                  "Only " + std::to_string(room) + " pieces of this work are released, there, and still to be made.");
  }
  for (std::int64_t piece = 0; piece < share.pieces; ++piece)
    record(sql, add_grant(sql, maker, share, 0, {}, maker.steel), 0, "");
  count_granted(sql, share, share.pieces);
  count_good(sql, share.work_id, share.pieces);
}

void note_pieces(Site& site) {
  for (const Topic topic : {Topic::pieces, Topic::queue, Topic::orders, Topic::machines}) site.note(topic);
}

}  // namespace steelpost::station::shop
