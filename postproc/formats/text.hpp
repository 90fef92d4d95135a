#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Files as people save them.
namespace steelpost::postproc {

struct DecodedText {
  std::string text;               // valid UTF-8 without a byte order mark; every line ends in LF or CR LF
  std::string guessed_code_page;  // where the bytes were no Unicode, and the file did not say what they are
  std::string failure;
  std::string undecoded;  // the bytes, after a failure
};

// Takes UTF-8, UTF-16 and UTF-32. Other text is in `code_page`, else in the encoding that an XML declaration names,
// else in the likeliest code page.
DecodedText decode(std::string bytes, const std::string& code_page = {});

// How many bytes at the start are valid UTF-8.
std::size_t valid_utf8_length(std::string_view text);
// With U+FFFD for each byte that is not.
std::string as_valid_utf8(std::string_view text);

std::string_view trimmed(std::string_view text);
bool same_ignoring_case(std::string_view a, std::string_view b);
std::string upper_case(std::string_view text);
// How many letters must be added, dropped, changed or swapped to turn one into the other, whatever their case.
std::size_t edits_between(std::string_view a, std::string_view b);
// In quotation marks, and cut short where it is long.
std::string quoted(std::string_view text);

// The whole text as one finite number, with a decimal point or comma.
std::optional<double> parse_number(std::string_view text);

// From byte offsets to line numbers.
class LineIndex {
 public:
  explicit LineIndex(std::string_view text);
  [[nodiscard]] std::uint32_t line_of(std::size_t offset) const;

 private:
  std::vector<std::uint32_t> line_ends_;
};

}  // namespace steelpost::postproc
