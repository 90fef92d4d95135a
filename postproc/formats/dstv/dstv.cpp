#include "postproc/formats/dstv/dstv.hpp"

#include "postproc/formats/dstv/blocks.hpp"
#include "postproc/formats/dstv/header.hpp"
#include "postproc/formats/dstv/item.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

Lines from_first_statement(Lines lines) { return {std::ranges::find_if(lines, &Line::is_statement), lines.end()}; }

// A header's text may read EN too, so the part's own is the last one before the file ends or another part starts.
Lines::iterator end_of_part(Lines lines) {
  auto end = lines.end();
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    if (line->text.size() != 2 || !line->is_code("EN")) continue;
    end = line;
    const Lines after = from_first_statement({line + 1, lines.end()});
    if (after.empty() || after.front().is_code("ST")) break;
  }
  return end;
}

// `lines` start at ST, and end before EN. An error here is the header's.
Outcome parse_part(Lines before, Lines lines, Reading& reading) {
  Document& document = reading.document;
  document.header.origin.line = lines.front().number;
  lines = lines.subspan(1);
  Separators separators;
  if (Outcome error = read_header(lines, separators, document.header)) return error;
  for (const Line& line : before) {
    if (line.is_comment() && !take_qualified(line, document.header)) document.opening.push_back(line.comment());
  }
  if (lines.size() > kMostLines) {
    reading.error = {"TooLarge", lines[kMostLines].number,
                     drivers::sentence({"it has ", lines.size(), " lines, and the limit is ", kMostLines})};
    return std::nullopt;
  }
  reading.error = read_blocks(lines, separators, document);
  if (!reading.error) reading.error = separators.ambiguity();
  return std::nullopt;
}

}  // namespace

bool recognises(std::string_view head) {
  while (!head.empty()) {
    const std::size_t length = std::min(head.find('\n'), head.size());
    const Line line{trimmed(head.substr(0, length))};
    if (line.is_statement()) return line.is_code("ST");
    head.remove_prefix(std::min(head.size(), length + 1));
  }
  return false;
}

std::vector<Reading> parse(const SourceText& source, Order& order) {
  std::vector<Reading> readings;
  if (!check_bytes(source, order)) return readings;
  const std::vector<Line> all = split_lines(source.text);
  Lines rest = all;
  for (Lines lines = from_first_statement(rest); !lines.empty(); lines = from_first_statement(rest)) {
    if (!lines.front().is_code("ST")) {
      // What follows may be work of the part before it.
      const SyntaxError error{
          "BadLine", lines.front().number,
          "the file goes on after EN with " + quoted(lines.front().text) + ", which belongs to no part"};
      if (readings.empty() || readings.back().error) {
        refuse_file(error, source, order);
      } else {
        readings.back().error = error;
      }
      return readings;
    }
    const auto end = end_of_part(lines);
    if (end == lines.end()) {
      order.refuse("CutOff", source.name, all.back().number,
                   {"The file ends without EN, so it may be cut off. The part is not made: export it again."});
      return readings;
    }
    if (const Outcome error =
            parse_part({rest.begin(), lines.begin()}, {lines.begin(), end}, readings.emplace_back())) {
      refuse_file(*error, source, order);
      readings.pop_back();
    }
    rest = {end + 1, lines.end()};
  }
  for (const Line& line : rest) {
    if (line.is_comment() && !readings.empty()) readings.back().document.closing.push_back(line.comment());
  }
  return readings;
}

void read(SourceText& source, Order& order) {
  for (const Reading& reading : parse(source, order)) add_item(reading, source, order);
}

}  // namespace steelpost::postproc::dstv
