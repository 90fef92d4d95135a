#pragma once

#include "drivers/job/job_writer.hpp"
#include "drivers/shapes/part.hpp"

namespace steelpost::drivers {

struct PartShape {
  struct Wall {
    Face face = Face::v;
    Contour outline;
    std::vector<Contour> openings;  // holes too
  };
  std::vector<Wall> walls;
  std::vector<Mark> marks;
};

StoredShape store(JobWriter& job, const PartShape& shape);

}  // namespace steelpost::drivers
