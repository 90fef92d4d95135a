#pragma once

#include <deque>

#include "postproc/formats/pxml/file.hpp"

namespace steelpost::postproc::pxml {

// A PXML file with all that it includes merged in (PXML 1.6).
class Tree {
 public:
  // Takes the source's text. False, with a finding, where nothing of it can be used. An Include that cannot be followed
  // is a finding too, and stays in the tree. `flags` are pugixml's.
  bool load(SourceText& source, Order& order, unsigned flags = pugi::parse_default | pugi::parse_embed_pcdata);

  [[nodiscard]] const File& delegate() const { return files_.front(); }
  [[nodiscard]] const std::deque<File>& files() const { return files_; }
  // No Include has failed.
  [[nodiscard]] bool is_whole() const { return whole_; }
  // In the run of line numbers that all the files share.
  [[nodiscard]] std::uint32_t line_of(Node node) const { return delegate().line_of(node); }
  [[nodiscard]] const File& file_at(std::uint32_t line) const;
  // Turns such a line into a file's name and its own line.
  void locate(std::string& source, std::uint32_t& line) const;

 private:
  void report_failures(Order& order);

  std::deque<File> files_;
  bool whole_ = true;
};

}  // namespace steelpost::postproc::pxml
