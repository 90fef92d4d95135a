#include "app/station/desk/texts.hpp"

#include <sodium.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "postproc/formats/text.hpp"

namespace steelpost::station {

std::string digest_of(std::string_view bytes) {
  std::array<unsigned char, 16> digest{};
  crypto_generichash(digest.data(), digest.size(), reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(),
                     nullptr, 0);
  std::array<char, 2 * digest.size() + 1> digits{};
  return sodium_bin2hex(digits.data(), digits.size(), digest.data(), digest.size());
}

std::string readable_path(std::string_view path, const std::string& code_page) {
  std::string readable;
  while (!path.empty()) {
    const std::string name(path.substr(0, std::min(path.find('/'), path.size() - 1) + 1));
    const std::string valid = postproc::as_valid_utf8(name);
    const std::string decoded = valid == name ? "" : postproc::decode(name, code_page).text;
    readable += decoded.empty() ? valid : decoded;
    path.remove_prefix(name.size());
  }
  return readable;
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
