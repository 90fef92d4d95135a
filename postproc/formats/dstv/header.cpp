#include "postproc/formats/dstv/header.hpp"

#include "postproc/formats/dstv/profile_name.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::sentence;
using kernel::SectionKind;

constexpr std::size_t kTextFields = 7;
constexpr std::size_t kInfoLines = 4;
constexpr std::array kNumberNames{"length",
                                  "height",
                                  "flange width",
                                  "flange thickness",
                                  "web thickness",
                                  "radius",
                                  "weight",
                                  "painting surface",
                                  "web mitre at the start",
                                  "web mitre at the end",
                                  "flange mitre at the start",
                                  "flange mitre at the end"};

bool is_profile_code(const Line& line) {
  constexpr std::array kCodes{"I", "L", "U", "B", "RU", "RO", "M", "C", "T", "SO"};
  return std::ranges::any_of(kCodes, [&](const char* code) { return line.is_code(code); });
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
  const auto every_other = [&](const Line& line) { return (lines.back().number - line.number) % 2 == 1; };
  std::vector<Line> spaced = filtered(lines, [&](const Line& line) { return every_other(line) || !line.text.empty(); });
  for (const std::vector<Line>& reading :
       {lines, filtered(lines, [](const Line& line) { return !line.text.empty(); }),
        filtered(lines, [](const Line& line) { return !line.text.empty() || line.indented; }),
        spaced.size() > kTextFields && spaced.front().text.empty() ? std::vector(spaced.begin() + 1, spaced.end())
                                                                   : spaced}) {
    if (reading.size() == kTextFields) return reading;
  }
  return {};
}

bool stands_in(std::string_view name, std::string_view mark) {
  const auto joins = [&](std::size_t at) {
    return at < name.size() && std::isalnum(static_cast<unsigned char>(name[at])) != 0;
  };
  for (std::size_t at = name.find(mark); at != std::string_view::npos && !mark.empty(); at = name.find(mark, at + 1)) {
    if (!joins(at - 1) && !joins(at + mark.size())) return true;
  }
  return false;
}

std::string field_text(const Line& line) { return line.text == "-" ? std::string() : std::string(line.text); }

std::string choose_mark(const std::string& third, const std::string& fourth, const std::string& qualified,
                        std::string_view file_name) {
  if (qualified == "TEILENR") return third;
  if (qualified == "POSITIONSNR") return fourth;
  file_name.remove_prefix(file_name.rfind('/') + 1);
  const std::string stem = upper_case(file_name.substr(0, file_name.rfind('.')));
  const bool third_wins =
      stands_in(stem, upper_case(third)) && (!stands_in(stem, upper_case(fourth)) || third.size() > fourth.size());
  return third_wins || fourth.empty() ? third : fourth;
}

// The line is "length" or "length,saw length", and with decimal commas it has one or three commas.
std::optional<SyntaxError> read_length(const Line& line, bool decimal_commas, Separators& separators,
                                       double& length_mm) {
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
  if (may_go_on && (*saw < *length / 2 || *saw > 2 * *length)) {
    return SyntaxError{"AmbiguousNumber", line.number,
                       "the length " + quoted(line.text) + " may be one number, or a length and a saw length"};
  }
  separators.note(first, line.number);
  length_mm = *length;
  return std::nullopt;
}

std::optional<SyntaxError> read_numbers(Lines lines, Separators& separators, drivers::Part& part) {
  std::array<double, kNumberNames.size()> values{};
  const bool decimal_commas =
      std::ranges::none_of(lines.subspan(1),
                           [](const Line& line) { return line.text.find('.') != std::string_view::npos; }) &&
      std::ranges::any_of(lines.subspan(1),
                          [](const Line& line) { return line.text.find(',') != std::string_view::npos; });
  if (auto error = read_length(lines[0], decimal_commas, separators, values[0])) return error;
  for (std::size_t index = 1; index < values.size(); ++index) {
    const std::optional<double> value = parse_number(lines[index].text);
    if (!value) {
      return SyntaxError{
          "BadNumber", lines[index].number,
          sentence({"the header's ", kNumberNames[index], ", ", quoted(lines[index].text), ", is not a number"})};
    }
    values[index] = *value;
    separators.note(lines[index].text, lines[index].number);
  }
  for (std::size_t index = 0; index < values.size(); ++index) {
    const bool is_angle = index >= 8;
    if (is_angle ? std::abs(values[index]) < 89 : values[index] >= 0 && values[index] <= kFarthestMm) continue;
    return SyntaxError{"BadValue", lines[index].number,
                       sentence({"the header's ", kNumberNames[index], " is ", quoted(lines[index].text),
                                 ", and must be ", is_angle ? "under 89° either way" : "from 0 to 1,000,000"})};
  }
  part.length = {values[0]};
  part.section = {.height = {values[1]}, .width = {values[2]}, .flange = {values[3]}, .web = {values[4]}};
  part.stated_kg_per_m = values[6];
  part.start_mitre = {{values[8]}, {values[10]}};
  part.finish_mitre = {{values[9]}, {values[11]}};
  return std::nullopt;
}

// Up to four lines of free text. A line that looks like a block's code is one if data follows it, or if it is EN.
std::optional<SyntaxError> skip_info(Lines& lines) {
  for (std::size_t seen = 0; !lines.empty(); lines = lines.subspan(1)) {
    const Line& line = lines.front();
    if (line.text.empty() || line.is_comment()) continue;
    const auto next = std::find_if(lines.begin() + 1, lines.end(),
                                   [](const Line& each) { return !each.text.empty() && !each.is_comment(); });
    DataLine data;
    const bool data_follows = next != lines.end() && !parse_data(*next, 2, 2, true, data);
    if (line.looks_like_code() && (data_follows || seen == kInfoLines || (is_known_block(line) && !line.indented)))
      break;
    if (!parse_data(line, 3, 3, true, data) && data.face) {
      return SyntaxError{"BadLine", line.number,
                         "a line of geometry stands here without a block's code, such as BO or AK, before it"};
    }
    if (++seen > kInfoLines)
      return SyntaxError{"BadLine", line.number, "the header has more than four lines of text at its end"};
  }
  return std::nullopt;
}

}  // namespace

bool is_known_block(const Line& line) {
  constexpr std::array kCodes{"ST", "EN", "BO", "SI", "AK", "IK", "PU", "KO", "SC", "TO", "UE", "PR", "KA", "IN"};
  const std::string code = upper_case(line.text);
  return std::ranges::find(kCodes, code) != kCodes.end() ||
         (code.size() == 2 && std::string_view("EBSAIPK").find(code[0]) != std::string_view::npos && code[1] >= '0' &&
          code[1] <= '9');
}

std::optional<SyntaxError> read_header(Lines& lines, std::string_view file_name, Header& header) {
  const std::uint32_t first_line = lines.empty() ? 1 : lines.front().number;
  std::string qualified;
  std::vector<Line> before;
  std::vector<Line> fields;
  for (; !lines.empty() && fields.empty(); lines = lines.subspan(1)) {
    const Line& line = lines.front();
    if (line.is_comment()) {
      qualified += qualified_value(line, "EINZELTEILNR");
      continue;
    }
    if (before.size() >= kTextFields && is_profile_code(line)) fields = text_fields(before);
    if (fields.empty() &&
        std::ranges::count_if(before, [](const Line& each) { return !each.text.empty(); }) > std::ssize(kNumberNames))
      break;
    before.push_back(line);
  }
  if (fields.empty()) {
    return SyntaxError{"BadHeader", before.size() > kTextFields ? before[kTextFields].number : first_line,
                       "the header's eighth line must be a profile's code: I, U, L, M, B, C, T, RO, RU or SO"};
  }
  header.code = upper_case(before.back().text);
  header.code_line = before.back().number;
  header.order = field_text(fields[0]);
  header.mark = choose_mark(field_text(fields[2]), field_text(fields[3]), qualified, file_name);
  header.part.grade = field_text(fields[4]);
  header.part.profile = field_text(fields[6]);
  const double count = parse_number(fields[5].text).value_or(-1);
  if (count >= 0 && may_be_grouped(fields[5].text)) {
    return SyntaxError{"AmbiguousNumber", fields[5].number,
                       sentence({"the quantity ", quoted(fields[5].text), " may mean ", count, " or ", count * 1000,
                                 " pieces, and must be plain digits"})};
  }
  if (count < 0 || count > kMostPieces || count != std::floor(count)) {
    return SyntaxError{
        "BadNumber", fields[5].number,
        sentence({"the quantity ", quoted(fields[5].text), " is not a whole number from 0 to ", kMostPieces})};
  }
  header.count = static_cast<std::uint64_t>(count);

  std::vector<Line> numbers;
  for (; !lines.empty() && numbers.size() < kNumberNames.size(); lines = lines.subspan(1)) {
    if (!lines.front().text.empty() && !lines.front().is_comment()) numbers.push_back(lines.front());
  }
  if (numbers.size() < kNumberNames.size()) {
    return SyntaxError{"BadHeader", numbers.empty() ? header.code_line : numbers.back().number,
                       std::string("the header ends before its ") + kNumberNames[numbers.size()]};
  }
  if (auto error = read_numbers(numbers, header.separators, header.part)) return error;
  return skip_info(lines);
}

bool interpret_section(Header& header, Remarks& remarks) {
  drivers::Part& part = header.part;
  kernel::Section& section = part.section;
  const std::size_t index =
      header.code.size() == 1 ? std::string_view("BIULM").find(header.code) : std::string_view::npos;
  if (index == std::string_view::npos) {
    remarks.error(
        "NotSupported", header.code_line,
        {"has the profile code ", header.code, "; this version makes I, U, L, M and B. Make it another way."});
    return false;
  }
  section.kind = std::array{SectionKind::plate, SectionKind::i_beam, SectionKind::channel, SectionKind::angle,
                            SectionKind::box}[index];
  const bool is_plate = section.kind == SectionKind::plate;
  if (is_plate && is_pipe(part)) {
    remarks.error("PipeAsPlate", header.code_line,
                  {"is the pipe ", part.profile,
                   ", written unrolled as a plate. It must not be cut flat, and this version "
                   "cuts no tubes. Make it another way."});
    return false;
  }
  const double flanges = section.kind == SectionKind::angle ? 1 : 2;
  const double webs = section.kind == SectionKind::box ? 2 : 1;
  const bool has_body = section.flange.mm >= 0.1 && flanges * section.flange.mm < section.height.mm &&
                        webs * section.web.mm < section.width.mm;
  if (part.length.mm < 0.1 || section.height.mm < 0.1 || section.web.mm < 0.1 || (!is_plate && !has_body)) {
    remarks.error("BadHeader", header.code_line,
                  {"has a length of ", part.length, ", a height of ", section.height, ", a flange of ",
                   section.width.mm, " × ", section.flange, " and a web of ", section.web, ", which is no ",
                   header.code, " profile. Correct the header."});
    return false;
  }
  compare_name_with_sizes(part, header.code_line, remarks);
  // Exporters fill a plate's flange fields with all sorts.
  if (is_plate) section.width = section.flange = {};
  for (const drivers::Face face : {drivers::Face::v, drivers::Face::o, drivers::Face::u, drivers::Face::h}) {
    if (kernel::has_wall(section, face)) part.walls.push_back({.face = face});
  }
  return true;
}

}  // namespace steelpost::postproc::dstv
