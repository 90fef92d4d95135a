#pragma once

#include "drivers/job/job_writer.hpp"

namespace steelpost::drivers {

struct BentMeshShape {
  const Mesh& mesh;
  std::span<const Stock> steel;  // of each wire
};

StoredShape store(JobWriter& job, const BentMeshShape& shape);

}  // namespace steelpost::drivers
