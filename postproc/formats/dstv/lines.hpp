#pragma once

#include <span>

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc::dstv {

struct Line {
  std::string_view text;  // trimmed
  std::uint32_t number = 0;
  bool indented = false;

  [[nodiscard]] bool is_comment() const { return text.starts_with("**"); }
  [[nodiscard]] bool is_code(std::string_view code) const;
  // A letter, and a letter or a digit.
  [[nodiscard]] bool looks_like_code() const;
};

using Lines = std::span<const Line>;

std::vector<Line> split_lines(std::string_view text);

// The value of a qualified comment such as "**DSTV-NC-VERSION-8-KEY=value", in capitals; empty for any other line.
std::string qualified_value(const Line& line, std::string_view key);

// A number of a data line, and the letter that follows it, in lower case.
struct Value {
  double number = 0;
  char letter = 0;
  std::string_view text;
};

struct DataLine {
  std::optional<drivers::Face> face;
  std::array<Value, 12> values{};
  std::size_t count = 0;
  std::string_view rest;  // after the last value

  [[nodiscard]] double operator[](std::size_t index) const { return values[index].number; }
};

// The file's syntax is broken, as opposed to a part that cannot be made.
struct SyntaxError {
  const char* code = "";
  std::uint32_t line = 0;
  std::string cause;
};

// Reads up to `most` numbers, and fails on fewer than `least`. With `has_text`, whatever follows them is `rest`.
std::optional<SyntaxError> parse_data(const Line& line, std::size_t least, std::size_t most, bool has_text,
                                      DataLine& data);

}  // namespace steelpost::postproc::dstv
