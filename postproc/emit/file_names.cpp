#include "postproc/emit/file_names.hpp"

#include <absl/strings/ascii.h>
#include <re2/re2.h>

#include "drivers/shapes/part.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc {
namespace {

constexpr std::size_t kMostStemBytes = 100;

// Latin-1 and Cyrillic letters are folded. All rarer ones count as the same letter, which at worst costs a number.
std::uint32_t folded(std::uint32_t glyph) {
  const auto within = [&](std::uint32_t first, std::uint32_t last) { return glyph >= first && glyph <= last; };
  if (within('A', 'Z') || within(0xC0, 0xDE) || within(0x410, 0x42F)) return glyph + 0x20;
  if (within(0x400, 0x40F)) return glyph + 0x50;
  return glyph < 0xFF || within(0x430, 0x45F) ? glyph : 0;
}

std::string safe_stem(const std::string& mark) {
  std::string stem = mark.substr(0, kMostStemBytes);
  stem.resize(valid_utf8_length(stem));
  for (char& letter : stem) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < 0x80 && !absl::ascii_isalnum(byte) && letter != '-' && letter != '.') letter = '_';
  }
  static const RE2 kUnprintable(R"([\p{C}\p{Z}\x{FFFE}\x{FFFF}])");
  RE2::GlobalReplace(&stem, kUnprintable, "_");
  // A hidden file, an option, or one of Windows' devices.
  static const RE2 kSpecial(R"((?i)^($|[-.]|(con|prn|aux|nul|com\d|lpt\d)($|\.)))");
  return RE2::PartialMatch(stem, kSpecial) ? "_" + stem : stem;
}

}  // namespace

std::string FileNames::stem_for(const std::string& mark) {
  const std::string stem = safe_stem(mark);
  std::vector<std::uint32_t> key = drivers::glyphs_of(stem);
  for (std::uint32_t& glyph : key) glyph = folded(glyph);
  const std::size_t use = ++uses_[key];
  // No stem holds a ~ of its own.
  return use == 1 ? stem : stem + "~" + std::to_string(use);
}

}  // namespace steelpost::postproc
