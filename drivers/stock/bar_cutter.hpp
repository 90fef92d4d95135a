#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

struct Yard;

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

  // As `prepare`, but the piece may be longer than all of the machine's own lengths. It then needs `keep_bars`.
  virtual std::unique_ptr<Recipe> prepare_long(const Workpiece& workpiece, Remarks& remarks) const {
    return prepare(workpiece, remarks);
  }
  // Sets aside the yard's shortest bars that hold the lot's pieces, for the job that makes the order's `item`. False,
  // and the yard is as it was, where there are too few.
  bool keep_bars(const Lot& lot, std::size_t item, Yard& yard) const;

 private:
  // For a recipe of `prepare_long`.
  [[nodiscard]] virtual std::uint32_t pieces_on(Length /*bar*/, const Recipe& /*recipe*/) const { return 0; }
};

}  // namespace steelpost::drivers
