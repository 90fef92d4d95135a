#pragma once

#include "postproc/formats/pxml/elements.hpp"

namespace steelpost::postproc::pxml {

// A Bar element, loose or in a mesh.
struct BarEntry {
  drivers::Bar bar;
  std::uint32_t line = 0;
  std::uint64_t count = 0;
  kernel::Point at;
  kernel::Length height;
  kernel::Angle heading;
  std::int64_t layer = 0;
  bool not_to_be_made = false;
  std::uint32_t weld_point_line = 0;  // of its first WeldingPoint that is about a weld

  [[nodiscard]] bool is_bent() const;
};

BarEntry read_bar(Node node, Document& document, Remarks& remarks);

}  // namespace steelpost::postproc::pxml
