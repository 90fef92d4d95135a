#pragma once

#include "postproc/assembly/strips.hpp"

namespace steelpost::postproc::solid {

// A piece of a folded plate that stays flat.
struct Panel {
  Polygon shape;  // on the flat plate, reaching past its edges
  Pose pose;      // from there to the folded one
};

// None for a part without folds, or with more than any press brake makes. The steel at the corner nearest the origin
// stays where it is.
std::vector<Panel> panels_of(const drivers::Part& part);

// All that the view shows within the polygon, at any depth.
Cutter cutter_through(const Polygon& polygon, const Pose& view);

}  // namespace steelpost::postproc::solid
