#include "app/station/books/owed.hpp"

#include <algorithm>

#include "app/station/base/site.hpp"

namespace steelpost::station {
namespace {

// The good pieces after `last_piece_id`, which moves on to the last of them.
std::vector<Batch> new_batches(Sql& sql, std::int64_t item_id, std::int64_t& last_piece_id) {
  std::vector<Batch> batches;
  sql.each(
      "SELECT id, machine, operator, simulated, made_ms FROM pieces"
      " WHERE item_id = ? AND id > ? AND is_last AND scrap IS NULL ORDER BY id",
      {item_id, last_piece_id}, [&](const Row& row) {
        last_piece_id = row.integer(0);
        Batch piece{row.text(1), row.text(2), row.integer(3) != 0};
        sql.each("SELECT material, coil, heat FROM piece_steel WHERE piece_id = ? ORDER BY 1, 2, 3", {last_piece_id},
                 [&](const Row& steel) { piece.steel.push_back({steel.text(0), steel.text(1), steel.text(2)}); });
        const auto way_of = [](const Batch& batch) {
          return std::tie(batch.machine, batch.made_by, batch.is_simulated, batch.steel);
        };
        if (batches.empty() || way_of(batches.back()) != way_of(piece)) batches.push_back(std::move(piece));
        ++batches.back().count;
        batches.back().made_ms = row.integer(4);
      });
  return batches;
}

// `owed.settled` comes as the ledger has it.
void count_pieces(Sql& sql, std::int64_t made, Owed& owed) {
  Owed::Settled& told = owed.settled;
  std::vector<Batch> batches = new_batches(sql, owed.item_id, told.last_piece_id);
  std::int64_t fresh = 0;
  for (const Batch& batch : batches) fresh += batch.count;
  if (owed.confirmed) told.produced = std::max(told.produced, *owed.confirmed);
  const std::int64_t due = std::max<std::int64_t>(made - told.produced, 0);

  // Pieces that were made by hand have no record.
  const std::int64_t unrecorded = owed.confirmed ? due - fresh : made - told.made - fresh;
  if (unrecorded > 0) {
    batches.push_back({.count = unrecorded, .made_ms = now_ms()});
    fresh += unrecorded;
  } else if (!owed.confirmed) {
    owed.scrapped = -unrecorded;
  }

  // The earliest pieces make up for scrap, or are among those confirmed.
  std::int64_t counted_before = fresh - due;
  for (Batch& batch : batches) {
    const std::int64_t part = std::min(batch.count, counted_before);
    if (part > 0 && !owed.confirmed) owed.remade.emplace_back(batch).count = part;
    counted_before -= part;
    batch.count -= part;
    if (batch.count > 0) owed.produced.push_back(std::move(batch));
  }
  told.produced += due;
  told.made = made;
}

}  // namespace

std::vector<Owed> read_owed(Sql& sql, std::size_t most_items) {
  std::vector<Owed> all;
  sql.each(
      "SELECT i.id, i.order_id, i.kind, i.ident, i.source, i.line, i.order_no, i.element, i.mark, i.count,"
      " i.length_mm, i.weight_kg, iif(r.told_imported, NULL, o.received_ms), iif(r.told_started, NULL, r.started_ms),"
      " r.confirmed, r.changes, r.produced, r.made, r.last_piece_id, i.made"
      " FROM returns r INDEXED BY returns_owed CROSS JOIN items i ON i.id = r.item_id"
      " CROSS JOIN orders o ON o.id = i.order_id WHERE r.changes > 0 ORDER BY r.item_id LIMIT ?",
      {most_items}, [&](const Row& row) {
        const auto maybe = [&](int column) {
          return row.is_null(column) ? std::nullopt : std::optional(row.integer(column));
        };
        Owed& owed =
            all.emplace_back(Owed{.item_id = row.integer(0),
                                  .order_id = row.integer(1),
                                  .kind = row.text(2),
                                  .id = row.text(3),
                                  .source = row.text(4),
                                  .line = row.integer(5),
                                  .order = row.text(6),
                                  .element = row.text(7),
                                  .mark = row.text(8),
                                  .count = row.integer(9),
                                  .length_mm = row.number(10),
                                  .weight_kg = row.number(11),
                                  .imported_ms = maybe(12),
                                  .started_ms = maybe(13),
                                  .confirmed = maybe(14),
                                  .settled = {row.integer(15), row.integer(16), row.integer(17), row.integer(18)}});
        sql.each("SELECT machine, material FROM work WHERE item_id = ? AND stage = 0 ORDER BY id DESC LIMIT 1",
                 {owed.item_id}, [&](const Row& work) {
                   owed.first_machine = work.text(0);
                   owed.material = work.text(1);
                 });
        count_pieces(sql, row.integer(19), owed);
      });
  return all;
}

void settle(Sql& sql, const Owed& owed) {
  const Owed::Settled& told = owed.settled;
  sql.run(
      "UPDATE returns SET changes = changes - ?, told_imported = 1, told_started = max(told_started, ?),"
      " confirmed = nullif(confirmed, ?), produced = ?, made = ?, last_piece_id = ? WHERE item_id = ?",
      {told.changes, owed.started_ms.has_value(), owed.confirmed.value_or(-1), told.produced, told.made,
       told.last_piece_id, owed.item_id});
}

}  // namespace steelpost::station
