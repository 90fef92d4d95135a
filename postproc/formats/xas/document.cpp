#include "postproc/formats/xas/document.hpp"

#include <array>

#include "postproc/formats/decimal.hpp"

namespace steelpost::postproc::xas {

Document::Document(const std::string& text)
    : parsed(xml.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8)), lines(text) {
  for (Node node = xml.first_child(); !node.empty() && !has_decimal_commas_; node = xml::next_below(xml, node)) {
    for (const char* name : {"x", "y", "z"}) {
      const std::string number = attribute(node, name);
      if (number.find(',') != std::string::npos && !comma_may_group(number)) has_decimal_commas_ = true;
    }
  }
}

std::uint32_t Document::line_of(Node node) const { return xml::line_of(node, lines); }

std::optional<Vector> Document::vector_of(Node node) {
  std::array<double, 3> values{};
  for (std::size_t index = 0; index < values.size(); ++index) {
    const char* name = std::array{"x", "y", "z"}[index];
    const std::string text = attribute(node, name);
    const std::optional<double> value = parse_number(text);
    const std::string has = drivers::sentence(
        {"has ", quoted(std::string_view(text)), " as the ", name, " of ", as_valid_utf8(xml::name_of(node))});
    if (!value || std::abs(*value) > kFarthestMm) {
      remarks.error("BadNumber", line_of(node), {has, ", which is no number within ±", kFarthestMm, ". Correct it."});
      return std::nullopt;
    }
    if (!has_decimal_commas_ && text.find(',') != std::string::npos) {
      remarks.error("AmbiguousNumber", line_of(node),
                    {has, ", where the comma may mark decimals or thousands. Write it with a decimal point."});
      return std::nullopt;
    }
    values[index] = *value;
  }
  return Vector{values[0], values[1], values[2]};
}

Node Document::only_child(Node parent, std::string_view name) {
  const Node first = child_of(parent, name);
  for (Node other = first.next_sibling(); !other.empty(); other = other.next_sibling()) {
    if (!is(other, name)) continue;
    remarks.error("BadValue", line_of(other), {"has a second ", name, ", where one is allowed. Remove one."});
    break;
  }
  return first;
}

std::string attribute(Node node, std::string_view name) { return as_valid_utf8(xml::attribute_of(node, name)); }

}  // namespace steelpost::postproc::xas
