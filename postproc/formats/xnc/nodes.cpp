#include "postproc/formats/xnc/nodes.hpp"

#include "drivers/remarks.hpp"
#include "postproc/formats/dstv/writer.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/formats/xml/xml.hpp"
#include "postproc/formats/xnc/names.hpp"

namespace steelpost::postproc::xnc {
namespace {

// Extensions stand before all other children.
void add_comment(Node node, std::string_view text) {
  Node last = node.last_child();
  while (!last.empty() && std::string_view(last.name()) != "extension") last = last.previous_sibling();
  Node extension = last.empty() ? node.prepend_child("extension") : node.insert_child_after("extension", last);
  set(extension.append_child("comment"), "text", text);
}

}  // namespace

void set(Node node, std::string_view name, std::string_view text) {
  node.append_attribute(std::string(name).c_str()) = xml::writable(text, "\t\n").c_str();
}
void set(Node node, std::string_view name, double value) { set(node, name, dstv::exact_decimal(value)); }

void set_extra(Node node, std::string_view name, std::string_view text) {
  add_comment(node, drivers::sentence({kExtraPrefix, name, "=", text}));
}

void set_optional(Node node, std::string_view name, std::string_view text, bool is_attribute) {
  if (text.empty()) return;
  if (is_attribute) return set(node, name, text);
  set_extra(node, name, text);
}
void set_optional(Node node, std::string_view name, double value, bool is_attribute) {
  if (value != 0) set_optional(node, name, dstv::exact_decimal(value), is_attribute);
}

void add_comments(Node node, const dstv::Comments& comments) {
  for (const std::string& comment : comments) {
    if (trimmed(comment).starts_with(kExtraPrefix)) {
      set_extra(node, "comment", comment);
    } else {
      add_comment(node, comment);
    }
  }
}

Node add(Node parent, const char* name, const dstv::Origin& origin) {
  const Node node = parent.append_child(name);
  add_comments(node, origin.comments);
  return node;
}

Node add_point(Node parent, const char* name, kernel::Point at, const dstv::Origin& origin) {
  const Node node = add(parent, name, origin);
  set(node, "x", at.x);
  set(node, "y", at.y);
  return node;
}

void add_vector(Node parent, const char* name, kernel::Vector at) {
  set(add_point(parent, name, {at.x, at.y}), "z", at.z);
}

Node child(Node parent, const char* name) {
  const Node known = parent.child(name);
  return known.empty() ? parent.append_child(name) : known;
}

}  // namespace steelpost::postproc::xnc
