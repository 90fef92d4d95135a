#pragma once

#include <iosfwd>
#include <pugixml.hpp>
#include <string>
#include <string_view>

namespace steelpost::postproc::pxml {

// To a tenth, and without ".0".
std::string in_tenths(double number);

// A document of Feedback blocks (PXML 3.14.3). It is written block by block, so that a large one is never whole in
// memory. Any text stays text.
class FeedbackFile {
 public:
  // `id` and `remark` are for its DocInfo, and may be empty.
  FeedbackFile(std::ostream& out, std::string_view id, std::string_view remark = {});

  // `kind` is an item's, as the report names it.
  void begin_item(std::string_view kind, std::string_view id, const char* type, const char* code);
  void begin_document(std::string_view id, const char* type, const char* code);
  // Call these three in the specification's order. An empty value is left out.
  void add_field(const char* name, std::string_view value);
  void describe(std::string_view english, std::string_view german);
  void add_value(const char* type, std::string_view value);
  // Ids repeat in real files, and these tell such items apart.
  void add_names(std::string_view order, std::string_view element, std::string_view mark);

  void finish();

 private:
  void begin(const char* table, std::string_view id, const char* type, const char* code);
  void flush();

  std::ostream& out_;
  pugi::xml_document xml_;
  pugi::xml_node block_;
};

}  // namespace steelpost::postproc::pxml
