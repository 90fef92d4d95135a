#pragma once

#include <pugixml.hpp>

#include "postproc/formats/text.hpp"

// PXML's elements. Names match whatever their case and namespace prefix.
namespace steelpost::postproc::pxml {

using Node = pugi::xml_node;

inline std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }
inline std::string_view name_of(Node node) { return without_prefix(node.name()); }
inline bool is(Node node, std::string_view name) { return same_ignoring_case(name_of(node), name); }
// Its name begins with "I_": some program's own, which others pass over (PXML 1.1).
bool is_internal(std::string_view name);
// Close to `known`, but neither that nor internal.
bool is_slip_of(std::string_view name, std::string_view known);
// One of PXML's tables, as against a field that holds a value.
bool is_table(std::string_view name);
// It is or holds steel, and is not internal.
bool holds_steel(Node node);

std::string text_of(Node node);
std::string_view attribute_of(Node node, std::string_view name);
// The first child of that name, or a null node.
Node child_of(Node parent, std::string_view name);
// The text of that child, as valid UTF-8: a character reference can spell what is none.
std::string field_of(Node parent, std::string_view name);
// "true", "False", "1" or "0".
std::optional<bool> truth_of(std::string_view text);
// Its GlobalID, or else one made of its parent's and its place among its like (PXML 3.1.3).
std::string id_of(Node node, const std::string& parent_id, std::size_t index);

// An Include that could not be followed stays in its tree, and keeps the reason.
void mark_failed(Node include, const std::string& reason);
std::string failure_of(Node include);

// The next node below `top` in the order of the text, or a null node. `enter` false passes over its children.
Node next_below(Node top, Node node, bool enter = true);

}  // namespace steelpost::postproc::pxml
