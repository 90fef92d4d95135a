#pragma once

#include "postproc/assembly/strips.hpp"

// The steel of a part in its own system. It is made with the kernel's arithmetic alone, so it may enter a job.
namespace steelpost::postproc {

// With its radii, holes, openings, bevels and mitres.
double volume_mm3(const drivers::Part& part);

namespace solid {

struct Cell {
  Convex body;
  double slack_mm = 0;  // as its strip's
};

// What a tool can reach of one face.
struct Surface {
  Face face = Face::v;
  Pose pose;     // as a view's; of no use on a round section
  Region steel;  // in (x, q)
};

// Folded, but without camber, root radii or holes: most questions do not turn on those, and holes are many.
struct Solid {
  std::vector<Cell> cells;  // they do not overlap
  std::vector<Surface> surfaces;
  Bounds bounds;
};

Solid solid_of(const drivers::Part& part);

struct Bore {
  Cutter cutter;
  std::vector<Facet> mouths;  // where it meets the wall's surfaces
};

std::vector<Bore> bores_of(const drivers::Part& part);
// In (x, q).
Polygon mouth_of(const kernel::Hole& hole);

}  // namespace solid
}  // namespace steelpost::postproc
