#pragma once

#include "drivers/job/job_writer.hpp"
#include "drivers/shapes/part.hpp"

namespace steelpost::drivers {

struct PartShape {
  // A straight edge of a tube, whose cut face leans through it. Positive leaves the inside longer.
  struct Lean {
    Point from;
    Point to;
    Angle angle;
  };
  struct Wall {
    Face face = Face::v;
    Contour outline;
    std::vector<Contour> openings;  // holes too
    Reference reference = Reference::none;
    std::vector<Reference> references;  // one for each opening, or none
    std::vector<Lean> leans;
    Length width;  // of the section's wall as ordered; 0 for a plate
  };
  std::vector<Wall> walls;
  std::vector<Mark> marks;
};

StoredShape store(JobWriter& job, const PartShape& shape);

}  // namespace steelpost::drivers
