#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

// Where one job stands in its order.
struct JobPlace {
  std::string_view file;
  std::span<const std::size_t> items;  // the order's number for each lot; empty where the lots are the whole order
  std::size_t items_in_order = 0;
};

// A machine that cuts its pieces from stock bars, by a cutting plan.
class BarCutter : public Driver {
 public:
  using Driver::Driver;

  // As `write`. The jobs of one order share the work that is spent on their plans.
  virtual std::vector<StockUse> write_at(const JobPlace& place, std::span<const Lot> lots, JobWriter& job,
                                         PlanContext& context) const = 0;
  std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job, PlanContext& context) const final {
    return write_at({}, lots, job, context);
  }
};

}  // namespace steelpost::drivers
