#pragma once

#include <string>
#include <string_view>

namespace steelpost::postproc {

// The key under which a plant file gives the same in inches: "kerf_in" for "kerf_mm", "feed_in_s" for "feed_mm_s".
// Empty where the key holds no length, or divides by one.
inline std::string inch_key_of(std::string_view key) {
  const std::string closed = std::string(key) + "_";
  const std::size_t at = closed.find("_mm_");
  if (at == std::string::npos || key.substr(0, at).ends_with("_per")) return {};
  return std::string(key).replace(at, 3, "_in");
}

}  // namespace steelpost::postproc
