#pragma once

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc::unitechnik {

struct Line {
  std::string_view text;
  std::uint32_t number = 0;
};

enum class BlockKind : std::uint8_t {
  header,
  element,
  contour,
  cutout,
  mount_parts,
  rods,
  girders,
  reinforcement,
  mesh,
  unknown,
};

struct Block {
  BlockKind kind = BlockKind::unknown;
  Line keyword;
  std::vector<Line> lines;  // between its version and its END; a blank one is an empty text
  bool in_mesh = false;

  [[nodiscard]] std::vector<Line> filled_lines() const;
};

// The blocks of a file with one element, in its order: the header, the element, and what that holds. Empty, with a
// finding, where they do not nest or are of another version.
std::vector<Block> read_blocks(const SourceText& source, Order& order);

}  // namespace steelpost::postproc::unitechnik
