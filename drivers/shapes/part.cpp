#include "drivers/shapes/part.hpp"

#include <bit>

namespace steelpost::drivers {

const Mark& mark_of(const Part& part, std::size_t number) {
  const std::vector<Mark>* marks = &part.marks;
  for (auto plane = part.planes.begin(); number >= marks->size(); marks = &plane++->marks) number -= marks->size();
  return (*marks)[number];
}

std::vector<std::uint32_t> glyphs_of(const std::string& text) {
  std::vector<std::uint32_t> glyphs;
  for (const char character : text) {
    const auto byte = static_cast<std::uint8_t>(character);
    const int ones = std::countl_one(byte);
    if (ones == 1 && !glyphs.empty()) {
      glyphs.back() = (glyphs.back() << 6) | (byte & 0x3FU);
    } else {
      glyphs.push_back(byte & (0x7FU >> ones));
    }
  }
  return glyphs;
}

}  // namespace steelpost::drivers
