#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "kernel/bar/bar.hpp"

// Building a PXML document. A field that has its default value is left out.
namespace steelpost::postproc::pxml {

// A document whose tables stand on the lines of the file that they come from, so that findings name those.
class Builder {
 public:
  Builder();

  [[nodiscard]] pugi::xml_node root() const { return document_.document_element(); }
  // `parent` is the last table of its level.
  pugi::xml_node add(pugi::xml_node parent, const char* name, std::string_view id, std::uint32_t line,
                     const char* type = nullptr);
  static void remove(pugi::xml_node table);
  [[nodiscard]] std::string text() const;

 private:
  pugi::xml_document document_;
  std::uint32_t line_ = 1;
};

// Indented, in UTF-8, and with a declaration.
std::string indented_text(const pugi::xml_document& document);

pugi::xml_node add_table(pugi::xml_node parent, const char* name, std::string_view id, const char* type = nullptr);
void add_text(pugi::xml_node parent, const char* name, std::string_view text);
void add_number(pugi::xml_node parent, const char* name, double value);
// Integers have no default.
void add_integer(pugi::xml_node parent, const char* name, std::int64_t value);
void add_segment(pugi::xml_node bar, const kernel::BarSegment& segment, const char* type = "normal");

}  // namespace steelpost::postproc::pxml
