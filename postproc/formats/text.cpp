#include "postproc/formats/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>
#include <numeric>

#include "postproc/formats/code_page.hpp"
#include "postproc/formats/recode.hpp"

namespace steelpost::postproc {
namespace {

using namespace std::string_view_literals;

constexpr char upper(char character) {
  return character >= 'a' && character <= 'z' ? static_cast<char>(character - 'a' + 'A') : character;
}

std::optional<std::string> converted(std::string& bytes, const std::string& encoding) {
  std::optional<Recoded> recoded = recode(bytes, encoding);
  // One byte may be left: an end-of-file mark, or half a character of a file that is cut off, which its reader reports.
  if (!recoded || recoded->bytes_left > 1) return std::nullopt;
  return std::move(recoded->text);
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, by the zeros in its first two letters.
  std::string start(bytes.substr(0, 8));
  for (char& byte : start) byte = byte == 0 ? '0' : 'x';
  if (start == "x000x000") return "UTF-32LE";
  if (start == "000x000x") return "UTF-32BE";
  if (start.starts_with("x0x0")) return "UTF-16LE";
  return start.starts_with("0x0x") ? "UTF-16BE" : nullptr;
}

std::string declared_encoding(std::string_view bytes) {
  const std::string head = upper_case(trimmed(bytes.substr(0, 200)));
  const std::size_t key = head.find("ENCODING");
  if (!head.starts_with("<?XML") || key > head.find("?>")) return {};
  const std::size_t open = head.find_first_of("\"'", key);
  if (open == std::string::npos) return {};
  std::string name = head.substr(open + 1, head.find_first_of("\"'/", open + 1) - open - 1);
  return name.starts_with("UTF") ? std::string() : name;
}

// 0 where no valid sequence starts here.
std::size_t sequence_length(std::string_view text) {
  const auto first = static_cast<std::uint8_t>(text[0]);
  const auto length = static_cast<std::size_t>(std::countl_one(first));
  if (length == 0) return 1;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  std::uint32_t code = first & (0x7FU >> length);
  for (const char next : text.substr(1, length - 1)) {
    if ((next & 0xC0) != 0x80) return 0;
    code = (code << 6) | (static_cast<std::uint32_t>(next) & 0x3FU);
  }
  constexpr std::array<std::uint32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  return code >= kLeast[length] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? length : 0;
}

// Most numbers are a few digits, with or without a point. Both terms of the quotient are exact, so it is the nearest
// double.
std::optional<double> plain_number(std::string_view text) {
  constexpr std::size_t kMostExactDigits = 15;
  const bool is_negative = text.starts_with('-');
  if (is_negative) text.remove_prefix(1);
  if (text.empty() || text.size() > kMostExactDigits || text.back() == '.') return std::nullopt;
  std::int64_t digits = 0;
  std::int64_t scale = 0;
  for (const char each : text) {
    if (each >= '0' && each <= '9') {
      digits = digits * 10 + (each - '0');
      scale *= 10;
    } else if (each == '.' && scale == 0) {
      scale = 1;
    } else {
      return std::nullopt;
    }
  }
  return static_cast<double>(is_negative ? -digits : digits) / static_cast<double>(std::max<std::int64_t>(scale, 1));
}

}  // namespace

std::size_t valid_utf8_length(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    std::array<std::uint64_t, 4> words{~std::uint64_t{0}};
    if (at + sizeof words <= text.size()) std::memcpy(words.data(), &text[at], sizeof words);
    const bool is_ascii = ((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080) == 0;
    const std::size_t length = is_ascii ? sizeof words : sequence_length(text.substr(at));
    if (length == 0) break;
    at += length;
  }
  return at;
}

std::string as_valid_utf8(std::string_view text) {
  std::string valid;
  for (std::size_t length = 0; (length = valid_utf8_length(text)) < text.size(); text.remove_prefix(length + 1)) {
    valid.append(text.substr(0, length)).append("\uFFFD");
  }
  return valid.append(text);
}

DecodedText decode(std::string bytes, const std::string& code_page) {
  DecodedText result;
  std::string encoding;
  if (const char* wide = wide_encoding(bytes)) {
    encoding = wide;
  } else if (valid_utf8_length(bytes) < bytes.size()) {
    // Valid UTF-8 is taken as that whatever its declaration says: editors change the one and leave the other.
    if (bytes.starts_with("\uFEFF")) bytes.erase(0, 3);
    encoding = code_page.empty() ? declared_encoding(bytes) : code_page;
    if (encoding.empty()) {
      encoding = result.guessed_code_page = likely_code_page(bytes);
    } else if (code_page.empty() && (encoding == "ISO-8859-1" || encoding == "LATIN1")) {
      // Programs on Windows declare this whatever they write. Its letters have the same bytes in 1252.
      encoding = "WINDOWS-1252";
      if (likely_code_page(bytes) != encoding) result.guessed_code_page = encoding;
    }
  }
  if (encoding.empty()) {
    result.text = std::move(bytes);
  } else if (std::optional<std::string> text = converted(bytes, encoding)) {
    result.text = std::move(*text);
  } else {
    result.failure = "it cannot be read as " + as_valid_utf8(encoding);
    result.undecoded = std::move(bytes);
  }

  std::string& text = result.text;
  while (text.starts_with("\uFEFF")) text.erase(0, 3);
  const std::size_t end = text.find_last_not_of(" \t\r\n\x1A\0"sv) + 1;
  if (text.find_first_of("\x1A\0"sv, end) != std::string::npos) text.resize(end);
  for (std::size_t at = text.find('\r'); at != std::string::npos; at = text.find('\r', at + 1)) {
    // CR CR LF is one line end that has been converted twice.
    if (text[at + 1] != '\n' && text.compare(at + 1, 2, "\r\n") != 0) text[at] = '\n';
  }
  return result;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  const auto blank = [](char character) { return character == ' ' || (character >= '\t' && character <= '\r'); };
  while (!text.empty() && (blank(text.front()) || text.starts_with(kNoBreakSpace)))
    text.remove_prefix(blank(text.front()) ? 1 : 2);
  while (!text.empty() && (blank(text.back()) || text.ends_with(kNoBreakSpace)))
    text.remove_suffix(blank(text.back()) ? 1 : 2);
  return text;
}

bool same_ignoring_case(std::string_view a, std::string_view b) {
  return a.size() == b.size() && (a == b || std::ranges::equal(a, b, {}, upper, upper));
}

std::string upper_case(std::string_view text) {
  std::string result(text);
  // Whole files pass here, so it takes eight letters at a time: the two sums carry into bit 7 from a on, and past z.
  constexpr std::uint64_t kEach = 0x0101010101010101;
  std::size_t at = 0;
  for (std::uint64_t eight = 0; at + sizeof eight <= result.size(); at += sizeof eight) {
    std::memcpy(&eight, &result[at], sizeof eight);
    const std::uint64_t low = eight & (0x7F * kEach);
    eight ^= (((low + (0x80 - 'a') * kEach) & ~(low + (0x7F - 'z') * kEach) & ~eight) & (0x80 * kEach)) >> 2;
    std::memcpy(&result[at], &eight, sizeof eight);
  }
  for (; at < result.size(); ++at) result[at] = upper(result[at]);
  return result;
}

std::size_t edits_between(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0U);
  std::vector<std::size_t> last = row;
  std::vector<std::size_t> before_last = row;
  for (std::size_t in_a = 0; in_a < a.size(); ++in_a) {
    before_last.swap(last);
    last.swap(row);
    row[0] = in_a + 1;
    for (std::size_t in_b = 0; in_b < b.size(); ++in_b) {
      const auto same = [&](std::size_t one, std::size_t other) { return upper(a[one]) == upper(b[other]); };
      row[in_b + 1] = std::min({last[in_b + 1] + 1, row[in_b] + 1, last[in_b] + (same(in_a, in_b) ? 0 : 1)});
      if (in_a > 0 && in_b > 0 && same(in_a, in_b - 1) && same(in_a - 1, in_b))
        row[in_b + 1] = std::min(row[in_b + 1], before_last[in_b - 1] + 1);
    }
  }
  return row.back();
}

std::string quoted(std::string_view text) {
  constexpr std::size_t kMostBytes = 60;
  const std::string_view shown = text.substr(0, valid_utf8_length(text.substr(0, kMostBytes)));
  return "\"" + std::string(shown) + (shown.size() < text.size() ? "…\"" : "\"");
}

std::optional<double> parse_number(std::string_view text) {
  if (const std::optional<double> value = plain_number(text)) return value;
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const auto whole = [](std::string_view digits) -> std::optional<double> {
    double value = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
    if (error != std::errc{} || end != digits.end() || !std::isfinite(value)) return std::nullopt;
    return value + 0.0;  // turns -0 into 0
  };
  if (const std::optional<double> value = whole(text)) return value;
  std::string pointed(text);
  std::ranges::replace(pointed, ',', '.');
  return whole(pointed);
}

LineIndex::LineIndex(std::string_view text) {
  for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) {
    line_ends_.push_back(static_cast<std::uint32_t>(at));
  }
}

std::uint32_t LineIndex::line_of(std::size_t offset) const {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin()) + 1;
}

}  // namespace steelpost::postproc
