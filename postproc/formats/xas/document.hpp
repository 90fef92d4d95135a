#pragma once

#include "drivers/shapes/assembly.hpp"
#include "postproc/formats/formats.hpp"
#include "postproc/formats/xml/xml.hpp"

namespace steelpost::postproc::xas {

// Names match whatever their case and prefix, which is most of the difference between XAS and WIA.
using xml::child_of;
using xml::is;
using xml::Node;

// One parsed file, and what is wrong with it.
class Document {
 public:
  explicit Document(const std::string& text);

  [[nodiscard]] std::uint32_t line_of(Node node) const;
  // The element's X, Y and Z. None, with an error, where one is no number or too large.
  std::optional<Vector> vector_of(Node node);
  // An error where the parent has several.
  Node only_child(Node parent, std::string_view name);

  pugi::xml_document xml;
  pugi::xml_parse_result parsed;
  LineIndex lines;
  Remarks remarks;

 private:
  bool has_decimal_commas_ = false;
};

// As valid UTF-8.
std::string attribute(Node node, std::string_view name);

// In the system of the leading part.
std::vector<drivers::Member> read_members(Node assembly, Document& document);

}  // namespace steelpost::postproc::xas
