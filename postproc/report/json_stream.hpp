#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>

#include "kernel/math/space.hpp"

namespace steelpost::postproc {

// Writes JSON as it goes. A document tree of a large order's operations would take more time and memory than all the
// planning does. Keys are the caller's own words, and are not escaped.
class JsonStream {
 public:
  explicit JsonStream(std::ostream& stream) : stream_(stream) {}

  // An empty key is for an entry of a list, or for the document.
  void open(std::string_view key, char bracket);
  void close(char bracket);
  void text(std::string_view key, std::string_view value);
  void integer(std::string_view key, std::uint64_t value);
  // To four decimals.
  void number(std::string_view key, double value);
  // As [x, y, z].
  void vector(std::string_view key, kernel::Vector value);
  // The next value starts a line.
  void break_line() { line_break_ = true; }
  void finish();

 private:
  void begin_value(std::string_view key);

  std::ostream& stream_;
  std::string buffer_;
  bool follows_value_ = false;
  bool line_break_ = false;
};

// Each entry is an object on a line of its own.
template <typename Entries, typename Write>
void write_list(JsonStream& json, std::string_view key, const Entries& entries, Write write) {
  json.break_line();
  json.open(key, '[');
  for (const auto& entry : entries) {
    json.break_line();
    json.open("", '{');
    write(entry);
    json.close('}');
  }
  json.close(']');
}

}  // namespace steelpost::postproc
