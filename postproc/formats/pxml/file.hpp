#pragma once

#include <unordered_map>

#include "postproc/formats/formats.hpp"
#include "postproc/formats/pxml/nodes.hpp"

namespace steelpost::postproc::pxml {

// What a file's DocInfo says about all of it (PXML 3.2).
struct DocInfo {
  std::string id;
  bool outer_lengths = false;
  bool wants_production_time = false;
  std::optional<bool> released;  // for making its steel
  std::uint32_t release_line = 0;
};

// One parsed file. The files that are read together share one run of line numbers, in which this one follows
// `lines_before`.
class File {
 public:
  File(std::string source, std::string text, std::uint32_t before);
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  // Both give false, with a finding, where nothing of the file can be used.
  bool parse(unsigned flags, Order& order);
  bool read_info(Order& order);

  [[nodiscard]] Node root() const { return child_of(xml, "PXML_Document"); }
  [[nodiscard]] std::uint32_t last_line() const { return lines_before + lines_.line_of(text_.size()); }
  [[nodiscard]] std::uint32_t line_of(Node node) const;
  // `copy` stands in this file's tree, and keeps the lines of `original`.
  void remember_lines(Node copy, const File& other, Node original);

  const std::string name;
  const std::uint32_t lines_before;
  pugi::xml_document xml;
  DocInfo info;

 private:
  [[nodiscard]] std::uint32_t own_line_of(Node node) const;
  bool read_conventions(Node doc_info, Order& order);
  void read_modes(Node doc_info, Order& order);

  std::string text_;  // the tree points into it
  LineIndex lines_;
  std::unordered_map<const pugi::xml_node_struct*, std::uint32_t> copied_lines_;
};

}  // namespace steelpost::postproc::pxml
