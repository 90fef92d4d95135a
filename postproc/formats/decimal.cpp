#include "postproc/formats/decimal.hpp"

#include <absl/strings/str_format.h>

namespace steelpost::postproc {

std::string decimal(double value, int most_places) {
  std::string text = absl::StrFormat("%#.*f", most_places, value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

}  // namespace steelpost::postproc
