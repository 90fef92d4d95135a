#include <set>

#include "app/station/base/worker.hpp"
#include "app/station/desk/checked.hpp"
#include "app/station/desk/control.hpp"
#include "app/station/desk/folders.hpp"
#include "app/station/desk/ledger.hpp"
#include "app/station/desk/order_views.hpp"
#include "app/station/desk/routes.hpp"
#include "app/station/floor/queue.hpp"

namespace steelpost::station {
namespace {

constexpr int kUpkeepMs = 100;

constexpr const char* kStillWanted =
    "SELECT place FROM items i WHERE order_id = ? AND status = 'error' AND EXISTS "
    "(SELECT 1 FROM shares WHERE item_id = i.id AND state IN ('open', 'revision'))";

std::int64_t item_at(Sql& sql, std::int64_t order_id, std::size_t place) {
  return *sql.integer("SELECT id FROM items WHERE order_id = ? AND place = ?", {order_id, place});
}

void mend_item(Sql& sql, std::int64_t order_id, std::size_t place, const Checked& checked) {
  const postproc::Outcome& outcome = checked.report.outcomes[place];
  const postproc::Assignment& assignment = checked.assignments[place];
  const std::int64_t item = item_at(sql, order_id, place);
  sql.run("UPDATE items SET status = ?, is_bad = 0, has_work = ?, length_mm = ?, weight_kg = ? WHERE id = ?",
          {name_of(checked.report.order.items[place].status), assignment.machine != nullptr, outcome.length_mm,
           outcome.weight_kg, item});
  sql.run("DELETE FROM findings WHERE item_id = ?", {item});
  audit(sql, kAutoUser, "mend", "item " + std::to_string(item));
  if (assignment.machine == nullptr) return;

  sql.run("UPDATE shares SET wanted = count - carried - aside WHERE item_id = ? AND state = 'open'", {item});
}

// What no machine could make, another plant may.
void mend_order(Site& site, StoredOrders& orders, std::int64_t order_id) {
  std::vector<std::int64_t> bad;
  site.database.read([&](Sql& sql) { bad = ids_of(sql, kStillWanted, {order_id}); });
  if (bad.empty()) return;
  postproc::Order order = *orders.order(order_id);
  const std::set<std::int64_t> places(bad.begin(), bad.end());
  for (std::size_t place = 0; place < order.items.size(); ++place) {
    if (!places.contains(static_cast<std::int64_t>(place))) order.items[place].status = postproc::ItemStatus::skipped;
  }
  const Checked checked(site, std::move(order));
  if (!checked.has_work()) return;
  site.database.write([&](Sql& sql) {
    std::set<std::size_t> mended;
    for (const std::int64_t place : ids_of(sql, kStillWanted, {order_id})) {
      if (checked.report.order.items.at(static_cast<std::size_t>(place)).is_to_be_made())
        mended.insert(static_cast<std::size_t>(place));
    }
    for (const std::size_t place : mended) mend_item(sql, order_id, place, checked);
    for (const std::size_t place : checked.sequence_of_making()) {
      if (mended.contains(place))
        enqueue(sql, item_at(sql, order_id, place), checked.assignments[place], "not_released");
    }
    for (const postproc::Finding& finding : checked.report.order.findings) {
      if (!finding.item || !mended.contains(*finding.item)) continue;
      store_finding(sql, order_id, item_at(sql, order_id, *finding.item), finding);
    }
    refresh_order(sql, order_id);
  });
  note_orders(site);
}

class Desk final : public Part {
 public:
  Desk(Site& site, StoredOrders& orders, Routes& routes)
      : site_(site),
        orders_(orders),
        inbox_(open_inbox(site, orders, routes)),
        test_service_(open_test_service(site, routes)),
        worker_("orders", kUpkeepMs, [this] { return keep_up(); }) {}

 private:
  std::vector<std::int64_t> orders_where(const char* query) {
    std::vector<std::int64_t> ids;
    site_.database.read([&](Sql& sql) { ids = ids_of(sql, query); });
    return ids;
  }

  // Also what a crash has left undone.
  bool keep_up() {
    const std::uint64_t changes =
        site_.version(Topic::orders) + site_.version(Topic::pieces) + site_.version(Topic::queue);
    if (changes != changes_) {
      for (const std::int64_t order : orders_where("SELECT id FROM orders WHERE is_touched = 1")) {
        site_.database.write([&](Sql& sql) { complete_assemblies(sql, order); });
        site_.note(Topic::orders);
      }
      apply_control(site_, orders_);
      changes_ = changes;
    }
    if (const std::uint64_t plant = site_.version(Topic::plant); plant != plant_) {
      for (const std::int64_t order : orders_where(
               "SELECT id FROM orders INDEXED BY open_orders WHERE is_open = 1 AND bad_items + is_deciding > 0"))
        mend_order(site_, orders_, order);
      plant_ = plant;
    }
    return false;
  }

  Site& site_;
  StoredOrders& orders_;
  std::unique_ptr<Part> inbox_;
  std::unique_ptr<Part> test_service_;
  std::optional<std::uint64_t> changes_;  // the versions that have been seen to
  std::optional<std::uint64_t> plant_;
  Worker worker_;
};

}  // namespace

std::unique_ptr<Part> open_desk(Site& site, StoredOrders& orders, Routes& routes) {
  site.database.write([&](Sql& sql) {
    if (!site.options.is_auto) return;
    for (const std::int64_t order : ids_of(sql, "SELECT id FROM orders WHERE is_open = 1 AND NOT is_released")) {
      sql.run("UPDATE orders SET is_released = 1 WHERE id = ?", {order});
      audit(sql, kAutoUser, "release", "order " + std::to_string(order));
      refresh_order(sql, order);
    }
  });
  note_orders(site);
  add_order_routes(site, orders, routes);
  add_order_views(site, routes);
  add_control_routes(site, routes);
  add_scan_route(site, orders, routes);
  add_typed_bar_routes(site, orders, routes);
  return std::make_unique<Desk>(site, orders, routes);
}

}  // namespace steelpost::station
