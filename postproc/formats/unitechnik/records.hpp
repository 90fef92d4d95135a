#pragma once

#include <pugixml.hpp>

#include "postproc/formats/unitechnik/row.hpp"

// The records of RODSTOCK and BRGIRDER, as fields of PXML's Bar and Girder.
namespace steelpost::postproc::unitechnik {

// The lines of each record. A record starts with a line that has its count and its place.
std::vector<std::vector<Line>> records_of(std::span<const Line> lines, BlockKind kind);

struct Pieces {
  std::int64_t count = 0;
  double pitch_mm = 0;  // as PXML counts it
  bool has_hooks = false;
};

// After an error, `node` is not to be used.
Pieces write_bar(std::span<const Line> record, bool in_mesh, pugi::xml_node node, Remarks& remarks);
Pieces write_girder(std::span<const Line> record, pugi::xml_node node, Remarks& remarks);

}  // namespace steelpost::postproc::unitechnik
