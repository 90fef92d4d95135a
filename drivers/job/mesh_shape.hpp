#pragma once

#include "drivers/job/job_writer.hpp"

namespace steelpost::drivers {

struct MeshShape {
  struct Wire {
    Point from;
    Point to;
    Length diameter;
    bool upper_layer = false;
  };
  std::vector<Wire> wires;
  std::vector<Point> welds;
};

StoredShape store(JobWriter& job, const MeshShape& shape);

}  // namespace steelpost::drivers
