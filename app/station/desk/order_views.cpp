#include "app/station/desk/order_views.hpp"

#include <limits>

#include "app/station/desk/ledger.hpp"
#include "app/station/desk/revision.hpp"
#include "drivers/remarks.hpp"

namespace steelpost::station {
namespace {

constexpr std::int64_t kLastId = std::numeric_limits<std::int64_t>::max();
constexpr std::int64_t kMostListed = 1000;

constexpr const char* kState = R"(CASE
    WHEN is_restored THEN 'restored' WHEN is_deciding THEN 'revision' WHEN is_cancelled THEN 'cancelled'
    WHEN is_replaced THEN 'replaced' WHEN faults + bad_items > 0 THEN 'incomplete' WHEN NOT is_open THEN 'done'
    WHEN NOT is_enabled THEN 'not_enabled' WHEN NOT is_released THEN 'received' WHEN started THEN 'running'
    ELSE 'released' END)";

Json order_head(Sql& sql, std::int64_t order_id) {
  const std::string state = state_of(sql, order_id);
  return sql
      .json_row(R"(SELECT id, name, via, received_ms, received_by, is_released AS "released?",
          NOT is_released AND NOT is_restored AND NOT is_cancelled AND NOT is_replaced AND pieces_left > 0 AND EXISTS
            (SELECT 1 FROM units WHERE order_id = orders.id AND state = 'current' AND is_enabled) AS "can_release?",
          wanted, made, pieces_left, bad_items, faults, repeats FROM orders WHERE id = ?)",
                {order_id})
      ->set("state", state);
}

Json items_of(Sql& sql, std::int64_t order_id) {
  return sql.json_rows(R"(SELECT i.id AS item_id, ident AS id, source, line, kind, order_no AS "order", element, mark,
        grade, i.count, made, i.wanted, sum(iif(s.state = 'by_hand', s.aside, 0)) AS by_hand,
        sum(s.carried) AS carried,
        scanned, length_mm, weight_kg, status,
        CASE WHEN status = 'skipped' THEN 'skipped' WHEN is_repeat THEN 'repeat'
          WHEN max(s.state = 'revision') THEN 'revision'
          WHEN max(s.state = 'by_hand') THEN 'by_hand'
          WHEN NOT max(s.state = 'open') AND max(s.state = 'replaced') THEN 'replaced'
          WHEN NOT max(s.state = 'open') AND sum(s.count - s.carried - s.aside) > i.wanted THEN 'cancelled'
          WHEN is_bad AND sum(s.carried) < max(1, i.count) THEN iif(max(s.state = 'open'), 'bad', 'cancelled')
          WHEN kind IN ('cage', 'assembly') THEN 'assembled'
          WHEN made >= i.wanted + i.aside THEN 'done' ELSE 'open' END AS state,
        iif(made < i.wanted + i.aside OR max(s.state = 'revision'), hold, NULL) AS hold,
        (SELECT machine FROM work WHERE item_id = i.id ORDER BY stage LIMIT 1) AS machine
      FROM items i JOIN shares s ON s.item_id = i.id WHERE i.order_id = ? GROUP BY i.place ORDER BY i.place)",
                       {order_id});
}

Json elements_of(Sql& sql, std::int64_t order_id) {
  static const std::string kQuery = drivers::sentence({R"(
      WITH counted AS MATERIALIZED (SELECT u.*, )",
                                                       kPiecesLacking, R"( AS lacking,
        (SELECT coalesce(sum(s.count), 0) FROM shares s JOIN items i ON i.id = s.item_id
         WHERE s.unit_id = u.id AND i.status <> 'skipped' AND i.kind NOT IN ('cage', 'assembly')) AS pieces
        FROM units u WHERE u.order_id = ?)
      SELECT kind, order_no AS "order", name, state, is_enabled AS "enabled?", pieces AS count, pieces - lacking AS made,
        state = 'current' AND lacking = 0 AS "complete?", other_order_id FROM counted ORDER BY id)"});
  return sql.json_rows(kQuery, {order_id});
}

Json list_orders(Sql& sql, const Call& call) {
  const bool is_open = call.flag("open");
  const std::int64_t after = call.integer("after", 0, kLastId, 0);
  const std::int64_t before = call.integer("before", 0, kLastId, kLastId);
  const std::int64_t limit = call.integer("limit", 1, kMostListed, kMostListed);
  const std::string query = std::string("SELECT id FROM (SELECT id FROM orders ") +
                            (is_open ? "INDEXED BY open_orders WHERE is_open = 1 AND" : "WHERE") +
                            " id > ? AND id < ? ORDER BY id " + (call.has("after") ? "ASC" : "DESC") +
                            " LIMIT ?) ORDER BY id";
  Json list = Json::list();
  for (const std::int64_t id : ids_of(sql, query, {after, before, limit})) {
    Json order = order_head(sql, id);
    list.add(call.flag("items", true) ? order.set("items", items_of(sql, id)) : order);
  }
  return list;
}

Json difference_of(Sql& sql, const Call& call) {
  state_of(sql, call.id());
  Json list = Json::list();
  std::set<std::int64_t> unused;
  for (const std::int64_t unit :
       ids_of(sql, "SELECT id FROM units WHERE order_id = ? AND state = 'waiting'", {call.id()})) {
    list.add(sql.json_row(R"(SELECT order_no AS "order", name, why, other_order_id FROM units WHERE id = ?)", {unit})
                 ->set("lines", Revision(sql, unit, unused).lines()));
  }
  return list;
}

Json list_deliveries(Sql& sql, const Call& call) {
  return sql.json_rows("SELECT * FROM deliveries WHERE id < ? ORDER BY id DESC LIMIT ?",
                       {call.integer("before", 0, kLastId, kLastId), call.integer("limit", 1, kMostListed, 100)});
}

}  // namespace

std::string state_of(Sql& sql, std::int64_t order_id) {
  static const std::string kQuery = drivers::sentence({"SELECT ", kState, " FROM orders WHERE id = ?"});
  std::optional<std::string> state = sql.text(kQuery, {order_id});
  if (!state) throw Refusal(Why::not_found, "NotFound", "There is no order " + std::to_string(order_id) + ".");
  return std::move(*state);
}

Json order_in_full(Sql& sql, std::int64_t order_id) {
  Json order = order_head(sql, order_id);
  order.set("items", items_of(sql, order_id)).set("elements", elements_of(sql, order_id));
  order.set("findings", sql.json_rows(R"(SELECT severity, code, item_id, ident AS item, f.source, f.line, message
      FROM findings f LEFT JOIN items i ON i.id = item_id WHERE f.order_id = ? ORDER BY weight, f.rowid LIMIT 1000)",
                                      {order_id}));
  return order;
}

void add_order_views(Site& site, Routes& routes) {
  const auto add = [&](const char* path, const char* summary, std::vector<Parameter> parameters,
                       Json (*view)(Sql&, const Call&)) {
    routes.push_back({"GET", path, Access::viewer, summary, std::move(parameters), [&site, view](const Call& call) {
                        Json json;
                        site.database.read([&](Sql& sql) { json = view(sql, call); });
                        return Answer(json);
                      }});
  };
  const Parameter before{"before", "integer", "Only ids below this"};
  add("/api/orders", "The newest orders by rising id, with their states and counts",
      {before,
       {"after", "integer", "The first ones above this id, and not the newest"},
       {"limit", "integer", "At most so many, up to 1000"},
       {"open", "boolean", "Only those with something left to make or to decide"},
       {"items", "boolean", "False leaves out their items"}},
      list_orders);
  add("/api/orders/{id}", "One order, with its items, elements and findings", {},
      [](Sql& sql, const Call& call) { return order_in_full(sql, call.id()); });
  add("/api/orders/{id}/difference", "What each revision that waits in this order would change", {}, difference_of);
  add("/api/deliveries", "All that was sent, newest first, with repeats and rejections",
      {before, {"limit", "integer", "At most so many, up to 1000; 100 unless given"}}, list_deliveries);
}

}  // namespace steelpost::station
