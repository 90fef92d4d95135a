#include "postproc/formats/stock/csv.hpp"

#include <absl/strings/str_replace.h>
#include <re2/re2.h>

#include <algorithm>

#include "postproc/formats/text.hpp"

namespace steelpost::postproc::csv {
namespace {

std::string cleaned(const std::string& cell) {
  std::string text =
      absl::StrReplaceAll(cell, {{"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u200B", ""}, {"\uFEFF", ""}});
  std::ranges::replace_if(text, [](unsigned char letter) { return letter < ' '; }, ' ');
  text = trimmed(text);
  // Both keep a spreadsheet from dropping the zeros that a heat number starts with.
  if (text.size() > 2 && text.starts_with("=\"") && text.ends_with('"')) return text.substr(2, text.size() - 3);
  return text.starts_with('\'') ? text.substr(1) : text;
}

}  // namespace

// A quote counts only at a cell's start, so that 3/4" needs none.
std::string Reader::cell(Record& record) {
  std::string text;
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  for (bool is_quoted = rest_.starts_with('"'); is_quoted;) {
    const std::size_t end = rest_.find('"', 1);
    record.is_cut_off = end == std::string_view::npos;
    text += rest_.substr(1, end - 1);
    rest_.remove_prefix(record.is_cut_off ? rest_.size() : end + 1);
    is_quoted = rest_.starts_with('"');
    if (is_quoted) text += '"';
  }
  line_ += static_cast<std::uint32_t>(std::ranges::count(text, '\n'));
  const auto end = std::ranges::find_if(rest_, [&](char letter) { return letter == separator_ || letter == '\n'; });
  text.append(rest_.begin(), end);
  rest_ = {end, rest_.end()};
  return text.empty() ? text : cleaned(text);
}

std::optional<Record> Reader::next() {
  while (!rest_.empty()) {
    Record record{line_};
    std::size_t blanks = 0;
    for (bool goes_on = true; goes_on;) {
      std::string text = cell(record);
      if (text.empty()) {
        ++blanks;
      } else {
        record.cells.resize(record.cells.size() + std::exchange(blanks, 0));
        record.cells.push_back(std::move(text));
      }
      goes_on = rest_.starts_with(separator_);
      rest_.remove_prefix(rest_.empty() ? 0 : 1);
    }
    ++line_;
    if (!record.cells.empty()) return record;
  }
  return std::nullopt;
}

std::vector<double> readings_of(std::string_view text) {
  static const RE2 kGrouped(R"(\+?([1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?:[ '’]\d{3})+))([.,]\d*)?)");
  std::vector<double> readings;
  if (const std::optional<double> plain = parse_number(text)) readings.push_back(*plain);
  std::string whole;
  std::string fraction;
  if (!RE2::FullMatch(std::string(text), kGrouped, &whole, &fraction)) return readings;
  if (!fraction.empty() && whole.find(fraction.front()) != std::string::npos) return readings;
  std::erase_if(whole, [](char letter) { return letter < '0' || letter > '9'; });
  if (const std::optional<double> grouped = parse_number(whole + fraction)) readings.push_back(*grouped);
  return readings;
}

}  // namespace steelpost::postproc::csv
