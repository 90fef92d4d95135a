#pragma once

#include <string>
#include <string_view>

namespace steelpost::postproc {

// For a file that a program reads: with a point, no exponent and no trailing zeros.
std::string decimal(double value, int most_places);

// Such as "1,200" or "12.500": the separator may mark the decimals or the thousands.
bool may_be_grouped(std::string_view number);
// The same for a comma alone: "1,200" is 1.2 to a German and 1200 to an Englishman.
inline bool comma_may_group(std::string_view number) {
  return number.size() > 4 && number[number.size() - 4] == ',' && may_be_grouped(number);
}

}  // namespace steelpost::postproc
