#include "postproc/order/dates.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cstdio>

namespace steelpost::postproc {
namespace {

constexpr const char* kNoDate = "is no date; write it as YYYY-MM-DD";

struct Number {
  int value = 0;
  std::size_t digits = 0;
};

void skip_blanks(std::string_view& text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r\n")));
}

Number take_number(std::string_view& text) {
  skip_blanks(text);
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  Number number{0, digits.size()};
  std::from_chars(digits.data(), digits.data() + digits.size(), number.value);
  text.remove_prefix(number.digits);
  return number;
}

ReadDate date_of(int year, int month, int day) {
  namespace chrono = std::chrono;
  // What .NET, Delphi and SQL Server write for a date that was never set, and ERP systems for an open one.
  for (const std::array<int, 3>& unset :
       {std::array{0, 0, 0}, {1, 1, 1}, {1753, 1, 1}, {1899, 12, 30}, {1900, 1, 1}, {9999, 12, 31}}) {
    if (unset == std::array{year, month, day}) return {};
  }
  if (year < 1970 || year > 2999 || month > 12 || day > 31) return {{}, kNoDate};
  const chrono::year_month_day date{chrono::year(year), chrono::month(static_cast<unsigned>(month)),
                                    chrono::day(static_cast<unsigned>(day))};
  if (!date.ok()) return {{}, kNoDate};
  return {static_cast<Day>(chrono::sys_days(date).time_since_epoch().count())};
}

// A time of day or a zone.
bool may_follow_date(std::string_view rest) {
  return rest.empty() || (std::string_view("Tt ,Zz+-\t\r\n").find(rest.front()) != std::string_view::npos &&
                          rest.find_first_not_of("0123456789TtZzAaPpMm:.,+- \t\r\n") == std::string_view::npos);
}

}  // namespace

ReadDate read_date(std::string_view text) {
  skip_blanks(text);
  if (text.empty()) return {};
  std::array<Number, 3> parts{take_number(text)};
  if (const int all = parts[0].value; parts[0].digits == 8 && may_follow_date(text))
    return date_of(all / 10'000, all / 100 % 100, all % 100);
  const char between = text.empty() ? ' ' : text.front();
  if (between != '-' && between != '.' && between != '/') return {{}, kNoDate};
  for (std::size_t index = 1; index < parts.size() && text.starts_with(between); ++index) {
    text.remove_prefix(1);
    parts[index] = take_number(text);
  }
  const auto [first, second, third] = parts;
  const auto is_short = [](Number number) { return number.digits == 1 || number.digits == 2; };
  if (!is_short(second) || !may_follow_date(text)) return {{}, kNoDate};
  if (first.digits == 4 && is_short(third)) return date_of(first.value, second.value, third.value);
  if (!is_short(first)) return {{}, kNoDate};
  if (between == '.' && third.digits == 2) return date_of(2000 + third.value, second.value, first.value);
  if (third.digits != 4) return {{}, kNoDate};
  if (between == '.' || first.value > 12 || first.value == second.value)
    return date_of(third.value, second.value, first.value);
  if (second.value > 12) return date_of(third.value, first.value, second.value);
  return {{}, "may have the day or the month first; write it as YYYY-MM-DD"};
}

std::string date_text(Day day) {
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(day))};
  std::array<char, 32> text{};
  const int size = std::snprintf(text.data(), text.size(), "%04d-%02u-%02u", static_cast<int>(date.year()),
                                 static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  return {text.data(), static_cast<std::size_t>(size)};
}

}  // namespace steelpost::postproc
