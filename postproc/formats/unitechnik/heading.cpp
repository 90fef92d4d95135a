#include "postproc/formats/unitechnik/heading.hpp"

#include <absl/strings/str_replace.h>

#include "postproc/formats/convert/pxml_tree.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/formats/unitechnik/row.hpp"

namespace steelpost::postproc::unitechnik {
namespace {

constexpr std::string_view kOrderLayout = ".................... .................... .0~";
constexpr std::string_view kElementLayout = "............... 0 00 00 00 000~";

Row row_of(std::span<const Line> lines, std::size_t index, std::string_view layout) {
  return {index < lines.size() ? lines[index] : Line{}, layout};
}

}  // namespace

Heading::Heading(const Block& header, const Block& element)
    : header_(header), header_lines_(header.filled_lines()), element_lines_(element.filled_lines()) {}

std::string Heading::order_name() const { return row_of(header_lines_, 0, kOrderLayout).text(1, 20); }
std::string Heading::element_name() const { return row_of(element_lines_, 0, kElementLayout).text(1, 15); }

std::string Heading::header_text(std::size_t line) const {
  constexpr std::size_t kLineCount = 16;
  return header_.lines.size() == kLineCount ? std::string(trimmed(header_.lines[line - 3].text)) : "";
}

void Heading::add_figure(pugi::xml_node parent, const char* name, std::size_t first, std::size_t last) const {
  pxml::add_number(parent, name, parse_number(row_of(element_lines_, 1, "~").text(first, last)).value_or(0));
}

void Heading::write_order(pugi::xml_node order) const {
  pxml::add_text(order, "OrderNo", order_name());
  pxml::add_text(order, "DrawingDate", header_text(16));
  pxml::add_text(order, "DrawingAuthor", header_text(17));
  // The project, the site and the owner, four lines each.
  for (std::size_t info = 1; info <= 12; ++info) {
    const std::string name = (info < 10 ? "GenericOrderInfo0" : "GenericOrderInfo") + std::to_string(info);
    pxml::add_text(order, name.c_str(), header_text(3 + info));
  }
}

void Heading::write_product(pugi::xml_node product) const {
  pxml::add_text(product, "ElementNo", element_name());
  pxml::add_text(product, "ProductType", row_of(header_lines_, 0, kOrderLayout).text(42, 43));
  add_figure(product, "TotalThickness", 38, 41);
  // The format has no count of elements: a file is one.
  pxml::add_integer(product, "PieceCount", 1);
  add_figure(product, "RotationPosition", 55, 57);
}

void Heading::write_slab(pugi::xml_node slab) const {
  add_figure(slab, "SlabArea", 1, 6);
  add_figure(slab, "SlabWeight", 30, 36);
  add_figure(slab, "ProductionThickness", 63, 66);
}

std::pair<std::string, std::uint32_t> Heading::delegate() const {
  const auto mark = std::ranges::find_if(
      element_lines_, [](const Line& line) { return same_ignoring_case(trimmed(line.text), "#include"); });
  if (mark == element_lines_.end()) return {};
  std::string path;
  for (const Line& line : std::span(mark + 1, element_lines_.end()))
    path += line.text.substr(0, line.text.find_last_not_of(' ') + 1);
  return {
      absl::StrReplaceAll(
          path, {{"<A>", order_name()}, {"<E>", element_name()}, {"<P>", header_text(4)}, {"<K>", header_text(12)}}),
      mark->number};
}

}  // namespace steelpost::postproc::unitechnik
