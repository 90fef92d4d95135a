#include "postproc/formats/unitechnik/row.hpp"

#include "postproc/formats/text.hpp"

namespace steelpost::postproc::unitechnik {

// Columns count the exporter's bytes. In a code page those are characters, and in UTF-8 they are not.
Row::Row(Line whole_line, std::string_view layout) : line(whole_line) {
  std::vector<std::size_t> characters;
  for (std::size_t at = 0; at < line.text.size(); ++at) {
    if ((line.text[at] & 0xC0) != 0x80) characters.push_back(at);
  }
  starts_ = characters;
  fits_ = fits(layout);
  if (fits_) return;
  starts_.clear();
  fits_ = fits(layout);
  if (!fits_) starts_ = std::move(characters);
}

std::string_view Row::columns(std::size_t first, std::size_t last) const {
  const auto offset = [&](std::size_t column) {
    if (starts_.empty()) return std::min(column, line.text.size());
    return column < starts_.size() ? starts_[column] : line.text.size();
  };
  return line.text.substr(offset(first - 1), offset(last) - offset(first - 1));
}

bool Row::fits(std::string_view layout) const {
  for (std::size_t column = 1; column <= layout.size(); ++column) {
    const bool is_blank = trimmed(columns(column, column)).empty();
    if ((layout[column - 1] == ' ' && !is_blank) || (layout[column - 1] == '0' && is_blank)) return false;
  }
  return layout.ends_with('~') || trimmed(columns(layout.size() + 1, line.text.size() + layout.size())).empty();
}

bool Row::check(const char* what, Remarks& remarks) const {
  if (!fits_) {
    remarks.error("BadLine", line.number,
                  {"has the line ", quoted(line.text), ", which does not fit the columns of ", what,
                   line.text.find('\t') == std::string_view::npos ? "" : ": a tab does not say for how many it stands",
                   ". Export it again."});
  }
  return fits_;
}

std::string Row::text(std::size_t first, std::size_t last) const {
  return as_valid_utf8(trimmed(columns(first, last)));
}

double Row::number(std::size_t first, std::size_t last, Remarks& remarks) const {
  const std::string digits = text(first, last);
  const bool is_plain = digits.find_first_not_of("+-0123456789.,") == std::string::npos;
  if (const std::optional<double> value = is_plain ? parse_number(digits) : std::nullopt) return *value;
  refuse(first, last, remarks);
  return 0;
}

std::int64_t Row::whole(std::size_t first, std::size_t last, Remarks& remarks) const {
  const std::string digits = text(first, last);
  if (!digits.empty() && digits.find_first_not_of("0123456789") == std::string::npos) return std::stoll(digits);
  refuse(first, last, remarks);
  return 0;
}

void Row::refuse(std::size_t first, std::size_t last, Remarks& remarks) const {
  remarks.error("BadNumber", line.number,
                {"has ", quoted(text(first, last)), " in columns ", first, " to ", last,
                 ", where a whole number belongs. Correct it."});
}

}  // namespace steelpost::postproc::unitechnik
