#include "postproc/formats/dstv/lines.hpp"

#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

bool is_in_number(char character) { return is_digit(character) || character == '.' || character == ','; }

// Most of a file is plain blanks.
const char* past_blanks(const char* at, const char* end) {
  while (at != end && *at == ' ') ++at;
  if (at == end || static_cast<signed char>(*at) > ' ') return at;
  return std::min(trimmed({at, end}).data(), end);
}

// Digits over a power of ten are the nearest double, as long as both are exact. Null where there is no number.
const char* scan_number(const char* start, const char* end, double& number) {
  static constexpr std::array kTens{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
  const char* first = *start == '-' || *start == '+' ? start + 1 : start;
  const char* at = first;
  std::uint64_t digits = 0;
  const auto take_digits = [&] {
    for (; at != end && is_digit(*at); ++at) digits = 10 * digits + static_cast<std::uint64_t>(*at - '0');
  };
  take_digits();
  const bool has_whole = at != first;
  if (at != end && (*at == '.' || *at == ',')) ++at;
  const char* decimals = at;
  take_digits();
  if (has_whole && at - first < std::ssize(kTens) && (at == end || !is_in_number(*at))) {
    const auto whole = static_cast<std::int64_t>(digits);
    number = static_cast<double>(*start == '-' ? -whole : whole) / kTens[static_cast<std::size_t>(at - decimals)];
    return at;
  }
  at = std::find_if_not(at, end, is_in_number);
  const std::optional<double> parsed = parse_number({start, at});
  number = parsed.value_or(0);
  return parsed ? at : nullptr;
}

SyntaxError not_a_number(const Line& line, const char* at) {
  const auto offset = static_cast<std::size_t>(at - line.text.data());
  const std::size_t start = line.text.find_last_of(" \t", offset) + 1;
  const std::string_view word = line.text.substr(start, line.text.find_first_of(" \t", offset) - start);
  return {"BadNumber", line.number, quoted(word) + " is not a number"};
}

std::optional<Face> face_of(char letter) {
  switch (is_letter(letter) ? lower(letter) : ' ') {
    case 'v': return Face::v;
    case 'o': return Face::o;
    case 'u': return Face::u;
    case 'h': return Face::h;
    default: return std::nullopt;
  }
}

}  // namespace

std::vector<Line> split_lines(std::string_view text) {
  std::vector<Line> lines;
  lines.reserve(32 + text.size() / 32);
  while (!text.empty()) {
    const std::size_t length = std::min(text.find('\n'), text.size());
    std::string_view own(past_blanks(text.begin(), text.begin() + length), text.begin() + length);
    if (own.ends_with('\r')) own.remove_suffix(1);
    if (!own.empty() && static_cast<signed char>(own.back()) <= ' ') own = trimmed(own);
    lines.push_back({own, static_cast<std::uint32_t>(lines.size() + 1), text[0] == ' ' || text[0] == '\t'});
    text.remove_prefix(std::min(text.size(), length + 1));
  }
  return lines;
}

bool is_known_block(const Line& line) {
  constexpr std::array<std::string_view, 14> kCodes{"ST", "EN", "BO", "SI", "AK", "IK", "PU",
                                                    "KO", "SC", "TO", "UE", "PR", "KA", "IN"};
  if (!line.looks_like_code()) return false;
  if (is_digit(line.text[1])) return std::string_view("ebsaipk").find(lower(line.text[0])) != std::string_view::npos;
  return std::ranges::any_of(kCodes, [&](std::string_view code) { return line.is_code(code); });
}

QualifiedComment qualified_in(const Line& line) {
  const std::size_t equals = line.text.find('=');
  if (!line.is_comment() || equals == std::string_view::npos) return {};
  const std::string name = upper_case(trimmed(line.text.substr(2, equals - 2)));
  constexpr std::string_view kAnyEdition = "DSTV-NC-VERSION-";
  if (!name.starts_with(kAnyEdition)) return {};
  return {name.substr(name.find('-', kAnyEdition.size()) + 1), trimmed(line.text.substr(equals + 1))};
}

Outcome parse_data(const Line& line, std::size_t least, std::size_t most, bool has_text, DataLine& data) {
  const char* at = line.text.data();
  const char* end = at + line.text.size();
  data.count = 0;
  data.face = at == end ? std::nullopt : face_of(*at);
  if (data.face) at = past_blanks(at + 1, end);
  while (at != end && data.count < most) {
    Value& value = data.values[data.count++];
    const char* start = at;
    const char* past = scan_number(start, end, value.number);
    if (past == nullptr) return not_a_number(line, start);
    value.text = {start, past};
    value.letter = 0;
    at = past;
    if (has_text && data.count == most) break;

    at = past_blanks(past, end);
    if (at == end) break;
    if (!is_letter(*at)) {
      if (at == past) return not_a_number(line, start);
      continue;
    }
    // A letter parts two numbers as a blank does. But "1O0" is a slip of the finger, and "nan" a word.
    const char next = at + 1 == end ? ' ' : at[1];
    const bool glued_capital = at == past && *at == 'O' && is_in_number(next);
    if (glued_capital || is_letter(next) || std::string_view("osuglmtw").find(lower(*at)) == std::string_view::npos)
      return not_a_number(line, at);
    value.letter = lower(*at);
    at = past_blanks(at + 1, end);
  }
  data.rest = {at, end};
  if (data.count < least || (!has_text && at != end)) {
    return SyntaxError{"BadLine", line.number,
                       drivers::sentence({"the line has ", data.count < least ? "fewer than " : "more than ",
                                          data.count < least ? least : most, " numbers"})};
  }
  return std::nullopt;
}

bool is_geometry(const Line& line) {
  if (line.text.empty() || !face_of(line.text[0])) return false;
  DataLine data;
  return !parse_data(line, 3, 3, true, data);
}

}  // namespace steelpost::postproc::dstv
