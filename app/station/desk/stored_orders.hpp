#pragma once

#include "app/station/base/site.hpp"
#include "postproc/order/order.hpp"

namespace steelpost::station {

struct StoredItem {
  std::shared_ptr<const postproc::Order> order;  // as read, before any machine was assigned
  std::size_t place = 0;

  [[nodiscard]] const postproc::Item& item() const { return order->items[place]; }
};

// Reads orders again from the files that the database keeps, and holds the last few. Any thread may call it, but not
// within a transaction that writes.
class StoredOrders {
 public:
  explicit StoredOrders(Site& site);
  ~StoredOrders();

  std::shared_ptr<const postproc::Order> order(std::int64_t order_id);
  // Refuses an item that no longer reads as it did when it was taken.
  StoredItem item(std::int64_t item_id);

 private:
  struct Cache;
  Site& site_;
  std::unique_ptr<Cache> cache_;
};

}  // namespace steelpost::station
