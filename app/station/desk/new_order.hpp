#pragma once

#include "app/station/desk/checked.hpp"
#include "app/station/desk/identity.hpp"
#include "app/station/desk/intake.hpp"

namespace steelpost::station {

struct NewOrder {
  const Delivery& delivery;
  const KeptFiles& files;
  const Identity& identity;
  const Checked& checked;
  bool is_auto = false;
};

// Holds each unit against those that are known, and stores the order unless all are repeats. Sets the receipt's
// outcome and order.
void store_order(Sql& sql, const NewOrder& order, Receipt& receipt);

}  // namespace steelpost::station
