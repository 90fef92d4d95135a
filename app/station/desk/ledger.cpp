#include "app/station/desk/ledger.hpp"

#include <algorithm>

#include "app/station/floor/queue.hpp"
#include "drivers/remarks.hpp"

namespace steelpost::station {
namespace {

struct Wanted {
  std::int64_t item_id = 0;
  std::int64_t own = 0;
  std::int64_t others = 0;  // by the item's other shares, to which begun pieces go first
};

Wanted wanted_of(Sql& sql, std::int64_t share_id) {
  Wanted wanted;
  sql.each(
      "SELECT item_id, wanted, (SELECT sum(wanted) FROM shares WHERE item_id = s.item_id) - wanted "
      "FROM shares s WHERE id = ?",
      {share_id}, [&](const Row& row) { wanted = {row.integer(0), row.integer(1), row.integer(2)}; });
  return wanted;
}

}  // namespace

std::vector<std::int64_t> ids_of(Sql& sql, std::string_view query, Values values) {
  std::vector<std::int64_t> ids;
  sql.each(query, values, [&](const Row& row) { ids.push_back(row.integer(0)); });
  return ids;
}

void refresh_order(Sql& sql, std::int64_t order_id) {
  // Work joins its queue as it is wanted, so this keeps the sequence in which it was planned.
  std::vector<std::pair<std::int64_t, std::int64_t>> raised;
  sql.each(R"(SELECT i.id, sum(s.wanted) FROM items i JOIN shares s ON s.item_id = i.id WHERE i.order_id = ?
      GROUP BY i.place HAVING max(s.state = 'open') AND sum(s.wanted) > i.wanted
      ORDER BY (SELECT min(id) FROM work WHERE item_id = i.id))",
           {order_id}, [&](const Row& row) { raised.emplace_back(row.integer(0), row.integer(1)); });
  for (const auto& [item, wanted] : raised) set_wanted(sql, item, wanted);
  sql.run(R"(UPDATE orders SET
      is_deciding = EXISTS (SELECT 1 FROM units WHERE order_id = ?1 AND state = 'waiting'),
      is_enabled = NOT EXISTS (SELECT 1 FROM units WHERE order_id = ?1 AND state = 'current' AND NOT is_enabled),
      is_replaced = (SELECT max(state IN ('replaced', 'dropped')) AND NOT max(state IN ('current', 'waiting'))
                     FROM units WHERE order_id = ?1) IS 1,
      is_touched = has_assemblies,
      bad_items = (SELECT count(*) FROM items i WHERE order_id = ?1 AND is_bad AND EXISTS
                    (SELECT 1 FROM shares WHERE item_id = i.id AND state = 'open' AND carried < max(1, count)))
    WHERE id = ?1)",
          {order_id});
  sql.run("UPDATE orders SET faults = 0 WHERE id = ? AND (is_replaced OR is_cancelled)", {order_id});
  // What is withdrawn has no hold, so that the pieces which have begun are finished.
  sql.run(R"(UPDATE items SET hold = due.hold FROM (
      SELECT i.id, CASE
        WHEN o.is_restored THEN 'restored'
        WHEN max(s.is_held) OR (max(s.state = 'revision') AND NOT max(s.state = 'open')) THEN 'revision'
        WHEN NOT max(s.state = 'open') THEN NULL
        WHEN max(s.state = 'open' AND NOT u.is_enabled) THEN 'not_enabled'
        WHEN NOT o.is_released THEN 'not_released'
        WHEN o.control_changes > 0 THEN 'wait'
        ELSE i.control_hold END AS hold
      FROM items i JOIN orders o ON o.id = i.order_id JOIN shares s ON s.item_id = i.id JOIN units u ON u.id = s.unit_id
      WHERE i.order_id = ? AND i.has_work GROUP BY i.place) AS due
    WHERE items.id = due.id AND items.hold IS NOT due.hold)",
          {order_id});
  sql.run(
      "UPDATE work SET hold = i.hold FROM items i WHERE i.order_id = ? AND work.item_id = i.id "
      "AND work.hold IS NOT i.hold",
      {order_id});
  complete_assemblies(sql, order_id);
}

std::int64_t begun_of_share(Sql& sql, std::int64_t share_id) {
  const Wanted wanted = wanted_of(sql, share_id);
  if (wanted.own == 0) return 0;
  return std::clamp<std::int64_t>(pieces_begun(sql, wanted.item_id) - wanted.others, 0, wanted.own);
}

void withdraw_share(Sql& sql, std::int64_t share_id, const char* state) {
  const Wanted wanted = wanted_of(sql, share_id);
  add_wanted(sql, share_id, begun_of_share(sql, share_id) - wanted.own);
  // Otherwise someone counts on what has begun, and a piece that is lost has to be made again.
  if (state == std::string_view("cancelled") && wanted.own > 0 && wanted.others == 0) withdraw(sql, wanted.item_id);
  sql.run("UPDATE shares SET state = ?, is_held = 0 WHERE id = ?", {state, share_id});
}

void add_wanted(Sql& sql, std::int64_t share_id, std::int64_t pieces) {
  if (pieces == 0) return;
  const Wanted wanted = wanted_of(sql, share_id);
  const std::int64_t all = set_wanted(sql, wanted.item_id, wanted.others + wanted.own + pieces);
  sql.run("UPDATE shares SET wanted = ? WHERE id = ?", {all - wanted.others, share_id});
}

void add_aside(Sql& sql, std::int64_t share_id, std::int64_t pieces, Aside how) {
  if (pieces == 0) return;
  sql.run("UPDATE shares SET aside = aside + ? WHERE id = ?", {pieces, share_id});
  const std::int64_t item = wanted_of(sql, share_id).item_id;
  sql.run("UPDATE items SET aside = aside + ?1, made = made + ?1 WHERE id = ?2", {pieces, item});
  if (how == Aside::by_hand) return;
  sql.run(
      "UPDATE returns SET confirmed = (SELECT made FROM items WHERE id = ?1), changes = changes + 1 "
      "WHERE item_id = ?1",
      {item});
}

void complete_assemblies(Sql& sql, std::int64_t order_id, Aside how) {
  if (sql.integer("SELECT is_touched FROM orders WHERE id = ?", {order_id}) != 1) return;
  static const std::string kDue = drivers::sentence(
      {"SELECT own.id FROM units u JOIN shares own ON own.unit_id = u.id JOIN items whole ON whole.id = "
       "own.item_id WHERE u.order_id = ? AND own.state = 'open' AND whole.kind IN ('cage', 'assembly') AND NOT "
       "whole.is_bad AND whole.status <> 'skipped' AND own.carried + own.aside < own.count AND u.is_enabled AND ",
       kPiecesLacking, " = 0"});
  for (const std::int64_t share : ids_of(sql, kDue, {order_id}))
    add_aside(sql, share, sql.integer("SELECT count - carried - aside FROM shares WHERE id = ?", {share}).value_or(0),
              how);
  sql.run("UPDATE orders SET is_touched = 0 WHERE id = ?", {order_id});
}

void note_orders(Site& site) {
  site.note(Topic::orders);
  site.note(Topic::queue);
}

}  // namespace steelpost::station
