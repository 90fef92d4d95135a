#pragma once

#include <array>

#include "postproc/order/dates.hpp"

namespace steelpost::postproc {

// When the machines work.
struct Calendar {
  std::array<double, 7> hours{8, 8, 8, 8, 8, 0, 0};  // from Monday on; not all are 0

  // The working time from the morning of `from` to the morning of `to`. Negative where that is earlier.
  [[nodiscard]] double seconds_between(Day from, Day to) const;
  // The day on which so much work ends.
  [[nodiscard]] Day end_of(Day start, double seconds) const;
  // The last day on which so much work can start, and be ready on the morning of `due`.
  [[nodiscard]] Day latest_start(Day due, double seconds) const;
};

// "16" for Monday to Friday, or all seven days as "16,16,16,16,8,4,0".
std::optional<Calendar> read_hours(std::string_view text);

}  // namespace steelpost::postproc
