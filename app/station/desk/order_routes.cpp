#include "app/station/desk/checked.hpp"
#include "app/station/desk/intake.hpp"
#include "app/station/desk/ledger.hpp"
#include "app/station/desk/order_views.hpp"
#include "app/station/desk/restore.hpp"
#include "app/station/desk/revision.hpp"
#include "app/station/desk/routes.hpp"

namespace steelpost::station {
namespace {

// One call that changes an order.
struct Change {
  Sql& sql;
  const Call& call;
  std::int64_t order_id = 0;
  std::set<std::int64_t> touched;

  [[nodiscard]] bool holds(const char* query) const { return sql.integer(query, {order_id}).value_or(0) != 0; }
  [[nodiscard]] bool is_deciding() const { return holds("SELECT is_deciding FROM orders WHERE id = ?"); }
};

[[noreturn]] void refuse_unconfirmed(std::int64_t order_id) {
  throw Refusal(Why::conflict, "CountsUnconfirmed",
                "Order " + std::to_string(order_id) + " comes from a backup. Confirm its counts first.");
}

void need_confirmed(const Change& change) {
  if (change.holds("SELECT is_restored FROM orders WHERE id = ?")) refuse_unconfirmed(change.order_id);
}

void decide(Change& change, const std::string& decision) {
  Sql& sql = change.sql;
  for (const std::int64_t unit :
       ids_of(sql, "SELECT id FROM units WHERE order_id = ? AND state = 'waiting'", {change.order_id})) {
    Revision revision(sql, unit, change.touched);
    if (decision == "replace") revision.replace();
    if (decision == "add") revision.add();
    if (decision == "decline") revision.decline("declined");
  }
  for (const std::int64_t order : change.touched) {
    if (decision == "replace" && sql.integer("SELECT is_restored FROM orders WHERE id = ?", {order}) == 1)
      refuse_unconfirmed(order);
  }
  audit(sql, change.call.user, decision, "revision in order " + std::to_string(change.order_id));
}

void release(Change& change) {
  need_confirmed(change);
  if (change.holds("SELECT is_cancelled OR is_replaced FROM orders WHERE id = ?")) {
    throw Refusal(Why::conflict, "OrderClosed",
                  "The order is " + state_of(change.sql, change.order_id) + ". Ask for it again to have it made.");
  }
  if (change.holds("SELECT NOT max(is_enabled) FROM units WHERE order_id = ? AND state IN ('current', 'waiting')")) {
    throw Refusal(Why::conflict, "NotEnabled",
                  "The order's file does not approve it for production. Have it sent again as approved.");
  }
  const bool is_person = change.sql.text("SELECT role FROM users WHERE name = ?", {change.call.user}) != "mes";
  if (change.is_deciding() && is_person) {
    decide(change, "replace");
  } else if (change.is_deciding() &&
             !change.holds("SELECT count(*) FROM units WHERE order_id = ? AND state = 'current'")) {
    throw Refusal(Why::conflict, "NeedsPerson", "The order is a revision that an operator has to look at.");
  }
  change.sql.run("UPDATE orders SET is_released = 1 WHERE id = ?", {change.order_id});
}

void cancel(Change& change) {
  need_confirmed(change);
  if (!change.holds("SELECT is_open FROM orders WHERE id = ?")) return;
  if (change.is_deciding()) decide(change, "decline");
  for (const std::int64_t share : ids_of(change.sql,
                                         "SELECT s.id FROM items i JOIN shares s ON s.item_id = i.id "
                                         "WHERE i.order_id = ? AND s.state = 'open'",
                                         {change.order_id}))
    withdraw_share(change.sql, share, "cancelled");
  change.sql.run("UPDATE orders SET is_cancelled = NOT is_replaced WHERE id = ?", {change.order_id});
}

void decide_revision(Change& change) {
  const std::string decision = change.call.text("decision");
  if (decision != "replace" && decision != "add" && decision != "decline")
    throw Refusal(Why::bad_request, "BadField", "decision must be replace, add or decline.");
  need_confirmed(change);
  if (!change.is_deciding()) throw Refusal(Why::conflict, "NoRevision", "No revision waits in this order.");
  decide(change, decision);
  change.sql.run(
      "UPDATE orders SET is_released = is_released OR ?2 <> 'decline', is_cancelled = NOT EXISTS "
      "(SELECT 1 FROM units WHERE order_id = ?1 AND state IN ('current', 'replaced')) WHERE id = ?1",
      {change.order_id, decision});
}

void settle_item(Change& change, bool is_by_hand) {
  need_confirmed(change);
  Sql& sql = change.sql;
  bool has_settled = false;
  for (const std::int64_t share : ids_of(sql,
                                         "SELECT s.id FROM shares s JOIN items i ON i.id = s.item_id "
                                         "WHERE i.id = ? AND s.state = 'open' AND i.status <> 'skipped'",
                                         {change.call.id()})) {
    withdraw_share(sql, share, is_by_hand ? "by_hand" : "cancelled");
    const std::int64_t rest = *sql.integer("SELECT count - carried - aside - wanted FROM shares WHERE id = ?", {share});
    if (is_by_hand) add_aside(sql, share, rest, Aside::by_hand);
    has_settled =
        has_settled || rest > 0 || sql.integer("SELECT is_bad FROM items WHERE id = ?", {change.call.id()}) == 1;
  }
  if (!has_settled)
    throw Refusal(Why::conflict, "NothingLeft", "No piece of this item waits to be begun, so there is none to settle.");
}

struct Action {
  const char* name;  // the end of its path, and its word in the log
  bool is_for_item;
  Access access;
  const char* summary;
  std::vector<Parameter> parameters;
  void (*run)(Change&);
};

Json act(Site& site, const Action& action, const Call& call) {
  std::int64_t order_id = call.id();
  const std::string subject = (action.is_for_item ? "item " : "order ") + std::to_string(call.id());
  site.database.write([&](Sql& sql) {
    const auto found = sql.integer(
        action.is_for_item ? "SELECT order_id FROM items WHERE id = ?" : "SELECT id FROM orders WHERE id = ?",
        {call.id()});
    if (!found) throw Refusal(Why::not_found, "NotFound", "There is no " + subject + ".");
    order_id = *found;
    Change change{sql, call, order_id, {order_id}};
    action.run(change);
    for (const std::int64_t order : change.touched) refresh_order(sql, order);
    audit(sql, call.user, action.name, call.has("made") ? subject + ": " + call.text("made") : subject);
  });
  note_orders(site);
  Json order;
  site.database.read([&](Sql& sql) { order = order_in_full(sql, order_id); });
  return order;
}

std::vector<Action> actions() {
  return {
      {"release",
       false,
       Access::operator_or_mes,
       "Lets it be made. A person's release also accepts a revision.",
       {},
       release},
      {"cancel", false, Access::operator_or_mes, "Withdraws what has not begun, and declines a revision", {}, cancel},
      {"revision",
       false,
       Access::operator_only,
       "Decides the revisions that wait in it, and releases what is accepted",
       {{"decision", "string", "replace (make the difference), add (it is more work) or decline"}},
       decide_revision},
      {"dismiss-faults",
       false,
       Access::operator_only,
       "Says that the errors of its files have been seen to",
       {},
       [](Change& change) { change.sql.run("UPDATE orders SET faults = 0 WHERE id = ?", {change.order_id}); }},
      {"confirm",
       false,
       Access::operator_only,
       "Confirms its counts after a restore",
       {{"made", "string", "A JSON object: for each item_id to correct, the good pieces that exist"}},
       [](Change& change) {
         confirm_counts(change.sql, change.order_id, read_fields(change.call.text("made", "{}")));
       }},
      {"cancel",
       true,
       Access::operator_only,
       "Withdraws the pieces of one item that have not begun",
       {},
       [](Change& change) { settle_item(change, false); }},
      {"by-hand",
       true,
       Access::operator_only,
       "Counts the pieces of one item that have not begun as made by hand",
       {},
       [](Change& change) { settle_item(change, true); }}};
}

Answer upload(Site& site, StoredOrders& orders, const Call& call) {
  site.need_room(call.body.size());
  KeptFiles files = KeptFiles::of_upload(site, call.text("name", ""), std::string(call.body));
  const Delivery delivery{files.inputs().front(), "upload", call.user, call.text("again", "")};
  return answer_of(site, take(site, orders, delivery, files, files.read_order()));
}

Answer order_again(Site& site, StoredOrders& orders, const Call& call) {
  Delivery delivery{.via = "again", .user = call.user, .again = call.text("key")};
  if (delivery.again.empty()) throw Refusal(Why::bad_request, "BadField", "key must not be empty.");
  std::optional<KeptFiles> files;
  site.database.read([&](Sql& sql) {
    files.emplace(sql, call.id());
    delivery.name = *sql.text("SELECT name FROM orders WHERE id = ?", {call.id()});
  });
  return answer_of(site, take(site, orders, delivery, *files, files->read_order()));
}

}  // namespace

void add_order_routes(Site& site, StoredOrders& orders, Routes& routes) {
  routes.push_back({"POST",
                    "/api/orders",
                    Access::operator_or_mes,
                    "Takes an order or a ProdControl file: 201 once it is on disk, 200 for a repeat, 422 where nothing "
                    "in it can be made",
                    {{"name", "string", "The file's name, as a label"},
                     {"again", "string", "A key that has not come with this content has a repeat made again"}},
                    [&](const Call& call) { return upload(site, orders, call); },
                    true});
  routes.push_back({"POST",
                    "/api/orders/{id}/again",
                    Access::operator_or_mes,
                    "Orders the same once more",
                    {{"key", "string", "Any text; a second call with it orders nothing"}},
                    [&](const Call& call) { return order_again(site, orders, call); }});
  routes.push_back(
      {"GET",
       "/api/orders/{id}/report",
       Access::viewer,
       "Its report, with the plant of this moment",
       {},
       [&](const Call& call) { return Answer(Json::raw(Checked(site, *orders.order(call.id())).json())); }});
  for (const Action& action : actions()) {
    routes.push_back({"POST", std::string(action.is_for_item ? "/api/items/{id}/" : "/api/orders/{id}/") + action.name,
                      action.access, action.summary, action.parameters,
                      [&site, action](const Call& call) { return Answer(act(site, action, call)); }});
  }
}

}  // namespace steelpost::station
