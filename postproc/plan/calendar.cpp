#include "postproc/plan/calendar.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "postproc/formats/text.hpp"

namespace steelpost::postproc {
namespace {

constexpr double kHourS = 3600;

double week_s(const Calendar& calendar) {
  return std::accumulate(calendar.hours.begin(), calendar.hours.end(), 0.0) * kHourS;
}

// The day that uses up the last of `seconds`, counted from `day` in that direction.
Day work_through(const Calendar& calendar, Day day, Day step, double seconds) {
  // A date keeps its four digits, whatever the count of pieces.
  constexpr double kMostWeeks = 100'000;
  const double weeks = std::max(0.0, std::ceil(seconds / week_s(calendar)) - 1);
  seconds -= weeks * week_s(calendar);
  for (day += step * 7 * static_cast<Day>(std::min(weeks, kMostWeeks));; day += step) {
    const double hours = calendar.hours[weekday_of(day)];
    seconds -= hours * kHourS;
    if (hours > 0 && seconds <= 0) return day;
  }
}

}  // namespace

double Calendar::seconds_between(Day from, Day to) const {
  const Day first = std::min(from, to);
  const Day last = std::max(from, to);
  const Day weeks = (last - first) / 7;
  double seconds = weeks * week_s(*this);
  for (Day day = first + 7 * weeks; day < last; ++day) seconds += hours[weekday_of(day)] * kHourS;
  return to < from ? -seconds : seconds;
}

Day Calendar::end_of(Day start, double seconds) const { return work_through(*this, start, 1, seconds); }

Day Calendar::latest_start(Day due, double seconds) const { return work_through(*this, due - 1, -1, seconds); }

std::optional<Calendar> read_hours(std::string_view text) {
  std::vector<double> hours;
  for (bool goes_on = true; goes_on;) {
    // One comma alone is a decimal one.
    const std::size_t comma =
        hours.empty() && std::ranges::count(text, ',') == 1 ? std::string_view::npos : text.find(',');
    const std::optional<double> each = parse_number(trimmed(text.substr(0, comma)));
    if (!each || *each < 0 || *each > 24) return std::nullopt;
    hours.push_back(*each);
    goes_on = comma != std::string_view::npos;
    text.remove_prefix(comma + 1);
  }
  Calendar calendar;
  if (const double each = hours.front(); hours.size() == 1) hours = {each, each, each, each, each, 0, 0};
  if (hours.size() != 7) return std::nullopt;
  std::ranges::copy(hours, calendar.hours.begin());
  return week_s(calendar) >= kHourS ? std::optional(calendar) : std::nullopt;
}

}  // namespace steelpost::postproc
