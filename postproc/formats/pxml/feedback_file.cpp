#include "postproc/formats/pxml/feedback_file.hpp"

#include <ostream>

#include "postproc/formats/decimal.hpp"
#include "postproc/formats/xml/xml.hpp"

namespace steelpost::postproc::pxml {
namespace {

using xml::writable;

void set(pugi::xml_node node, const char* attribute, std::string_view value) {
  node.append_attribute(attribute).set_value(writable(value).c_str());
}

const char* table_of(std::string_view kind) {
  if (kind == "bar") return "Bar";
  if (kind == "girder") return "Girder";
  if (kind == "part") return "Part";
  return kind == "assembly" ? "Assembly" : "Steel";
}

}  // namespace

std::string in_tenths(double number) { return decimal(number, 1); }

FeedbackFile::FeedbackFile(std::ostream& out, std::string_view id, std::string_view remark)
    : out_(out), block_(xml_.append_child("DocInfo")) {
  out_ << "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
          "<PXML_Document xmlns=\"http://progress-m.com/ProgressXML/Version1\">\n";
  if (!id.empty()) set(block_, "GlobalID", id);
  add_field("MajorVersion", "1");
  add_field("MinorVersion", "3");
  add_field("Comment", "steelpost " STEELPOST_VERSION + (remark.empty() ? "" : ", " + std::string(remark)));
}

void FeedbackFile::begin_item(std::string_view kind, std::string_view id, const char* type, const char* code) {
  begin(table_of(kind), id, type, code);
}

void FeedbackFile::begin_document(std::string_view id, const char* type, const char* code) {
  begin("DocInfo", id, type, code);
}

void FeedbackFile::add_field(const char* name, std::string_view value) {
  if (!value.empty()) block_.append_child(name).text().set(writable(value).c_str());
}

void FeedbackFile::describe(std::string_view english, std::string_view german) {
  for (const auto& [culture, text] : {std::pair{"en", english}, std::pair{"de", german}}) {
    const pugi::xml_node description = block_.append_child("Description");
    set(description, "Culture", culture);
    set(description, "Text", text);
  }
}

void FeedbackFile::add_value(const char* type, std::string_view value) {
  if (value.empty()) return;
  const pugi::xml_node node = block_.append_child("FbVal");
  set(node, "T", type);
  set(node, "V", value);
}

void FeedbackFile::add_names(std::string_view order, std::string_view element, std::string_view mark) {
  add_value("OrdNo", order);
  add_value("ElemNo", element);
  add_value("Pos", mark);
}

void FeedbackFile::finish() {
  flush();
  out_ << "</PXML_Document>\n";
}

void FeedbackFile::begin(const char* table, std::string_view id, const char* type, const char* code) {
  flush();
  block_ = xml_.append_child("Feedback");
  set(block_, "ItemType", table);
  set(block_, "GlobalID", id);
  add_field("MessageType", type);
  add_field("Code", code);
}

void FeedbackFile::flush() {
  block_.print(out_, "  ", pugi::format_indent, pugi::encoding_utf8, 1);
  xml_.reset();
}

}  // namespace steelpost::postproc::pxml
