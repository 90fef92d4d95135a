#pragma once

#include "app/station/desk/stored_orders.hpp"

// Work changes its machine. None of these may be called within a transaction.
namespace steelpost::station::shop {

struct Move {
  std::string from;
  // It goes to the least busy of these that can make it.
  std::vector<std::string> to;
  bool keeps_wishes = true;  // an item whose order names its machine goes to no other
  std::int64_t work_id = 0;  // 0 for all open work
  std::string user = kAutoUser;
};

struct Moved {
  std::int64_t moved = 0;
  std::int64_t left = 0;
  Json reasons = Json::list();  // for the first that were left
};

// Pieces that are granted or in doubt stay with the machine that has them.
Moved move_work(Site& site, StoredOrders& orders, const Move& move);
// Where work may go unasked: never to people, and never from a real machine to a simulated one, or back.
std::vector<std::string> stand_ins_for(const postproc::Plant& plant, const std::string& machine);
// The machine cannot make that row. It goes to another, or else waits with the reason.
void set_aside(Site& site, StoredOrders& orders, std::int64_t work_id, const std::string& machine,
               const std::string& reason);

}  // namespace steelpost::station::shop
