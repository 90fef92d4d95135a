#pragma once

#include <pugixml.hpp>

#include "postproc/formats/dstv/document.hpp"

// Writing XNC's elements, attributes and comments.
namespace steelpost::postproc::xnc {

using Node = pugi::xml_node;

void set(Node node, std::string_view name, std::string_view text);
void set(Node node, std::string_view name, double value);
// As a comment, since XNC has no attribute for it.
void set_extra(Node node, std::string_view name, std::string_view text);
// Nothing is written for an empty text or a zero.
void set_optional(Node node, std::string_view name, std::string_view text, bool is_attribute = true);
void set_optional(Node node, std::string_view name, double value, bool is_attribute = true);
void add_comments(Node node, const dstv::Comments& comments);

Node add(Node parent, const char* name, const dstv::Origin& origin);
Node add_point(Node parent, const char* name, kernel::Point at, const dstv::Origin& origin = {});
void add_vector(Node parent, const char* name, kernel::Vector at);
// It is added where there is none.
Node child(Node parent, const char* name);

}  // namespace steelpost::postproc::xnc
