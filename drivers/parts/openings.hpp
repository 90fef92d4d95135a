#pragma once

#include "drivers/parts/boundary.hpp"
#include "drivers/remarks.hpp"

namespace steelpost::drivers {

// Where an opening of a wall comes from.
struct OpeningSource {
  const PartHole* hole = nullptr;  // null for an inner contour
  std::uint32_t line = 0;
  Reference reference = Reference::none;
};

// Says which openings miss the wall, break its edge, overlap, repeat another or lie inside one.
void remark_on_openings(Face face, const Contour& outline, std::span<const Contour> openings,
                        std::span<const OpeningSource> sources, const Boundary& boundary, Remarks& remarks);

}  // namespace steelpost::drivers
