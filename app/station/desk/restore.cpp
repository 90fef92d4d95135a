#include "app/station/desk/restore.hpp"

#include <algorithm>

#include "app/station/base/routes.hpp"
#include "app/station/desk/ledger.hpp"
#include "app/station/floor/queue.hpp"

namespace steelpost::station {
namespace {

// Pieces that were under way at the backup are taken to be among `stated`: the machines ask about those.
void correct(Sql& sql, std::int64_t item_id, std::int64_t stated) {
  const auto column = [&](const char* query) { return sql.integer(query, {item_id}).value_or(0); };
  const std::int64_t made = column("SELECT made FROM items WHERE id = ?");
  const std::int64_t most = column("SELECT wanted + aside FROM items WHERE id = ?");
  const std::string item = "Item " + std::to_string(item_id);
  if (stated < made) {
    throw Refusal(Why::conflict, "CountTooLow",
                  item + " had " + std::to_string(made) + " pieces at the backup. Book those that are gone as scrap.");
  }
  if (stated > most)
    throw Refusal(Why::bad_request, "CountTooHigh", item + " has only " + std::to_string(most) + " pieces to make.");
  std::int64_t found = stated - column("SELECT aside FROM items WHERE id = ?") - pieces_begun(sql, item_id);
  for (const std::int64_t share : ids_of(sql, "SELECT id FROM shares WHERE item_id = ? ORDER BY id", {item_id})) {
    const std::int64_t pieces =
        std::clamp<std::int64_t>(found, 0, sql.integer("SELECT wanted FROM shares WHERE id = ?", {share}).value_or(0));
    add_wanted(sql, share, -pieces);
    add_aside(sql, share, pieces, Aside::found);
    found -= pieces;
  }
}

}  // namespace

void hold_after_restore(Sql& sql) {
  if (sql.run("DELETE FROM facts WHERE name = 'restored'") == 0) return;
  for (const std::int64_t order : ids_of(sql, "SELECT id FROM orders WHERE is_open = 1")) {
    sql.run("UPDATE orders SET is_restored = 1 WHERE id = ?", {order});
    refresh_order(sql, order);
  }
}

void confirm_counts(Sql& sql, std::int64_t order_id, const Fields& made) {
  if (sql.run("UPDATE orders SET is_restored = 0 WHERE id = ? AND is_restored", {order_id}) == 0)
    throw Refusal(Why::conflict, "NotRestored", "This order's counts do not wait to be confirmed.");
  const Call counts{.fields = made};
  for (const auto& [name, unused] : made) {
    const auto item = sql.integer("SELECT id FROM items WHERE order_id = ? AND id = ?", {order_id, name});
    if (!item) throw Refusal(Why::bad_request, "BadField", "made has a key that is no item_id of this order.");
    correct(sql, *item, counts.integer(name, 0, 1'000'000'000));
  }
  sql.run("UPDATE orders SET is_touched = has_assemblies WHERE id = ?", {order_id});
  complete_assemblies(sql, order_id, Aside::found);
}

}  // namespace steelpost::station
