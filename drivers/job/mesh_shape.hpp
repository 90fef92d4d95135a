#pragma once

#include "drivers/job/job_writer.hpp"

namespace steelpost::drivers {

// job.fbs explains each field.
struct MeshShape {
  struct Wire {
    Point from;
    Point to;
    Length diameter;
    std::uint8_t level = 0;
    std::uint8_t sheet = 0;
  };
  std::vector<Wire> wires;
  std::vector<Point> welds;
  std::vector<std::uint32_t> tacks;
};

StoredShape store(JobWriter& job, const MeshShape& shape);

}  // namespace steelpost::drivers
