#include "postproc/formats/convert/pxml_tree.hpp"

#include <absl/strings/str_replace.h>

#include <sstream>

#include "postproc/formats/decimal.hpp"

namespace steelpost::postproc::pxml {
namespace {

// XML 1.0 has no way to write these characters.
std::string writable(std::string_view text) {
  std::string safe = absl::StrReplaceAll(std::string(text), {{"\uFFFE", "\uFFFD"}, {"\uFFFF", "\uFFFD"}});
  std::ranges::replace_if(
      safe, [](char each) { return static_cast<unsigned char>(each) < ' '; }, ' ');
  return safe;
}

}  // namespace

pugi::xml_node start_document(pugi::xml_document& document) {
  pugi::xml_node root = document.append_child("PXML_Document");
  root.append_attribute("xmlns") = "http://progress-m.com/ProgressXML/Version1";
  const pugi::xml_node info = root.append_child("DocInfo");
  add_integer(info, "MajorVersion", 1);
  add_integer(info, "MinorVersion", 3);
  return root;
}

std::string document_text(const pugi::xml_document& document, unsigned flags) {
  std::ostringstream text;
  text << R"(<?xml version="1.0" encoding="utf-8"?>)" << ((flags & pugi::format_raw) == 0 ? "\n" : "");
  document.save(text, "  ", flags | pugi::format_no_declaration, pugi::encoding_utf8);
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
