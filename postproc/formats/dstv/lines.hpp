#pragma once

#include <span>

#include "postproc/formats/dstv/document.hpp"
#include "postproc/formats/formats.hpp"

namespace steelpost::postproc::dstv {

inline constexpr std::string_view kQualifiedPrefix = "DSTV-NC-VERSION-8-";
// In the order of `Qualified`.
inline constexpr std::array<std::string_view, 6> kQualifiedKeys{
    "SENDER-SYSTEM", "SENDER-SYSTEM-RELEASE", "SENDER-FIRMA", "SENDER-USER", "EINZELTEILNR", "POSITIONIERUNG"};

constexpr bool is_digit(char character) { return character >= '0' && character <= '9'; }
constexpr char lower(char letter) { return static_cast<char>(letter | 0x20); }
constexpr bool is_letter(char character) { return lower(character) >= 'a' && lower(character) <= 'z'; }

struct Line {
  std::string_view text;  // trimmed
  std::uint32_t number = 0;
  bool indented = false;

  [[nodiscard]] bool is_comment() const { return text.size() >= 2 && text[0] == '*' && text[1] == '*'; }
  [[nodiscard]] bool is_statement() const { return !text.empty() && !is_comment(); }
  // `code` is letters alone.
  [[nodiscard]] bool is_code(std::string_view code) const { return std::ranges::equal(text, code, {}, lower, lower); }
  // A letter, and a letter or a digit.
  [[nodiscard]] bool looks_like_code() const {
    return text.size() == 2 && is_letter(text[0]) && (is_letter(text[1]) || is_digit(text[1]));
  }
  [[nodiscard]] std::string comment() const { return std::string(text.substr(2)); }
};

using Lines = std::span<const Line>;

std::vector<Line> split_lines(std::string_view text);
bool is_known_block(const Line& line);

// Of a comment such as "**DSTV-NC-VERSION-8-KEY=value". Both are empty for any other line.
struct QualifiedComment {
  std::string key;  // in capitals
  std::string_view value;
};

QualifiedComment qualified_in(const Line& line);

// A number of a data line, and the letter that follows it, in lower case.
struct Value {
  double number = 0;
  char letter = 0;
  std::string_view text;
};

struct DataLine {
  std::optional<Face> face;
  std::array<Value, 19> values{};  // a contour's point with eight bevels
  std::size_t count = 0;
  std::string_view rest;  // after the last value

  // Both are 0 past the last value.
  [[nodiscard]] double operator[](std::size_t index) const { return index < count ? values[index].number : 0; }
  [[nodiscard]] char letter(std::size_t index) const { return index < count ? values[index].letter : '\0'; }
};

// Reads up to `most` numbers, and fails on fewer than `least`. With `has_text`, whatever follows them is `rest`.
Outcome parse_data(const Line& line, std::size_t least, std::size_t most, bool has_text, DataLine& data);

// It names a face, and has three numbers.
bool is_geometry(const Line& line);

}  // namespace steelpost::postproc::dstv
