#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace steelpost::postproc {

// Days since 1 January 1970.
using Day = std::int32_t;

struct ReadDate {
  std::optional<Day> day;
  const char* fault = nullptr;  // goes on from the text: "is no date"; null also where the text says that there is none
};

// Takes 2026-03-04, 2026/03/04, 20260304 and 4.3.2026 or 4.3.26, with any time of day after it, which is left aside.
// 3/4/2026 and 3-4-2026 are taken only where day and month cannot be mixed up.
ReadDate read_date(std::string_view text);

// YYYY-MM-DD
std::string date_text(Day day);

// 0 for Monday.
inline std::size_t weekday_of(Day day) { return static_cast<std::size_t>((day % 7 + 10) % 7); }

}  // namespace steelpost::postproc
