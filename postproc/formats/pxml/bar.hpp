#pragma once

#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/pxml/elements.hpp"

namespace steelpost::postproc::pxml {

// The reinforcement type of a bar that lies in a mesh's Steel block, but is not welded to it.
inline constexpr std::int64_t kLooseLayer = 8;

// A Bar element, loose or in a mesh.
struct BarEntry {
  drivers::Bar bar;
  std::uint32_t line = 0;
  std::uint64_t count = 0;
  Vector at;
  Vector schematic_shift;  // from `at` to where it really starts
  bool is_schematic = false;
  std::optional<std::size_t> marked_segment;  // as the main one
  kernel::Angle heading;
  kernel::Angle second_twist;  // as written, which turns the direction of its stagger
  std::int64_t layer = 0;
  bool not_to_be_made = false;
  bool is_wire = false;                         // to be welded into its block's mesh
  std::vector<drivers::WeldPoint> weld_points;  // along its theoretical lengths
  std::vector<std::size_t> piled;               // its pieces that a Region with a Pitch of 0 places
  std::string mark;
  Extras extras;
  Remarks remarks;

  [[nodiscard]] bool is_bent() const { return bar.segments.size() > 1; }
};

BarEntry read_bar(Node node, const Document& document);

}  // namespace steelpost::postproc::pxml
