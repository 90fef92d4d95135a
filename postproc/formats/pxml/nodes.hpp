#pragma once

#include <optional>
#include <string>

#include "postproc/formats/xml/xml.hpp"

// PXML's elements.
namespace steelpost::postproc::pxml {

using xml::attribute_of;
using xml::child_of;
using xml::field_of;
using xml::is;
using xml::name_of;
using xml::next_below;
using xml::Node;
using xml::text_of;

// Its name begins with "I_": some program's own, which others pass over (PXML 1.1).
bool is_internal(std::string_view name);
// Close to `known`, but neither that nor internal.
bool is_slip_of(std::string_view name, std::string_view known);
// One of PXML's tables, as against a field that holds a value.
bool is_table(std::string_view name);
// It is or holds steel, and is not internal.
bool holds_steel(Node node);

// The specification has it as an attribute, and some programs as an element.
std::string type_of(Node node);
// Of a Machine field, without the number of a production list: "MSR" of "MSR:2".
std::string machine_in(Node field);
// "true", "False", "1" or "0".
std::optional<bool> truth_of(std::string_view text);
// Its GlobalID, or else one made of its parent's and its place among its like (PXML 3.1.3).
std::string id_of(Node node, const std::string& parent_id, std::size_t index);

// An Include that could not be followed stays in its tree, and keeps the reason.
void mark_failed(Node include, const std::string& reason);
std::string failure_of(Node include);

}  // namespace steelpost::postproc::pxml
