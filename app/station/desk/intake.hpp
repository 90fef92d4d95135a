#pragma once

#include "app/station/base/routes.hpp"
#include "app/station/desk/kept_files.hpp"
#include "app/station/desk/stored_orders.hpp"

namespace steelpost::station {

struct Receipt {
  std::int64_t id = 0;  // of the delivery
  std::string outcome;  // taken, repeat, control, rejected or passed_over
  std::int64_t order_id = 0;
  std::string reason;  // its errors, or for ProdControl its warnings, a line each
  std::size_t entries = 0;
  std::string report;  // JSON; not for the inbox

  [[nodiscard]] bool is_accepted() const { return outcome != "rejected" && outcome != "passed_over"; }
};

struct Delivery {
  std::string name;
  std::string via;  // upload, inbox, scan, typed or again
  std::string user;
  std::string again;  // a new key has repeats made again
  std::string doubt;  // why a person has to look at it first
  // Orders that were only files of this one, which came ahead of it; and the names of those files.
  std::map<std::int64_t, std::string> absorbed;
  // Within the transaction that stores it.
  std::function<void(Sql&, const Receipt&)> on_stored;
};

// Checks a delivery, and stores it as far as it is new. `order` is what its files read as.
Receipt take(Site& site, StoredOrders& orders, const Delivery& delivery, KeptFiles& files, postproc::Order order);
// One that is not even read.
void reject(Site& site, const Delivery& delivery, const std::string& reason);

// As `POST /api/orders` answers.
Answer answer_of(Site& site, const Receipt& receipt);

}  // namespace steelpost::station
