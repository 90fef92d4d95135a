#include "drivers/remarks.hpp"

#include <absl/strings/str_format.h>

namespace steelpost::drivers {
namespace {

std::string up_to_two_decimals(double number) {
  std::string text = absl::StrFormat("%.2f", number);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

}  // namespace

Word::Word(double number) : text_(up_to_two_decimals(number)) {
  const std::size_t first_digit = text_[0] == '-' ? 1 : 0;
  for (std::size_t end = std::min(text_.find('.'), text_.size()); end > first_digit + 3; end -= 3) {
    text_.insert(end - 3, 1, ',');
  }
}

Word::Word(kernel::Point point)
    : text_(absl::StrFormat("(%s, %s)", up_to_two_decimals(point.x), up_to_two_decimals(point.y))) {}

std::string sentence(Words words) {
  std::string text;
  for (const Word& word : words) text += word.text();
  return text;
}

}  // namespace steelpost::drivers
