#include "app/station/floor/timetable.hpp"

#include <algorithm>
#include <utility>

namespace steelpost::station::shop {
namespace {

constexpr int kStretchBits = 18;  // as the triggers of `queue_sums` have it
constexpr double kGuessMemoryS = 8 * 3600;

}  // namespace

void learn_times(Sql& sql, std::string_view machine, const Job& job) {
  std::vector<double> shares_s(job.shares.size());
  for (const Job::Piece& piece : job.pieces) shares_s[piece.share] += piece.seconds;
  double guessed_s = 0;
  double timed_s = 0;
  for (std::size_t index = 0; index < shares_s.size(); ++index) {
    const Share& share = job.shares[index];
    const auto pieces = static_cast<double>(share.pieces);
    if (const auto guess_ms = sql.number("SELECT piece_ms FROM work WHERE id = ? AND is_timed = 0", {share.work_id})) {
      guessed_s += *guess_ms / 1000 * pieces;
      timed_s += shares_s[index];
    }
    sql.run("UPDATE work SET piece_ms = ?, is_timed = 1 WHERE id = ? AND machine = ?",
            {std::llround(shares_s[index] * 1000 / pieces), share.work_id, machine});
  }
  sql.run("UPDATE machines SET guessed_s = guessed_s * ?1 + ?2, timed_s = timed_s * ?1 + ?3 WHERE name = ?4",
          {kGuessMemoryS / (kGuessMemoryS + timed_s), guessed_s, timed_s, machine});
}

bool has_free_work(Sql& sql, std::string_view machine) {
  return sql.integer("SELECT 1 FROM queue_sums WHERE machine = ? AND is_free = 1", {machine}).has_value();
}

const Timetable::Scale& Timetable::scale_of(const std::string& machine) {
  const auto [entry, is_new] = scales_.try_emplace(machine);
  Scale& scale = entry->second;
  if (!is_new) return scale;
  const Tempo tempo = tempos_[machine];
  double guessed_share = 1;
  sql_.each("SELECT guessed_s, timed_s, planned_s, ran_s FROM machines WHERE name = ?", {machine}, [&](const Row& row) {
    if (row.number(0) > 0) guessed_share = row.number(1) / row.number(0);
    if (row.number(2) > 0) scale.timed = row.number(3) / row.number(2);
  });
  if (tempo.override_percent > 0) scale.timed *= 100.0 / tempo.override_percent;
  scale.guessed = scale.timed * guessed_share;
  scale.under_way_s = scale.timed * tempo.under_way_s;
  return scale;
}

double Timetable::seconds(const std::string& machine, std::int64_t guessed_ms, std::int64_t timed_ms) {
  const Scale& scale = scale_of(machine);
  return (static_cast<double>(guessed_ms) * scale.guessed + static_cast<double>(timed_ms) * scale.timed) / 1000;
}

void Timetable::add_totals(const std::string& machine, Json& object) {
  for (const bool is_free : {true, false}) {
    sql_.each(
        "SELECT sum(row_count), sum(pieces), sum(guessed_ms), sum(timed_ms) FROM queue_sums "
        "WHERE machine = ? AND is_free = ?",
        {machine, is_free}, [&](const Row& row) {
          const double all_s = seconds(machine, row.integer(2), row.integer(3));
          object.set(is_free ? "rows" : "held_rows", row.integer(0))
              .set(is_free ? "pieces" : "held_pieces", row.integer(1))
              .set(is_free ? "remaining_s" : "held_s",
                   std::max(0.0, all_s - (is_free ? scale_of(machine).under_way_s : 0)));
        });
  }
}

double Timetable::ends_in_s(const std::string& machine, std::int64_t sequence) {
  const std::int64_t stretch = sequence >> kStretchBits;
  const auto [entry, is_new] = stretches_.try_emplace({machine, stretch});
  Stretch& known = entry->second;
  if (is_new) {
    known.read_to = stretch << kStretchBits;
    known.sum_s = -scale_of(machine).under_way_s;
    sql_.each("SELECT sum(guessed_ms), sum(timed_ms) FROM queue_sums WHERE machine = ? AND is_free = 1 AND stretch < ?",
              {machine, stretch},
              [&](const Row& row) { known.sum_s += seconds(machine, row.integer(0), row.integer(1)); });
  }
  auto& ends = known.ends;
  if (sequence >= known.read_to) {
    sql_.each(
        "SELECT sequence, (wanted - done) * piece_ms, is_timed FROM work INDEXED BY work_open WHERE machine = ? AND "
        "done < wanted AND sequence >= ? AND sequence <= ? AND hold IS NULL AND fault IS NULL ORDER BY sequence",
        {machine, known.read_to, sequence}, [&](const Row& row) {
          known.sum_s +=
              row.integer(2) != 0 ? seconds(machine, 0, row.integer(1)) : seconds(machine, row.integer(1), 0);
          ends.emplace_back(row.integer(0), std::max(0.0, known.sum_s));
        });
    known.read_to = sequence + 1;
  }
  const auto found = std::ranges::lower_bound(ends, sequence, {}, &std::pair<std::int64_t, double>::first);
  return found == ends.end() ? 0 : found->second;
}

std::optional<double> Timetable::item_ends_in_s(std::int64_t item_id, std::int64_t stage) {
  std::optional<double> end_s;
  bool is_held = false;
  sql_.each(
      "SELECT machine, sequence, piece_ms, hold IS NULL AND fault IS NULL FROM work INDEXED BY work_of_item "
      "WHERE item_id = ? AND stage <= ? AND done < wanted ORDER BY stage",
      {item_id, stage}, [&](const Row& row) {
        is_held = is_held || row.integer(3) == 0;
        if (is_held) return;
        const std::string machine = row.text(0);
        end_s = std::max(ends_in_s(machine, row.integer(1)), end_s ? *end_s + seconds(machine, 0, row.integer(2)) : 0);
      });
  return is_held ? std::nullopt : end_s;
}

std::optional<double> Timetable::complete_in_s(std::int64_t order_id, const std::string& element) {
  if (sql_.integer("SELECT 1 FROM work INDEXED BY work_of_element WHERE order_id = ? AND element = ? AND "
                   "done < wanted AND (hold IS NULL AND fault IS NULL) = 0",
                   {order_id, element})) {
    return std::nullopt;
  }
  // From the last machine by name to the first, the element's last row in each queue.
  double end_s = 0;
  std::string machine = "\xFF";  // sorts after any name
  for (bool has_more = true; std::exchange(has_more, false);) {
    sql_.each(
        "SELECT machine, item_id, stage FROM work INDEXED BY work_of_element WHERE order_id = ? AND element = ? AND "
        "done < wanted AND (hold IS NULL AND fault IS NULL) = 1 AND machine < ? "
        "ORDER BY machine DESC, sequence DESC LIMIT 1",
        {order_id, element, std::string(machine)}, [&](const Row& row) {
          has_more = true;
          machine = row.text(0);
          end_s = std::max(end_s, item_ends_in_s(row.integer(1), row.integer(2)).value_or(0));
        });
  }
  return end_s;
}

}  // namespace steelpost::station::shop
