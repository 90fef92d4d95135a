#include "postproc/formats/pxml/nodes.hpp"

#include <algorithm>
#include <array>

namespace steelpost::postproc::pxml {

constexpr const char* kFailureAttribute = "I_V_Failure";

bool is_internal(std::string_view name) { return same_ignoring_case(name.substr(0, 2), "I_"); }

bool is_slip_of(std::string_view name, std::string_view known) {
  const std::size_t most_edits = 1 + known.size() / 8;
  if (is_internal(name) || name.size() > known.size() + most_edits || name.size() + most_edits < known.size())
    return false;
  return !same_ignoring_case(name, known) && edits_between(name, known) <= most_edits;
}

bool is_table(std::string_view name) {
  constexpr auto kTables = std::to_array<std::string_view>(
      {"Bar",     "Segment",   "Steel",        "Slab",        "Product",     "Order",     "DocInfo",
       "Mode",    "OrderInfo", "OrderInfoVal", "ElementInfo", "ElemInfoVal", "Outline",   "Shape",
       "SVertex", "Spacer",    "WeldingPoint", "Girder",      "AnchorBar",   "GirderExt", "Section",
       "Alloc",   "Region",    "SteelExt",     "Feedback"});
  return std::ranges::any_of(kTables, [&](std::string_view table) { return same_ignoring_case(table, name); });
}

bool holds_steel(Node node) {
  for (Node each = node; !each.empty(); each = next_below(node, each, !is_internal(name_of(each)))) {
    if (is(each, "Bar") || is(each, "Segment") || is(each, "Girder") ||
        (is(each, "Include") && failure_of(each).empty()))
      return true;
  }
  return false;
}

std::string type_of(Node node) {
  const std::string_view attribute = attribute_of(node, "Type");
  return attribute.empty() ? field_of(node, "Type") : as_valid_utf8(attribute);
}

std::string machine_in(Node field) {
  const std::string text = as_valid_utf8(text_of(field));
  return std::string(trimmed(std::string_view(text).substr(0, text.find(':'))));
}

std::optional<bool> truth_of(std::string_view text) {
  if (same_ignoring_case(text, "true") || text == "1") return true;
  if (same_ignoring_case(text, "false") || text == "0") return false;
  return std::nullopt;
}

std::string id_of(Node node, const std::string& parent_id, std::size_t index) {
  if (const std::string_view id = attribute_of(node, "GlobalID"); !id.empty()) return as_valid_utf8(id);
  return parent_id.empty() ? std::to_string(index) : parent_id + "." + std::to_string(index);
}

void mark_failed(Node include, const std::string& reason) {
  include.remove_attributes();
  include.append_attribute(kFailureAttribute).set_value(reason.c_str());
}

std::string failure_of(Node include) { return include.attribute(kFailureAttribute).value(); }

}  // namespace steelpost::postproc::pxml
