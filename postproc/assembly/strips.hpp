#pragma once

#include <optional>

#include "drivers/shapes/part.hpp"
#include "postproc/assembly/convex.hpp"

// A section as convex pieces, each of which a wall's contours cut to shape.
namespace steelpost::postproc::solid {

using kernel::Face;

inline constexpr int kRoundFacets = 48;

// A wall as its viewer sees it: the pose's x and y are the face's x and q, and its z points at the viewer from the
// wall's surface. In o and h it is left-handed.
struct View {
  Pose pose;
  double thickness_mm = 0;
};

struct Strip {
  Face face = Face::v;
  Polygon shape;  // in (Y, Z)
  View view;
  // Where two walls cross, steel stays if either has it. This one then gives only what the flanges do not.
  bool yields = false;
  std::optional<Face> second_face;  // a fillet stays only where both of its walls do
  double slack_mm = 0;              // how far the real steel may fall short of it
};

// On a round section, this is the plane that touches it at `q_mm`.
View view_of(const drivers::Part& part, Face face, double q_mm = 0);

// `with_radii` adds fillets and rounds a box's corners.
std::vector<Strip> strips_of(const drivers::Part& part, bool with_radii);

}  // namespace steelpost::postproc::solid
