#include "postproc/formats/dstv/item.hpp"

#include "postproc/formats/dstv/lines.hpp"
#include "postproc/formats/dstv/part.hpp"
#include "postproc/formats/dstv/section.hpp"
#include "postproc/formats/size_limits.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

bool stands_in(std::string_view name, std::string_view mark) {
  const auto joins = [&](std::size_t at) { return at < name.size() && (is_letter(name[at]) || is_digit(name[at])); };
  for (std::size_t at = name.find(mark); at != std::string_view::npos && !mark.empty(); at = name.find(mark, at + 1)) {
    if (!joins(at - 1) && !joins(at + mark.size())) return true;
  }
  return false;
}

std::string mark_of(const Header& header, std::string_view file_name) {
  std::string third = text_or_empty(header.text[Text::part_number]);
  std::string fourth = text_or_empty(header.text[Text::position]);
  const std::string& named = header.qualified[Qualified::mark_line];
  if (named == "TEILENR" || (named.empty() && fourth.empty())) return third;
  if (named == "POSITIONSNR" || third == fourth) return fourth;
  file_name.remove_prefix(file_name.rfind('/') + 1);
  const std::string stem = upper_case(file_name.substr(0, file_name.rfind('.')));
  if (stands_in(stem, upper_case(third)) && (!stands_in(stem, upper_case(fourth)) || third.size() > fourth.size()))
    return third;
  return fourth;
}

void remark_on_unknown(const Document& document, bool accepted, Remarks& remarks) {
  constexpr std::size_t kMostNamed = 10;
  for (const UnknownBlock& block : std::span(document.unknown).first(std::min(kMostNamed, document.unknown.size()))) {
    remarks.add(accepted ? Severity::warning : Severity::error, "UnknownBlock", block.origin.line,
                {"has the ", block.xml_name.empty() ? "block " + block.code : block.xml_name,
                 ", which the standard does not know and which may be work. ",
                 accepted ? "It is made without that." : "Remove it, or make the part without it: --accept-unknown."});
  }
}

}  // namespace

bool check_bytes(const SourceText& source, Order& order) {
  const std::string excess = excess_of(source.text, kMostSmallFileBytes);
  if (!excess.empty()) refuse_file({"TooLarge", 1, excess}, source, order);
  return excess.empty();
}

void refuse_file(const SyntaxError& error, const SourceText& source, Order& order) {
  order.refuse(error.code, source.name, error.line,
               {"The file cannot be read: ", error.cause, ". Correct it, or export it again."});
}

void refuse_part(const SyntaxError& error, Remarks& remarks, Order& order) {
  order.some_input_unreadable = true;
  remarks.error(error.code, error.line, {"cannot be read: ", error.cause, ". Correct it, or export it again."});
}

Item item_of(const Header& header, const std::string& source) {
  Item item{.id = mark_of(header, source),
            .source = source,
            .line = header.origin.line,
            .kind = ItemKind::part,
            .count = header.count,
            .order = text_or_empty(header.text[Text::order]),
            .grade = text_or_empty(header.text[Text::grade])};
  // Where marks count through the whole order, the drawing is only one of those that show the part.
  if (header.qualified[Qualified::positioning] == "PRO-ZEICHNUNG")
    item.context = Shared(Context{.drawing = text_or_empty(header.text[Text::drawing])});
  return item;
}

void add_item(const Reading& reading, const SourceText& source, Order& order) {
  const Document& document = reading.document;
  Item item = item_of(document.header, source.name);
  Remarks remarks;
  if (reading.error) {
    // A section that was read to its end may have a fault of its own.
    const auto is_closed_section = [](const Path& path) {
      return path.is_section() && path.lines.size() > 2 && path.lines.front().at == path.lines.back().at;
    };
    if (!document.paths.empty() && std::ranges::all_of(document.paths, is_closed_section)) bare_part(document, remarks);
    refuse_part(*reading.error, remarks, order);
  } else {
    drivers::Part part = part_of(document, remarks);
    remark_on_unknown(document, source.settings.accept_unknown, remarks);
    if (!remarks.failed()) item.workpiece = std::move(part);
    if (item.count == 0) {
      item.status = ItemStatus::skipped;
      remarks.info("Skipped", 0, {"is not made: its count is 0."});
    }
  }
  if (!item.id.empty()) {
    const std::string& drawing = item.context->drawing;
    order.claims.push_back({item.order, "Mark", drawing.empty() ? item.id : item.id + " on drawing " + drawing,
                            source.name, item.line, item.count, order.items.size(), order.items.size() + 1});
  }
  order.add(std::move(item), remarks);
}

}  // namespace steelpost::postproc::dstv
