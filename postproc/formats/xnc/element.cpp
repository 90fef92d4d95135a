#include "postproc/formats/xnc/element.hpp"

#include <absl/strings/str_split.h>

#include <sstream>

#include "postproc/formats/decimal.hpp"
#include "postproc/formats/formats.hpp"
#include "postproc/formats/xml/xml.hpp"
#include "postproc/formats/xnc/names.hpp"

namespace steelpost::postproc::xnc {
namespace {

using drivers::sentence;

// A line of NC is up to five elements.
constexpr std::size_t kMostElements = 5 * dstv::kMostLines;
constexpr std::size_t kMostAttributes = dstv::kMostLines;

}  // namespace

Element::Element(pugi::xml_node node, Scope& scope) : node_(node), scope_(scope) {
  const std::string_view own_name = node.name();
  const std::string_view prefix = own_name.substr(0, own_name.find(':') + 1);
  for (const pugi::xml_attribute attribute : node.attributes()) {
    std::string_view name = attribute.name();
    if (name.starts_with("xmlns:") && upper_case(attribute.value()).starts_with("URN:DSTV"))
      scope.prefix = std::string(xml::without_prefix(name)) + ":";
    if (name.starts_with("xml") || name.starts_with("xsi:")) continue;
    if (attributes_.size() > kMostAttributes) break;
    // With another prefix it is another program's, and unknown.
    if (name.starts_with(prefix)) name.remove_prefix(prefix.size());
    if (name.starts_with(scope.prefix)) name.remove_prefix(scope.prefix.size());
    attributes_.push_back({as_valid_utf8(name), as_valid_utf8(trimmed(attribute.value()))});
  }
  // An XML comment goes with the element after it.
  std::vector<pugi::xml_node> before;
  for (pugi::xml_node each = node.previous_sibling(); each.type() == pugi::node_comment; each = each.previous_sibling())
    before.push_back(each);
  std::for_each(before.rbegin(), before.rend(), [&](pugi::xml_node comment) { add_comment(comment.value()); });
  for (const pugi::xml_node child : node.children()) {
    if (xml::is(child, "extension")) {
      add_extension(child);
    } else if (child.type() != pugi::node_comment) {
      children_.push_back(child);
    }
  }
  if (++scope.elements + children_.size() > kMostElements || attributes_.size() > kMostAttributes)
    fail("TooLarge", {"is past the limit of ", kMostElements, " elements or ", kMostAttributes, " attributes"});
}

Element::~Element() {
  if (scope_.reading.error) return;
  // XML comments that have no element after them.
  std::vector<pugi::xml_node> waiting;
  for (const pugi::xml_node child : node_.children()) {
    if (child.type() == pugi::node_comment) {
      waiting.push_back(child);
    } else if (!xml::is(child, "extension")) {
      waiting.clear();
    }
  }
  for (const pugi::xml_node comment : waiting) add_comment(comment.value());
  const std::string_view own = xml::name_of(node_);
  for (const Attribute& attribute : attributes_) {
    if (attribute.is_taken) continue;
    add_unknown(sentence({"attribute ", quoted(attribute.name), " in <", own, ">"}),
                sentence({"<", own, " ", attribute.name, "=\"", attribute.value, "\"/>"}), line());
  }
  for (const pugi::xml_node child : children_) {
    if (child.empty()) continue;
    std::ostringstream text;
    child.print(text, "", pugi::format_raw);
    const bool is_element = child.type() == pugi::node_element;
    add_unknown(sentence({is_element ? "element " : "text ", quoted(trimmed(is_element ? child.name() : child.value())),
                          " in <", own, ">"}),
                sentence({"<", own, ">", text.str(), "</", own, ">"}), xml::line_of(child, scope_.lines));
  }
}

bool Element::has_name(pugi::xml_node node, std::initializer_list<std::string_view> names) {
  return std::ranges::any_of(names, [&](std::string_view name) { return xml::is(node, name); });
}

bool Element::is(std::string_view name) const { return xml::is(node_, name); }

std::uint32_t Element::line() const { return xml::line_of(node_, scope_.lines); }

void Element::fail(const char* code, drivers::Words cause) {
  if (scope_.reading.error) return;
  scope_.reading.error = {code, line(), sentence({"the element <", xml::name_of(node_), "> ", sentence(cause)})};
}

void Element::add_comment(std::string_view text) {
  for (const std::string& line : std::vector<std::string>(absl::StrSplit(as_valid_utf8(text), '\n'))) {
    const std::string_view words = trimmed(line);
    scope_.comments.emplace_back(line.data(), words.empty() ? line.data() : words.data() + words.size());
  }
}

void Element::add_extension(pugi::xml_node extension) {
  for (const pugi::xml_node child : extension.children()) {
    const std::string_view text = child.type() == pugi::node_comment ? child.value() : xml::attribute_of(child, "text");
    const std::size_t equals = text.find('=');
    if (child.type() != pugi::node_comment && !xml::is(child, "comment")) {
      children_.push_back(child);
    } else if (!text.starts_with(kExtraPrefix) || equals == std::string_view::npos) {
      add_comment(child.attribute("text").empty() ? text : child.attribute("text").value());
    } else if (const std::string_view name = text.substr(0, equals).substr(kExtraPrefix.size()); name == "comment") {
      add_comment(text.substr(equals + 1));
    } else {
      attributes_.push_back({as_valid_utf8(name), as_valid_utf8(trimmed(text.substr(equals + 1)))});
    }
  }
}

void Element::add_unknown(std::string name, std::string text, std::uint32_t line) {
  std::ranges::replace_if(text, [](char each) { return each == '\n' || each == '\r'; }, ' ');
  scope_.reading.document.unknown.push_back({{line, {}}, "XN", {as_valid_utf8(text)}, std::move(name)});
}

std::optional<std::pair<std::size_t, std::string>> Element::take_either(std::string_view first,
                                                                        std::string_view second) {
  for (Attribute& attribute : attributes_) {
    if (attribute.is_taken) continue;
    const bool is_first = same_ignoring_case(attribute.name, first);
    if (!is_first && !same_ignoring_case(attribute.name, second)) continue;
    attribute.is_taken = true;
    return std::pair<std::size_t, std::string>(is_first ? 0 : 1, std::move(attribute.value));
  }
  return std::nullopt;
}

std::optional<std::string> Element::take(std::string_view name) {
  auto found = take_either(name, name);
  return found ? std::optional(std::move(found->second)) : std::nullopt;
}

std::optional<double> Element::number(std::string_view name, bool may_be_far) {
  const std::string written = text(name);
  if (written.empty()) return std::nullopt;
  const std::optional<double> value = parse_number(written);
  if (!value) {
    fail("BadNumber", {"has ", name, "=", quoted(written), ", which is not a number"});
  } else if (comma_may_group(written)) {
    fail("AmbiguousNumber", {"has ", name, "=", quoted(written), ", whose comma may mark decimals or thousands"});
  } else if (std::abs(*value) > kFarthestMm && !may_be_far) {
    fail("BadValue", {"has ", name, "=", quoted(written), ", past the limit of ", kFarthestMm});
  }
  return scope_.reading.error ? 0 : value;
}

double Element::required(std::string_view name, bool may_be_far) {
  const std::optional<double> value = number(name, may_be_far);
  if (!value) fail("BadXml", {"lacks its attribute ", name});
  return value.value_or(0);
}

std::size_t Element::choice(std::string_view name, std::span<const std::string_view> words) {
  const std::string written = text(name);
  std::string allowed;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (same_ignoring_case(written, words[index])) return index;
    if (!words[index].empty()) allowed += sentence({allowed.empty() ? "" : ", ", words[index]});
  }
  fail("BadValue", {"has ", name, "=", quoted(written), ", and needs one of ", allowed});
  return 0;
}

}  // namespace steelpost::postproc::xnc
