#include "postproc/formats/dstv/lines.hpp"

#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

bool is_digit(char character) { return character >= '0' && character <= '9'; }
char lower(char character) { return static_cast<char>(character | 0x20); }
bool is_letter(char character) { return lower(character) >= 'a' && lower(character) <= 'z'; }

std::size_t number_length(std::string_view text) {
  std::size_t length = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  while (length < text.size() && (is_digit(text[length]) || text[length] == '.' || text[length] == ',')) ++length;
  return length;
}

std::string_view word_at(std::string_view line, const char* at) {
  const auto offset = static_cast<std::size_t>(at - line.data());
  const std::size_t start = line.find_last_of(" \t", offset) + 1;
  return line.substr(start, line.find_first_of(" \t", offset) - start);
}

}  // namespace

bool Line::is_code(std::string_view code) const { return same_ignoring_case(text, code); }

bool Line::looks_like_code() const {
  return text.size() == 2 && is_letter(text[0]) && (is_letter(text[1]) || is_digit(text[1]));
}

std::vector<Line> split_lines(std::string_view text) {
  std::vector<Line> lines;
  while (!text.empty()) {
    const std::string_view raw = text.substr(0, text.find('\n'));
    lines.push_back(
        {trimmed(raw), static_cast<std::uint32_t>(lines.size() + 1), raw.starts_with(' ') || raw.starts_with('\t')});
    text.remove_prefix(std::min(text.size(), raw.size() + 1));
  }
  return lines;
}

std::string qualified_value(const Line& line, std::string_view key) {
  const std::size_t equals = line.text.find('=');
  if (!line.is_comment() || equals == std::string_view::npos) return {};
  const std::string name = upper_case(trimmed(line.text.substr(2, equals - 2)));
  if (!name.starts_with("DSTV-NC-") || !name.ends_with(key)) return {};
  return upper_case(trimmed(line.text.substr(equals + 1)));
}

std::optional<SyntaxError> parse_data(const Line& line, std::size_t least, std::size_t most, bool has_text,
                                      DataLine& data) {
  data = {};
  std::string_view rest = line.text;
  const auto not_a_number = [&](const char* at) {
    return SyntaxError{"BadNumber", line.number, quoted(word_at(line.text, at)) + " is not a number"};
  };
  if (const std::size_t face = std::string_view("vouh").find(lower(rest[0]));
      face != std::string_view::npos && is_letter(rest[0])) {
    data.face = static_cast<drivers::Face>(face);
    rest = trimmed(rest.substr(1));
  }
  while (!rest.empty() && data.count < most) {
    const char* start = rest.data();
    const std::size_t length = number_length(rest);
    const std::optional<double> number = parse_number(rest.substr(0, length));
    if (!number) return not_a_number(start);
    Value& value = data.values[data.count++];
    value.number = *number;
    value.text = rest.substr(0, length);
    rest.remove_prefix(length);
    if (has_text && data.count == most) break;

    const bool spaced = trimmed(rest).size() < rest.size();
    rest = trimmed(rest);
    if (rest.empty() || !is_letter(rest[0])) {
      if (!rest.empty() && !spaced) return not_a_number(start);
      continue;
    }
    // A letter parts two numbers as a blank does. But "1O0" is a slip of the finger, and "nan" a word.
    const bool glued_capital = !spaced && rest[0] == 'O' && rest.size() > 1 && number_length(rest.substr(1)) > 0;
    if (glued_capital || (rest.size() > 1 && is_letter(rest[1])) ||
        std::string_view("osuglmtw").find(lower(rest[0])) == std::string_view::npos) {
      return not_a_number(rest.data());
    }
    value.letter = lower(rest[0]);
    rest = trimmed(rest.substr(1));
  }
  data.rest = rest;
  if (data.count < least || (!has_text && !rest.empty())) {
    return SyntaxError{"BadLine", line.number,
                       drivers::sentence({"the line has ", data.count < least ? "fewer than " : "more than ",
                                          data.count < least ? least : most, " numbers"})};
  }
  return std::nullopt;
}

}  // namespace steelpost::postproc::dstv
