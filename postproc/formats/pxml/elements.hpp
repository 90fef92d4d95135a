#pragma once

#include <pugixml.hpp>

#include "postproc/formats/formats.hpp"
#include "postproc/formats/text.hpp"

// Reading PXML's elements. Names match whatever their case and namespace prefix.
namespace steelpost::postproc::pxml {

using Node = pugi::xml_node;

std::string_view name_of(Node node);
inline bool is(Node node, std::string_view name) { return same_ignoring_case(name_of(node), name); }
std::string text_of(Node node);
std::string_view attribute_of(Node node, std::string_view name);
// It is or holds steel, and is not internal.
bool holds_steel(Node node);
// The first child of that name, or a null node.
Node child_of(Node parent, std::string_view name);
// Its GlobalID, or else one made of its parent's and its place among its like (PXML 3.1.3).
std::string id_of(Node node, const std::string& parent_id, std::size_t index);

// A child that holds one value, and where to put it.
struct Field {
  std::string_view name;
  Node* node;
};

// One file. A value that is wrong gives an error among the remarks, and counts as missing.
class Document {
 public:
  Document(const SourceText& source, Order& target) : name(source.name), order(target), lines_(source.text) {}

  [[nodiscard]] std::uint32_t line_of(Node node) const { return line_at(node.offset_debug()); }
  [[nodiscard]] std::uint32_t line_at(std::ptrdiff_t offset) const {
    return lines_.line_of(static_cast<std::size_t>(offset));
  }

  // Fills the fields from the children of `parent`, and passes every other child to `other`.
  template <typename Other>
  void read_fields(Node parent, std::initializer_list<Field> fields, Remarks& remarks, Other other) const {
    for (Node child = parent.first_child(); !child.empty(); child = child.next_sibling()) {
      if (child.type() != pugi::node_element) continue;
      const std::string_view child_name = name_of(child);
      if (!take_field(child, child_name, fields, remarks)) other(child, child_name);
    }
  }
  // Warns of an element that is neither internal nor among `harmless`. Steel inside it is an error.
  void pass_over(Node node, std::initializer_list<std::string_view> harmless, Remarks& remarks) const;

  // 0 where it is missing, as the format says.
  double number(Node node, double least, double most, Remarks& remarks) const;
  // The format gives integers no default.
  std::optional<std::int64_t> integer(Node node, double least, double most, Remarks& remarks) const;
  bool flag(Node node, Remarks& remarks) const;
  // 1, with a warning, where it is missing.
  std::uint64_t piece_count(Node node, Node owner, Remarks& remarks) const;

  const std::string& name;
  Order& order;
  bool outer_lengths = false;

 private:
  bool take_field(Node child, std::string_view child_name, std::initializer_list<Field> fields, Remarks& remarks) const;
  std::optional<double> value(Node node, double least, double most, Remarks& remarks) const;

  LineIndex lines_;
};

}  // namespace steelpost::postproc::pxml
