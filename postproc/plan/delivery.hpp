#pragma once

#include "postproc/plan/day_plan.hpp"

namespace steelpost::postproc {

// The items' delivery dates, and when each is estimated to be ready.
class Deliveries {
 public:
  Deliveries(const Order& order, const std::vector<Assignment>& assignments, const Calendar& calendar);

  [[nodiscard]] bool empty() const { return is_empty_; }
  [[nodiscard]] std::optional<Day> date_of(std::size_t item) const { return dates_[item]; }
  // In working time from the start.
  [[nodiscard]] double due_s(std::size_t item, Day start) const;
  double& ready_s(std::size_t item) { return ready_s_[item]; }

  // The last day on which work can start and keep every date. There are some.
  [[nodiscard]] Day latest_start() const;
  // One for each date and machine that is late from that start. Without a start, one that says when to start.
  [[nodiscard]] std::vector<Finding> findings(std::optional<Day> start) const;

 private:
  [[nodiscard]] Day latest_start(std::size_t item) const;
  [[nodiscard]] std::size_t most_urgent() const;

  const Order& order_;
  const std::vector<Assignment>& assignments_;
  Calendar calendar_;
  std::vector<std::optional<Day>> dates_;  // only of items that are made
  std::vector<double> ready_s_;
  bool is_empty_ = true;
};

}  // namespace steelpost::postproc
