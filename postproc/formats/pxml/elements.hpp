#pragma once

#include "postproc/formats/pxml/tree.hpp"
#include "postproc/formats/wire_budget.hpp"

namespace steelpost::postproc::pxml {

inline constexpr double kMostDeg = 1e6;

// A child that holds one value, and where to put it.
struct Field {
  std::string_view name;
  Node* node;
};

// Reads the values of a tree. One that is wrong gives an error among the remarks, and counts as missing. Lines are the
// tree's, and are turned into those of the files when all is read.
class Document {
 public:
  Document(const Tree& loaded, const ReadSettings& settings, Order& target)
      : name(loaded.delegate().name), tree(loaded), order(target), accept_unreleased_(settings.accept_unreleased) {}

  [[nodiscard]] std::uint32_t line_of(Node node) const { return tree.line_of(node); }
  // As the file that holds `item_line` counts it; 0 where it is in another.
  [[nodiscard]] std::uint32_t line_beside(std::uint32_t item_line, std::uint32_t line) const;
  // By the conventions of the file that it comes from.
  [[nodiscard]] bool has_outer_lengths(Node segment) const {
    return (tree.files().size() == 1 ? tree.delegate() : tree.file_at(line_of(segment))).info.outer_lengths;
  }
  // The delegate's word holds, and else that of the line's own file.
  [[nodiscard]] bool is_released(std::uint32_t line) const;
  [[nodiscard]] bool may_make(std::uint32_t line) const { return accept_unreleased_ || is_released(line); }
  // Gives findings for remarks on something that is no item, such as "Slab 0.0.0".
  void note(const std::string& title, const Remarks& remarks) const;

  // Fills the fields from the children of `parent`, and passes every other child to `other`.
  template <typename Other>
  void read_fields(Node parent, std::initializer_list<Field> fields, Remarks& remarks, Other other) const {
    for (Node child = parent.first_child(); !child.empty(); child = child.next_sibling()) {
      if (child.type() != pugi::node_element) continue;
      const std::string_view child_name = name_of(child);
      if (!take_field(child, child_name, fields, remarks)) other(child, child_name);
    }
  }
  // The same, where every other child is passed over.
  void read_row(Node row, std::initializer_list<Field> fields, Remarks& remarks,
                std::initializer_list<std::string_view> harmless = {}) const {
    read_fields(row, fields, remarks, [&](Node other, std::string_view) { pass_over(other, harmless, remarks); });
  }
  // Warns of an element that is neither internal nor among `harmless`. Steel inside it is an error.
  void pass_over(Node node, std::initializer_list<std::string_view> harmless, Remarks& remarks) const;
  // An error, and true, where an unknown name is close to one that shapes or counts the pieces.
  bool refuse_misspelt(Node node, Remarks& remarks) const;

  // 0 where it is missing, as the format says.
  double number(Node node, double least, double most, Remarks& remarks) const;
  // The format gives integers no default.
  std::optional<std::int64_t> integer(Node node, double least, double most, Remarks& remarks) const;
  bool flag(Node node, Remarks& remarks) const;
  // 1, with a warning, where it is missing.
  std::uint64_t piece_count(Node node, Node owner, Remarks& remarks) const;

  const std::string& name;
  const Tree& tree;
  Order& order;
  mutable WireBudget wires;

 private:
  bool take_field(Node child, std::string_view child_name, std::initializer_list<Field> fields, Remarks& remarks) const;
  std::optional<double> value(Node node, double least, double most, Remarks& remarks) const;

  bool accept_unreleased_;
};

// For values that only say where steel lies: a fault there changes no piece, and is a warning.
Remarks as_warnings(const Remarks& remarks);
void append(Remarks& remarks, const Remarks& more);

}  // namespace steelpost::postproc::pxml
