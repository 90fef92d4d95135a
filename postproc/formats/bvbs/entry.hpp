#pragma once

#include "postproc/formats/bvbs/record.hpp"

namespace steelpost::postproc::bvbs {

// What a record means.
struct Entry {
  enum class Kind : std::uint8_t { bar, drawn_mesh, stock_mesh, girder, support };

  Kind kind = Kind::bar;
  Item item;  // a stock mesh and a support have no workpiece
  Remarks remarks;
  // What the header says of a piece that is known by its type.
  std::string article;
  kernel::Length length;
  kernel::Length width;
  kernel::Length height;
  double weight_kg = 0;
};

// Fills in all but the item's source, line and context.
void read_entry(const Record& record, Entry& entry);

}  // namespace steelpost::postproc::bvbs
