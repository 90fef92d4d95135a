#pragma once

#include <iconv.h>

#include <cstdint>
#include <optional>
#include <string>

namespace steelpost::postproc {

struct Recoded {
  std::string text;
  std::size_t bytes_left = 0;  // from the first that cannot be converted
};

// Empty for an encoding that the system lacks. `bytes` stay as they are, though iconv wants to be able to write them.
inline std::optional<Recoded> recode(std::string& bytes, const std::string& from, const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  Recoded result{std::string(3 * bytes.size(), '\0'), bytes.size()};
  char* in = bytes.data();
  char* out = result.text.data();
  std::size_t out_left = result.text.size();
  iconv(converter, &in, &result.bytes_left, &out, &out_left);
  iconv_close(converter);
  result.text.resize(result.text.size() - out_left);
  return result;
}

}  // namespace steelpost::postproc
