#include "app/station/floor/queue.hpp"

#include <ranges>

#include "app/station/floor/places.hpp"
#include "postproc/plan/routing.hpp"

namespace steelpost::station {
namespace shop {

std::int64_t front_of_queue(Sql& sql, std::string_view machine) {
  return sql.integer("SELECT min(sequence) FROM work WHERE machine = ? AND done < wanted", {machine}).value_or(0) -
         kSequenceStep;
}

std::int64_t end_of_queue(Sql& sql, std::string_view machine) {
  return sql.integer("SELECT max(sequence) FROM work WHERE machine = ? AND done < wanted", {machine}).value_or(0) +
         kSequenceStep;
}

void place_behind(Sql& sql, std::int64_t work_id, std::string_view machine, std::int64_t sequence) {
  // Where there is no gap, the next row gives way, and so on up to the first gap.
  for (bool is_taken = true; is_taken;) {
    std::int64_t next_id = 0;
    std::int64_t next = sequence + 2 * kSequenceStep;
    sql.each(
        "SELECT id, sequence FROM work WHERE machine = ? AND done < wanted AND sequence > ? AND id <> ? "
        "ORDER BY sequence LIMIT 1",
        {machine, sequence, work_id}, [&](const Row& row) {
          next_id = row.integer(0);
          next = row.integer(1);
        });
    is_taken = next == sequence + 1;
    sequence = is_taken ? next : sequence + std::min((next - sequence) / 2, kSequenceStep);
    sql.run("UPDATE work SET sequence = ? WHERE id = ?", {sequence, work_id});
    work_id = next_id;
  }
}

void follow_loss(Sql& sql, std::int64_t item_id) {
  if (sql.integer("SELECT 1 FROM work WHERE item_id = ? AND is_withdrawn", {item_id})) withdraw(sql, item_id);
}

}  // namespace shop

namespace {

struct ItemWork {
  std::int64_t id;
  std::string machine;
  bool is_open;
};

std::vector<ItemWork> work_of(Sql& sql, std::int64_t item_id) {
  std::vector<ItemWork> rows;
  sql.each("SELECT id, machine, done < wanted FROM work WHERE item_id = ? ORDER BY stage", {item_id},
           [&](const Row& row) { rows.push_back({row.integer(0), row.text(1), row.integer(2) != 0}); });
  return rows;
}

}  // namespace

void enqueue(Sql& sql, std::int64_t item_id, const postproc::Assignment& assignment, const char* hold) {
  const auto count =
      static_cast<std::uint64_t>(sql.integer("SELECT max(count, 1) FROM items WHERE id = ?", {item_id}).value_or(1));
  for (std::size_t index = 0; index < assignment.stage_count(); ++index) {
    const postproc::Stage& stage = assignment.stage(index);
    const double piece_s = stage.recipe->seconds_for(count) / static_cast<double>(count);
    sql.run(
        "INSERT INTO work (item_id, stage, machine, material, sequence, hold, wanted, is_last, order_id, element, "
        "piece_ms) SELECT id, ?, ?, ?, ?, ?, wanted, ?, order_id, element, ? FROM items WHERE id = ?",
        {index, stage.machine->name, stage.recipe->material, shop::end_of_queue(sql, stage.machine->name),
         hold == nullptr ? Value(nullptr) : Value(hold), index + 1 == assignment.stage_count(),
         std::llround(piece_s * 1000), item_id});
  }
}

std::int64_t pieces_begun(Sql& sql, std::int64_t item_id) {
  return sql.integer("SELECT done + busy FROM work WHERE item_id = ? AND stage = 0", {item_id}).value_or(0);
}

std::int64_t set_wanted(Sql& sql, std::int64_t item_id, std::int64_t wanted) {
  wanted = std::max(wanted, pieces_begun(sql, item_id));
  sql.run("UPDATE items SET wanted = ? WHERE id = ?", {wanted, item_id});
  for (const ItemWork& work : work_of(sql, item_id)) {
    if (!work.is_open)
      sql.run("UPDATE work SET sequence = ? WHERE id = ?", {shop::end_of_queue(sql, work.machine), work.id});
    sql.run("UPDATE work SET wanted = ?, is_withdrawn = 0 WHERE id = ?", {wanted, work.id});
  }
  return wanted;
}

std::int64_t withdraw(Sql& sql, std::int64_t item_id) {
  const std::int64_t wanted = set_wanted(sql, item_id, 0);
  sql.run("UPDATE work SET is_withdrawn = 1 WHERE item_id = ?", {item_id});
  return wanted;
}

void move_to_front(Sql& sql, const std::vector<std::int64_t>& item_ids) {
  for (const std::int64_t item_id : std::views::reverse(item_ids)) {
    for (const ItemWork& work : work_of(sql, item_id)) {
      if (work.is_open)
        sql.run("UPDATE work SET sequence = ? WHERE id = ?", {shop::front_of_queue(sql, work.machine), work.id});
    }
  }
}

}  // namespace steelpost::station
