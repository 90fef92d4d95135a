#include "postproc/formats/convert/pxml_tree.hpp"

#include <algorithm>
#include <sstream>

#include "postproc/formats/decimal.hpp"
#include "postproc/formats/xml/xml.hpp"

namespace steelpost::postproc::pxml {

using xml::writable;

Builder::Builder() {
  pugi::xml_node top = document_.append_child("PXML_Document");
  top.append_attribute("xmlns") = "http://progress-m.com/ProgressXML/Version1";
  const pugi::xml_node info = top.append_child("DocInfo");
  add_integer(info, "MajorVersion", 1);
  add_integer(info, "MinorVersion", 3);
}

pugi::xml_node Builder::add(pugi::xml_node parent, const char* name, std::string_view id, std::uint32_t line,
                            const char* type) {
  if (line > line_) parent.append_child(pugi::node_pcdata).set_value(std::string(line - line_, '\n').c_str());
  line_ = std::max(line_, line);
  return add_table(parent, name, id, type);
}

void Builder::remove(pugi::xml_node table) {
  // Its line ends stay, so that all that follows keeps its line.
  for (const pugi::xml_node child : table.children()) {
    if (child.type() == pugi::node_pcdata) table.parent().insert_copy_before(child, table);
  }
  table.parent().remove_child(table);
}

std::string Builder::text() const {
  std::ostringstream text;
  document_.save(text, "", pugi::format_raw | pugi::format_no_declaration, pugi::encoding_utf8);
  return std::move(text).str();
}

std::string indented_text(const pugi::xml_document& document) {
  std::ostringstream text;
  text << "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n";
  document.save(text, "  ", pugi::format_indent | pugi::format_no_declaration, pugi::encoding_utf8);
  return std::move(text).str();
}

pugi::xml_node add_table(pugi::xml_node parent, const char* name, std::string_view id, const char* type) {
  pugi::xml_node table = parent.append_child(name);
  if (type != nullptr) table.append_attribute("Type") = type;
  if (!id.empty()) table.append_attribute("GlobalID") = writable(id).c_str();
  return table;
}

void add_text(pugi::xml_node parent, const char* name, std::string_view text) {
  if (!text.empty()) parent.append_child(name).text() = writable(text).c_str();
}

void add_number(pugi::xml_node parent, const char* name, double value) {
  if (const std::string text = decimal(value, 9); text != "0") add_text(parent, name, text);
}

void add_integer(pugi::xml_node parent, const char* name, std::int64_t value) {
  add_text(parent, name, std::to_string(value));
}

void add_segment(pugi::xml_node bar, const kernel::BarSegment& segment, const char* type) {
  const pugi::xml_node node = add_table(bar, "Segment", "", type);
  add_number(node, "RotX", segment.twist.deg);
  add_number(node, "BendY", segment.bend.deg);
  add_number(node, "L", segment.length.mm);
  add_number(node, "R", segment.radius.mm);
}

}  // namespace steelpost::postproc::pxml
