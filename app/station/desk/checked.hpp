#pragma once

#include "app/station/base/site.hpp"
#include "postproc/report/report.hpp"

namespace steelpost::station {

// An order, as `steelpost check` finds it with the station's plant of this moment.
struct Checked {
  Checked(const Site& site, postproc::Order order);

  [[nodiscard]] bool has_work() const;
  // The items that have a machine, with those of one job together.
  [[nodiscard]] std::vector<std::size_t> sequence_of_making() const;
  [[nodiscard]] std::string json() const;

  std::shared_ptr<const postproc::Plant> plant;
  std::vector<postproc::Assignment> assignments;
  postproc::Report report;
  bool optimises = true;
};

// `item_id` may be null.
void store_finding(Sql& sql, std::int64_t order_id, Value item_id, const postproc::Finding& finding);

}  // namespace steelpost::station
