#include "app/station/desk/stored_orders.hpp"

#include <list>

#include "app/station/desk/fingerprint.hpp"
#include "app/station/desk/kept_files.hpp"

namespace steelpost::station {
namespace {

// The newest order stays however large it is. A few more stay for the heads of the queues, and the rest only while they
// are small, so that finished work does not pile up in memory.
constexpr std::size_t kQueueHeads = 24;
constexpr std::size_t kMostItemsOfHeads = 250'000;
constexpr std::size_t kMostOrders = 128;
constexpr std::size_t kMostItems = 10'000;

}  // namespace

struct StoredOrders::Cache {
  using Entry = std::pair<std::int64_t, std::shared_ptr<const postproc::Order>>;

  std::shared_ptr<const postproc::Order> find(std::int64_t order_id) {
    const std::lock_guard lock(mutex);
    const auto entry = std::ranges::find(entries, order_id, &Entry::first);
    if (entry == entries.end()) return nullptr;
    entries.splice(entries.begin(), entries, entry);
    return entry->second;
  }

  void add(std::int64_t order_id, const std::shared_ptr<const postproc::Order>& order) {
    const std::lock_guard lock(mutex);
    entries.emplace_front(order_id, order);
    items += order->items.size();
    while (entries.size() > kMostOrders || (items > kMostItems && entries.size() > kQueueHeads) ||
           (items > kMostItemsOfHeads && entries.size() > 1)) {
      items -= entries.back().second->items.size();
      entries.pop_back();
    }
  }

  std::mutex mutex;
  std::list<Entry> entries;  // the last one used comes first
  std::size_t items = 0;
  // Machines that ask for one order at once wait for one reading of it.
  std::array<std::mutex, 16> reading;
};

StoredOrders::StoredOrders(Site& site) : site_(site), cache_(std::make_unique<Cache>()) {}
StoredOrders::~StoredOrders() = default;

std::shared_ptr<const postproc::Order> StoredOrders::order(std::int64_t order_id) {
  if (auto known = cache_->find(order_id)) return known;
  const std::lock_guard lock(cache_->reading[static_cast<std::size_t>(order_id) % cache_->reading.size()]);
  if (auto known = cache_->find(order_id)) return known;
  std::optional<KeptFiles> files;
  site_.database.read([&](Sql& sql) { files.emplace(sql, order_id); });
  auto order = std::make_shared<const postproc::Order>(files->read_order());
  cache_->add(order_id, order);
  return order;
}

StoredItem StoredOrders::item(std::int64_t item_id) {
  std::int64_t order_id = 0;
  StoredItem stored;
  std::string shape;
  site_.database.read([&](Sql& sql) {
    sql.each("SELECT order_id, place, shape FROM items WHERE id = ?", {item_id}, [&](const Row& row) {
      order_id = row.integer(0);
      stored.place = static_cast<std::size_t>(row.integer(1));
      shape = row.text(2);
    });
  });
  if (order_id == 0) throw Refusal(Why::not_found, "NotFound", "There is no item " + std::to_string(item_id) + ".");
  stored.order = order(order_id);
  if (stored.place >= stored.order->items.size() || shape_digest(*stored.order, stored.place) != shape) {
    throw Refusal(Why::conflict, "ReadsDifferently",
                  "This version of the program reads order " + std::to_string(order_id) +
                      " differently from the one that took it. Send the order again, and check the difference.");
  }
  return stored;
}

}  // namespace steelpost::station
