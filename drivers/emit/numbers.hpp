#pragma once

#include <array>
#include <charconv>
#include <string>

#include "drivers/units.hpp"

namespace steelpost::drivers {

// Without an exponent, needless zeros or "-0", whatever the locale.
inline std::string plain_decimal(double value, int decimals) {
  std::array<char, 64> digits{};
  std::string text(digits.data(),
                   std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, decimals).ptr);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text == "-0" ? "0" : text;
}

// Fine enough that both ends of an arc keep the same radius, as controllers demand.
inline std::string coordinate(double mm, Units units) { return plain_decimal(units.from_mm(mm), units.inches ? 5 : 4); }

}  // namespace steelpost::drivers
