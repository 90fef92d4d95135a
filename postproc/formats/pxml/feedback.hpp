#pragma once

#include <iosfwd>

#include "postproc/order/order.hpp"

namespace steelpost::postproc::pxml {

// What the plan says of one item.
struct Forecast {
  std::string_view machine;  // empty where it is not made
  double seconds = 0;        // for all its pieces; needed only where the order wants the production time
};

// The answer of a production test service (PXML 3.14): a Feedback block for each finding. `forecasts` has one for each
// item, or none.
void write_feedback(const Order& order, std::span<const Forecast> forecasts, std::ostream& out);

}  // namespace steelpost::postproc::pxml
