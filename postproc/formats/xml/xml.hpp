#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "postproc/formats/text.hpp"

// What PXML, XNC and XAS share. Names match whatever their case and namespace prefix.
namespace steelpost::postproc::xml {

using Node = pugi::xml_node;

inline std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }
inline std::string_view name_of(Node node) { return without_prefix(node.name()); }
inline bool is(Node node, std::string_view name) { return same_ignoring_case(name_of(node), name); }

std::string text_of(Node node);
std::string_view attribute_of(Node node, std::string_view name);
// The first child of that name, or a null node.
Node child_of(Node parent, std::string_view name);
// The text of that child, as valid UTF-8: a character reference can spell what is none.
std::string field_of(Node parent, std::string_view name);
// The next node below `top` in the order of the text, or a null node. `enter` false passes over its children.
Node next_below(Node top, Node node, bool enter = true);
// `lines` are those of the text that it was parsed from.
std::uint32_t line_of(Node node, const LineIndex& lines);

// Whether an element of that name starts in the text, outside comments and CDATA. It need not be well-formed.
bool has_element(std::string_view text, std::string_view name);
// Tells a broken document from one that is cut off.
bool has_closing_tag(std::string_view text, std::string_view root_name);

inline constexpr const char* kNestsTooDeep = "its elements nest over 100 deep, which is the limit";
// An offset at which a large text nests far too deep, or npos. Its tree would cost twenty times the text.
std::size_t find_endless_nesting(std::string_view text);
// Null where no element of a document that has just been parsed lies too deep.
Node first_too_deep(const pugi::xml_document& document);

// With a blank for each control character but those that are `kept`, and U+FFFD for all else that XML cannot hold.
std::string writable(std::string_view text, std::string_view kept = {});

}  // namespace steelpost::postproc::xml
