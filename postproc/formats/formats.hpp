#pragma once

#include "postproc/order/order.hpp"

namespace steelpost::postproc {

// No length or coordinate in an order is larger.
inline constexpr double kFarthestMm = 1e6;

// Where this computer finds what other computers call `from`, such as "\\\\server\\cad" or "P:".
struct PathMapping {
  std::string from;
  std::string to;
};

class FileSource;   // postproc/formats/file_source.hpp
struct SectionRow;  // postproc/sections/sections.hpp

struct ReadSettings {
  std::vector<PathMapping> path_map;
  std::vector<std::string> include_roots;  // folders that an include may lie in, besides the input's own
  bool accept_damaged = false;             // records whose checksum or count is wrong
  bool accept_unreleased = false;          // an order that says it is not approved for production
  bool accept_unknown = false;             // a part with a block that the standard does not know
  std::string code_page;                   // of files that are no Unicode; empty to tell it from the text
  std::shared_ptr<const std::vector<SectionRow>> sections;  // those that the plant file adds
  bool picks_stock_meshes = false;                          // those that a list names by type are not welded
  std::shared_ptr<FileSource> files;  // where included and accompanying files come from; null for the disk
};

struct SourceText {
  std::string name;  // also its path, from which includes are found
  std::string text;  // UTF-8; a reader may write over it
  ReadSettings settings;
  std::string guessed_code_page;  // where it was no Unicode, and the settings name none
};

// The start of a text in capitals, by which its format is told.
std::string head_of(std::string_view text);
void note_code_page(const std::string& guessed, const std::string& name, Order& order);

enum class ReadOutcome : std::uint8_t { read, empty, foreign };

// Tells the format from the content, and adds the file's items and findings. An empty or foreign file adds nothing:
// whether that is an error depends on how it was named.
ReadOutcome read_order(const std::string& name, std::string bytes, Order& order, const ReadSettings& settings = {});

}  // namespace steelpost::postproc
