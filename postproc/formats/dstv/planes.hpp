#pragma once

#include "drivers/remarks.hpp"
#include "postproc/formats/dstv/document.hpp"

namespace steelpost::postproc::dstv {

// With square axes and no work yet. An error where its three points lie in a line.
drivers::InclinedPlane plane_of(const PlaneDefinition& definition, drivers::Remarks& remarks);

// A plane that is only a face with other coordinates.
struct InFace {
  Face face = Face::v;
  kernel::Placement placement;  // from the plane's coordinates to the face's

  void place(drivers::Edge& edge) const;
  void place(drivers::PartHole& hole) const;
  void place(drivers::Mark& mark) const;
};

// `has_depths` where some of its work counts from the plane, which must then be the wall's own surface.
std::optional<InFace> face_under(const drivers::InclinedPlane& plane, const kernel::Section& section, bool has_depths);

}  // namespace steelpost::postproc::dstv
