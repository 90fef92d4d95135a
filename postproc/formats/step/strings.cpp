#include <array>
#include <charconv>

#include "postproc/formats/recode.hpp"
#include "postproc/formats/step/exchange.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::step {
namespace {

// U+FFFD where the bytes are no text in that encoding.
std::string as_utf8(std::string bytes, const std::string& encoding) {
  const Recoded recoded = recode(bytes, encoding).value_or(Recoded{"", 1});
  return recoded.bytes_left == 0 ? recoded.text : recoded.text + "\uFFFD";
}

// The bytes that pairs of hexadecimal digits stand for, as far as `digits` holds such pairs.
std::string bytes_of(std::string_view digits) {
  std::string bytes;
  for (unsigned byte = 0; digits.size() >= 2; digits.remove_prefix(2)) {
    if (std::from_chars(digits.begin(), digits.begin() + 2, byte, 16).ptr != digits.begin() + 2) break;
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

// Resolves the escape at the start of `rest`, and says how long it was. `page` is the part of ISO 8859 in force.
std::size_t resolve(std::string_view rest, int& page, std::string& text) {
  if (rest.starts_with("\\\\") || rest.starts_with("''")) {
    text += rest[0];
    return 2;
  }
  if (rest.starts_with("\\N\\") || rest.starts_with("\\F\\")) {
    text += '\n';
    return 3;
  }
  if (rest.starts_with("\\S\\") && rest.size() > 3) {
    text += as_utf8({static_cast<char>(rest[3] | 0x80)}, "ISO-8859-" + std::to_string(page));
    return rest.substr(3).starts_with("''") ? 5 : 4;
  }
  if (rest.starts_with("\\P") && rest.size() > 3 && rest[2] >= 'A' && rest[2] <= 'I' && rest[3] == '\\') {
    page = rest[2] - 'A' + 1;
    return 4;
  }
  if (rest.starts_with("\\X\\") && !bytes_of(rest.substr(3, 2)).empty()) {
    text += as_utf8(bytes_of(rest.substr(3, 2)), "ISO-8859-1");
    return 5;
  }
  if (rest.starts_with("\\X2\\") || rest.starts_with("\\X4\\")) {
    const std::string bytes = bytes_of(rest.substr(4));
    if (rest.substr(4 + 2 * bytes.size()).starts_with("\\X0\\")) {
      text += as_utf8(bytes, rest[2] == '2' ? "UTF-16BE" : "UTF-32BE");
      return 8 + 2 * bytes.size();
    }
  }
  text += rest[0];
  return 1;
}

}  // namespace

std::string unescaped(std::string_view letters) {
  // A line may break anywhere in a string, also inside an escape.
  std::string joined(letters);
  std::erase_if(joined, [](char letter) { return letter == '\n' || letter == '\r'; });
  if (joined.find_first_of("\\'") == std::string::npos) return joined;
  std::string text;
  int page = 1;
  for (std::string_view rest = joined; !rest.empty();) rest.remove_prefix(resolve(rest, page, text));
  return as_valid_utf8(text);
}

}  // namespace steelpost::postproc::step
