#include "postproc/formats/dstv/header.hpp"

#include "postproc/formats/decimal.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::sentence;

constexpr std::size_t kTextFields = 7;
constexpr std::size_t kSizes = 12;

bool is_profile_code(const Line& line) {
  return std::ranges::any_of(kProfileCodes, [&](std::string_view code) { return line.is_code(code); });
}

template <typename Keeps>
std::vector<Line> filtered(Lines lines, Keeps keeps) {
  std::vector<Line> kept;
  std::ranges::copy_if(lines, std::back_inserter(kept), keeps);
  return kept;
}

// An empty field and a blank line look alike. The profile's code ends the text fields, so their number tells which
// reading holds.
std::vector<Line> text_fields(const std::vector<Line>& lines) {
  if (lines.size() == kTextFields) return lines;
  const auto every_other = [&](const Line& line) { return (lines.back().number - line.number) % 2 == 1; };
  std::vector<Line> spaced = filtered(lines, [&](const Line& line) { return every_other(line) || !line.text.empty(); });
  for (const std::vector<Line>& reading :
       {filtered(lines, [](const Line& line) { return !line.text.empty(); }),
        filtered(lines, [](const Line& line) { return !line.text.empty() || line.indented; }),
        spaced.size() > kTextFields && spaced.front().text.empty() ? std::vector(spaced.begin() + 1, spaced.end())
                                                                   : spaced}) {
    if (reading.size() == kTextFields) return reading;
  }
  return {};
}

// The line is "length" or "length,saw length", and with decimal commas it has one or three commas.
Outcome read_length(const Line& line, bool decimal_commas, Separators& separators, Header& header) {
  const auto commas = std::ranges::count(line.text, ',');
  const bool has_point = line.text.find('.') != std::string_view::npos;
  std::size_t split = line.text.find(',');
  if (!has_point && commas == 3) split = line.text.find(',', split + 1);
  if (!has_point && commas == 1 && decimal_commas) split = std::string_view::npos;
  const std::optional<double> length = parse_number(trimmed(line.text.substr(0, split)));
  const std::optional<double> saw =
      split == std::string_view::npos ? length : parse_number(trimmed(line.text.substr(split + 1)));
  if (!length || !saw || (commas == 2 && !has_point)) {
    return SyntaxError{"BadNumber", line.number, "the length " + quoted(line.text) + " is not a number"};
  }
  // A saw length is near the length. "1,250.00", "1.250,00" and "1250,5" are something else.
  const std::string_view first = trimmed(line.text.substr(0, split));
  const bool may_go_on =
      first.find_first_of(".,") == std::string_view::npos || (may_be_grouped(first) && line.text.rfind('.') < split);
  if (split != std::string_view::npos && may_go_on && (*saw < *length / 2 || *saw > 2 * *length)) {
    return SyntaxError{"AmbiguousNumber", line.number,
                       "the length " + quoted(line.text) + " may be one number, or a length and a saw length"};
  }
  separators.note(first, line.number);
  header.size[Size::length] = *length;
  if (split == std::string_view::npos) return std::nullopt;
  header.saw_length_mm = saw;
  return check_range(*saw, line.number);
}

Outcome read_sizes(Lines lines, Separators& separators, Header& header) {
  const auto any_has = [&](char separator) {
    return std::ranges::any_of(lines.subspan(1),
                               [&](const Line& line) { return line.text.find(separator) != std::string_view::npos; });
  };
  if (Outcome error = read_length(lines[0], !any_has('.') && any_has(','), separators, header)) return error;
  for (std::size_t index = 0; index < kSizes; ++index) {
    const auto size = static_cast<Size>(index);
    const Line& line = lines[index];
    if (size != Size::length) {
      const std::optional<double> value = parse_number(line.text);
      if (!value) {
        return SyntaxError{"BadNumber", line.number,
                           sentence({"the header's ", name_of(size), ", ", quoted(line.text), ", is not a number"})};
      }
      header.size[size] = *value;
      separators.note(line.text, line.number);
    }
    if (Outcome error = check_size(size, header.size[size], line.text, line.number)) return error;
  }
  return std::nullopt;
}

// A line of info may look like a block's code. The code stands in the first column, or else data follows it.
bool opens_block(Lines lines, bool has_all_info) {
  const Line& line = lines.front();
  if (!line.looks_like_code()) return false;
  if (!line.indented && (has_all_info || is_known_block(line))) return true;
  const auto next = std::ranges::find_if(lines.subspan(1), &Line::is_statement);
  DataLine data;
  return next != lines.end() && ((!line.indented && next->indented) || !parse_data(*next, 2, 2, true, data));
}

// Up to four lines of free text.
Outcome read_info(Lines& lines, std::vector<std::string>& info) {
  std::size_t seen = 0;
  std::size_t blanks = 0;
  for (; !lines.empty(); lines = lines.subspan(1)) {
    const Line& line = lines.front();
    blanks += line.text.empty() ? 1 : 0;
    if (!line.is_statement()) continue;
    if (opens_block(lines, info.size() + blanks >= kInfoLines) || (seen == kInfoLines && line.looks_like_code())) break;
    if (is_geometry(line)) {
      return SyntaxError{"BadLine", line.number,
                         "a line of geometry stands here without a block's code, such as BO or AK, before it"};
    }
    if (++seen > kInfoLines)
      return SyntaxError{"BadLine", line.number, "the header has more than four lines of text at its end"};
    info.resize(info.size() + std::exchange(blanks, 0));
    info.emplace_back(line.text);
  }
  // Each text keeps its place among the four, unless the blank lines are only spacing.
  if (info.size() > kInfoLines) std::erase(info, "");
  return std::nullopt;
}

Outcome read_texts(Lines& lines, Header& header) {
  const std::uint32_t first_line = lines.empty() ? 1 : lines.front().number;
  std::vector<Line> before;
  before.reserve(kTextFields + 1);
  std::vector<Line> fields;
  std::size_t filled = 0;
  for (; !lines.empty() && fields.empty() && filled <= kSizes; lines = lines.subspan(1)) {
    const Line& line = lines.front();
    if (line.is_comment()) continue;
    if (before.size() >= kTextFields && is_profile_code(line)) fields = text_fields(before);
    filled += line.text.empty() ? 0 : 1;
    before.push_back(line);
  }
  if (fields.empty()) {
    return SyntaxError{"BadHeader", before.size() > kTextFields ? before[kTextFields].number : first_line,
                       "the header's eighth line must be a profile's code: I, U, L, M, B, C, T, RO, RU or SO"};
  }
  for (std::size_t index = 0; index < 5; ++index) header.text.values[index] = fields[index].text;
  header.text[Text::profile] = fields[6].text;
  header.text[Text::code] = upper_case(before.back().text);
  header.code_line = before.back().number;
  return read_count(fields[5].text, fields[5].number, header.count);
}

}  // namespace

bool take_qualified(const Line& comment, Header& header) {
  const QualifiedComment qualified = qualified_in(comment);
  if (qualified.value.empty()) return false;
  if (qualified.key == "AUSSENRADIUS" && !header.outer_radius_mm) {
    const double radius_mm = parse_number(qualified.value).value_or(-1);
    if (radius_mm >= 0 && radius_mm <= kFarthestMm) header.outer_radius_mm = radius_mm;
    return header.outer_radius_mm.has_value();
  }
  const std::optional<std::size_t> index = place_of(qualified.key, kQualifiedKeys);
  if (!index || !header.qualified.values[*index].empty()) return false;
  const auto key = static_cast<Qualified>(*index);
  const std::string word = upper_case(qualified.value);
  if ((key == Qualified::mark_line && word != "TEILENR" && word != "POSITIONSNR") ||
      (key == Qualified::positioning && word != "PRO-AUFTRAG" && word != "PRO-ZEICHNUNG")) {
    return false;
  }
  header.qualified[key] = key >= Qualified::mark_line ? word : qualified.value;
  return true;
}

Outcome read_header(Lines& lines, Separators& separators, Header& header) {
  const Lines all = lines;
  if (Outcome error = read_texts(lines, header)) return error;
  std::array<Line, kSizes> sizes;
  std::size_t found = 0;
  for (; !lines.empty() && found < kSizes; lines = lines.subspan(1)) {
    if (lines.front().is_statement()) sizes[found++] = lines.front();
  }
  if (found < kSizes) {
    return SyntaxError{"BadHeader", found == 0 ? header.code_line : sizes[found - 1].number,
                       std::string("the header ends before its ") + name_of(static_cast<Size>(found))};
  }
  if (Outcome error = read_sizes(sizes, separators, header)) return error;
  if (Outcome error = read_info(lines, header.info)) return error;
  for (const Line& line : all.first(all.size() - lines.size())) {
    if (line.is_comment() && !take_qualified(line, header)) header.origin.comments.push_back(line.comment());
  }
  return std::nullopt;
}

}  // namespace steelpost::postproc::dstv
