#include "postproc/formats/pxml/elements.hpp"

namespace steelpost::postproc::pxml {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

// "1,200" is 1.2 to a German and 1200 to an Englishman.
bool may_group_thousands(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t comma = text.find(',');
  return comma >= 1 && comma <= 3 && text.size() == comma + 4 && text[0] != '0';
}

}  // namespace

std::string_view name_of(Node node) { return without_prefix(node.name()); }

std::string text_of(Node node) {
  // A comment or a CDATA section parts a value into several texts.
  std::string text = node.value();
  for (const Node child : node.children()) {
    text += child.type() == pugi::node_element ? "<" + std::string(child.name()) + ">" : child.value();
  }
  const std::string_view kept = trimmed(text);
  return kept.size() == text.size() ? text : std::string(kept);
}

std::string_view attribute_of(Node node, std::string_view name) {
  for (const pugi::xml_attribute attribute : node.attributes()) {
    if (same_ignoring_case(without_prefix(attribute.name()), name)) return trimmed(attribute.value());
  }
  return {};
}

Node child_of(Node parent, std::string_view name) {
  return parent.find_child([&](Node child) { return is(child, name); });
}

std::string id_of(Node node, const std::string& parent_id, std::size_t index) {
  if (const std::string_view id = attribute_of(node, "GlobalID"); !id.empty()) return as_valid_utf8(id);
  return parent_id.empty() ? std::to_string(index) : parent_id + "." + std::to_string(index);
}

bool Document::take_field(Node child, std::string_view child_name, std::initializer_list<Field> fields,
                          Remarks& remarks) const {
  for (const Field& field : fields) {
    if (field.name.size() != child_name.size() || !same_ignoring_case(field.name, child_name)) continue;
    if (!field.node->empty() && text_of(*field.node) != text_of(child)) {
      remarks.error("BadValue", line_of(child),
                    {"has ", field.name, " twice, as ", quoted(text_of(*field.node)), " and ", quoted(text_of(child)),
                     ". Remove one."});
    }
    *field.node = child;
    return true;
  }
  return false;
}

bool holds_steel(Node node) {
  const auto is_steel = [](Node each) {
    return is(each, "Bar") || is(each, "Segment") || is(each, "Girder") || is(each, "Include");
  };
  return !same_ignoring_case(name_of(node).substr(0, 2), "I_") && (is_steel(node) || !node.find_node(is_steel).empty());
}

void Document::pass_over(Node node, std::initializer_list<std::string_view> harmless, Remarks& remarks) const {
  const std::string_view tag = name_of(node);
  const auto names_it = [&](std::string_view known) {
    return known.ends_with('*') ? same_ignoring_case(tag.substr(0, known.size() - 1), known.substr(0, known.size() - 1))
                                : same_ignoring_case(tag, known);
  };
  if (holds_steel(node)) {
    remarks.error("Misplaced", line_of(node),
                  {"has steel in ", quoted(tag),
                   ", where PXML has none, so it would be left out. Nest it as Steel, Bar, Segment."});
  } else if (!names_it("I_*") && std::ranges::none_of(harmless, names_it)) {
    remarks.warning("UnknownTag", line_of(node),
                    {"has ", quoted(tag), " in a ", name_of(node.parent()),
                     ", which PXML does not know and is passed over. Check its "
                     "spelling, or begin it with I_."});
  }
}

std::optional<double> Document::value(Node node, double least, double most, Remarks& remarks) const {
  if (node.empty()) return std::nullopt;
  std::string joined;
  if (!node.first_child().empty()) joined = text_of(node);
  const std::string_view text = node.first_child().empty() ? trimmed(node.value()) : joined;
  const std::optional<double> parsed = parse_number(text);
  const auto refuse = [&](const char* code, Words why) {
    remarks.error(code, line_of(node), {"has ", quoted(text), " as its ", name_of(node), drivers::sentence(why)});
    return std::nullopt;
  };
  if (text.empty() && attribute_of(node, "nil") == "true") return std::nullopt;
  if (!parsed) return refuse("BadNumber", {", which is not a number. Correct it."});
  if (may_group_thousands(text)) {
    return refuse(
        "AmbiguousNumber",
        {", where the comma may be a decimal sign or part thousands. Write it with a point, or without the comma."});
  }
  if (*parsed < least || *parsed > most)
    return refuse("BadValue", {"; it must be from ", least, " to ", most, ". Correct it."});
  return parsed;
}

double Document::number(Node node, double least, double most, Remarks& remarks) const {
  return value(node, least, most, remarks).value_or(0);
}

std::optional<std::int64_t> Document::integer(Node node, double least, double most, Remarks& remarks) const {
  const std::optional<double> parsed = value(node, least, most, remarks);
  if (!parsed) return std::nullopt;
  const auto whole = static_cast<std::int64_t>(*parsed);
  const std::string_view text = node.value();
  // "1.000" may be a thousand.
  const bool ambiguous = whole != 0 && text.size() > 4 && text.ends_with(".000");
  if (static_cast<double>(whole) == *parsed && !ambiguous) return whole;
  remarks.error(ambiguous ? "AmbiguousNumber" : "BadNumber", line_of(node),
                {"has ", quoted(text_of(node)), " as its ", name_of(node),
                 ", which is not plainly a whole number. Write digits only."});
  return std::nullopt;
}

bool Document::flag(Node node, Remarks& remarks) const {
  if (node.empty()) return false;
  const std::string text = upper_case(text_of(node));
  if (text == "TRUE" || text == "1") return true;
  if (text != "FALSE" && text != "0") {
    remarks.error("BadValue", line_of(node),
                  {"has ", quoted(text_of(node)), " as its ", name_of(node), ". Write true or false."});
  }
  return false;
}

std::uint64_t Document::piece_count(Node node, Node owner, Remarks& remarks) const {
  if (node.empty() || !attribute_of(node, "nil").empty()) {
    remarks.warning("NoPieceCount", line_of(owner),
                    {"has no PieceCount on the ", name_of(owner), ", so that counts as 1. Add one if more are meant."});
  }
  return static_cast<std::uint64_t>(integer(node, 0, kMostPieces, remarks).value_or(1));
}

}  // namespace steelpost::postproc::pxml
