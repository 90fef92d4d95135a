#include "app/station/desk/texts.hpp"

#include <sodium.h>

#include <array>
#include <charconv>

namespace steelpost::station {

std::string digest_of(std::string_view bytes) {
  std::array<unsigned char, 16> digest{};
  crypto_generichash(digest.data(), digest.size(), reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(),
                     nullptr, 0);
  std::array<char, 2 * digest.size() + 1> digits{};
  return sodium_bin2hex(digits.data(), digits.size(), digest.data(), digest.size());
}

std::string joined(std::initializer_list<std::string_view> texts) {
  std::string all;
  for (const std::string_view text : texts) all += text;
  return all;
}

std::string packed(const std::vector<std::string>& texts) {
  std::string all;
  for (const std::string& text : texts) all.append(std::to_string(text.size())).append(":").append(text);
  return all;
}

std::vector<std::string> unpacked(std::string_view text) {
  std::vector<std::string> texts;
  for (std::size_t colon = 0; (colon = text.find(':')) != std::string_view::npos;) {
    std::size_t size = 0;
    const std::string_view digits = text.substr(0, colon);
    std::from_chars(digits.begin(), digits.end(), size);
    text.remove_prefix(colon + 1 + texts.emplace_back(text.substr(colon + 1, size)).size());
  }
  return texts;
}

}  // namespace steelpost::station
