#include "postproc/formats/code_page.hpp"

#include <algorithm>
#include <cstdint>

#include "postproc/formats/recode.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc {
namespace {

bool is_high(char byte) { return static_cast<std::uint8_t>(byte) >= 0x80; }
bool is_latin(char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }
bool has_any(std::string_view run, std::string_view bytes) {
  return run.find_first_of(bytes) != std::string_view::npos;
}

bool is_within(char byte, unsigned first, unsigned last) {
  return static_cast<std::uint8_t>(byte) >= first && static_cast<std::uint8_t>(byte) <= last;
}

struct Evidence {
  std::size_t western = 0;
  std::size_t central = 0;
  std::size_t western_dos = 0;
  std::size_t cyrillic = 0;
  std::size_t cyrillic_dos = 0;

  // Cyrillic words are runs of high bytes; Latin ones have a high byte here and there.
  void weigh(std::string_view run, char before, char after) {
    const auto is_letter = [](char byte) { return is_within(byte, 0xC0, 0xFF) || byte == '\xA8' || byte == '\xB8'; };
    const auto is_dos_letter = [](char byte) { return is_within(byte, 0x80, 0xAF) || is_within(byte, 0xE0, 0xF1); };
    const bool in_latin_word = is_latin(before) || is_latin(after);
    if (run.size() >= (in_latin_word ? 4 : 3) && std::ranges::all_of(run, is_letter)) {
      cyrillic += run.size();
    } else if (run.size() >= (in_latin_word ? 4 : 3) && std::ranges::all_of(run, is_dos_letter) && run[0] != run[1]) {
      cyrillic_dos += run.size();
    } else if (in_latin_word) {
      ++western;
      // In Windows-1252 these are signs or nothing, which do not stand within a word.
      if (is_latin(after) && has_any(run, "\xB3\xB9\xA5\xAF\x9F\x8F\x9D\x8D\xBE")) ++central;
      if (has_any(run, "\x81") || (is_latin(before) && is_latin(after) && has_any(run, "\x82\x84\x94\x8A\x87")))
        ++western_dos;
    } else if (std::ranges::all_of(run, is_letter) &&
               !has_any(run, "\xC4\xC5\xC9\xD6\xD7\xD8\xDC\xE0\xE8\xE9\xF7\xF8")) {
      // A letter on its own, as in a mark or a grade, that no Western language would write so.
      ++cyrillic;
    }
  }
};

}  // namespace

const char* likely_code_page(std::string_view bytes) {
  Evidence seen;
  for (const auto* at = std::ranges::find_if(bytes, is_high); at != bytes.end();) {
    const auto* end = std::find_if_not(at, bytes.end(), is_high);
    seen.weigh({at, end}, at == bytes.begin() ? ' ' : at[-1], end == bytes.end() ? ' ' : *end);
    at = std::find_if(end, bytes.end(), is_high);
  }
  if (std::max(seen.cyrillic, seen.cyrillic_dos) > seen.western)
    return seen.cyrillic_dos > seen.cyrillic ? "CP866" : "WINDOWS-1251";
  if (seen.western_dos > seen.central) return "CP850";
  return seen.central > 0 ? "WINDOWS-1250" : "WINDOWS-1252";
}

std::string code_page_named(std::string_view name) {
  std::string known = upper_case(trimmed(name));
  if (known.empty() || known.find('/') != std::string::npos) return {};
  if (known.find_first_not_of("0123456789") == std::string::npos) known.insert(0, "CP");
  std::string nothing;
  return recode(nothing, known) ? known : std::string();
}

}  // namespace steelpost::postproc
