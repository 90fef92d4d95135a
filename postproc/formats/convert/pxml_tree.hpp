#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "kernel/bar/bar.hpp"

// Building a PXML document. A field that has its default value is left out.
namespace steelpost::postproc::pxml {

// Gives the root, with its DocInfo.
pugi::xml_node start_document(pugi::xml_document& document);
// UTF-8, with a declaration. `flags` are pugixml's.
std::string document_text(const pugi::xml_document& document, unsigned flags = pugi::format_indent);

pugi::xml_node add_table(pugi::xml_node parent, const char* name, std::string_view id, const char* type = nullptr);
void add_text(pugi::xml_node parent, const char* name, std::string_view text);
void add_number(pugi::xml_node parent, const char* name, double value);
// Integers have no default.
void add_integer(pugi::xml_node parent, const char* name, std::int64_t value);
void add_segment(pugi::xml_node bar, const kernel::BarSegment& segment, const char* type = "normal");

}  // namespace steelpost::postproc::pxml
