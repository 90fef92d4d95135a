#pragma once

#include "app/station/desk/stored_orders.hpp"
#include "postproc/report/report.hpp"

namespace steelpost::station {

// Items of one order as the report would show them, each planned for the machines whose queues it is in.
class ShownItems {
 public:
  ShownItems(Site& site, StoredOrders& orders, const std::vector<std::int64_t>& item_ids);

  // Those of that item. The ones that have a place on its drawing come first.
  [[nodiscard]] std::vector<const postproc::Finding*> findings_of(std::size_t index) const;

  std::shared_ptr<const postproc::Plant> plant;
  std::vector<postproc::Assignment> assignments;
  postproc::Report report;

 private:
  void follow_work(std::size_t index, const std::vector<std::string>& machines);
};

}  // namespace steelpost::station
