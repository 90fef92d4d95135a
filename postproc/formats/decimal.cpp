#include "postproc/formats/decimal.hpp"

#include <absl/strings/str_format.h>

namespace steelpost::postproc {

std::string decimal(double value, int most_places) {
  std::string text = absl::StrFormat("%#.*f", most_places, value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

bool may_be_grouped(std::string_view number) {
  if (number.starts_with('-') || number.starts_with('+')) number.remove_prefix(1);
  const std::size_t at = number.find_first_of(".,");
  return at >= 1 && at <= 3 && number.size() == at + 4 && number[0] != '0';
}

}  // namespace steelpost::postproc
