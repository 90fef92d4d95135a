#include "postproc/formats/dstv/dstv.hpp"

#include "postproc/formats/dstv/blocks.hpp"
#include "postproc/formats/dstv/header.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

Lines from_first_statement(Lines lines) {
  return {std::ranges::find_if(lines, [](const Line& line) { return !line.text.empty() && !line.is_comment(); }),
          lines.end()};
}

// A header's text may read EN too, so the part's own is the last one before the file ends or another part starts.
Lines::iterator end_of_part(Lines lines) {
  auto end = lines.end();
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    if (!line->is_code("EN")) continue;
    end = line;
    const Lines after = from_first_statement({line + 1, lines.end()});
    if (after.empty() || after.front().is_code("ST")) break;
  }
  return end;
}

void read_part(const Line& start, Lines lines, const std::string& name, Order& order) {
  Header header;
  Remarks remarks;
  std::optional<SyntaxError> error = read_header(lines, name, header);
  if (error) {
    order.refuse(error->code, name, error->line,
                 {"The file cannot be read: ", error->cause, ". Correct it, or export it again."});
    return;
  }
  if (interpret_section(header, remarks)) error = read_blocks(lines, header.part, header.separators, remarks);
  if (!error) {
    error = header.separators.ambiguity();
    // They may be about a value that was never meant.
    if (error) remarks = {};
  }
  if (error) {
    order.some_input_unreadable = true;
    remarks.error(error->code, error->line, {"cannot be read: ", error->cause, ". Correct it, or export it again."});
  }
  Item item{.id = header.mark,
            .source = name,
            .line = start.number,
            .kind = ItemKind::part,
            .count = header.count,
            .order = header.order,
            .grade = header.part.grade};
  if (header.count == 0 && !error) {
    item.status = ItemStatus::skipped;
    remarks.info("Skipped", 0, {"is not made: its count is 0."});
  }
  if (!remarks.failed()) item.workpiece = std::move(header.part);
  if (!header.mark.empty()) {
    order.claims.push_back({header.order, "Mark", header.mark, name, start.number, header.count, order.items.size(),
                            order.items.size() + 1});
  }
  order.add(std::move(item), remarks);
}

}  // namespace

bool recognises(std::string_view head) {
  const std::vector<Line> all = split_lines(head.substr(0, 4096));
  const Lines lines = from_first_statement(all);
  return !lines.empty() && lines.front().is_code("ST");
}

void read(SourceText& source, Order& order) {
  constexpr std::size_t kMostBytes = 16 << 20;
  if (source.text.size() > kMostBytes) {
    order.refuse("TooLarge", source.name, 1,
                 {"The file has ", source.text.size(), " bytes; the limit for NC is ", kMostBytes, "."});
    return;
  }
  const std::vector<Line> all = split_lines(source.text);
  for (Lines lines = from_first_statement(all); !lines.empty();) {
    if (!lines.front().is_code("ST")) {
      order.refuse("BadLine", source.name, lines.front().number,
                   {"The file goes on after EN with ", quoted(lines.front().text),
                    ", which belongs to no part. Remove it, or move EN."});
      // What follows may be work of the part before it.
      if (!order.items.empty() && order.items.back().source == source.name) {
        Remarks remarks;
        remarks.error("BadLine", lines.front().number, {"is not made while its file has lines after EN."});
        order.attach(order.items.size() - 1, remarks);
      }
      return;
    }
    const auto end = end_of_part(lines);
    if (end == lines.end()) {
      order.refuse("CutOff", source.name, all.back().number,
                   {"The file ends without EN, so it may be cut off. The part is not made: export it again."});
      return;
    }
    read_part(lines.front(), {lines.begin() + 1, end}, source.name, order);
    lines = from_first_statement({end + 1, lines.end()});
  }
}

}  // namespace steelpost::postproc::dstv
