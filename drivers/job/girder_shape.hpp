#pragma once

#include "drivers/job/job_writer.hpp"
#include "kernel/girder/diagonal.hpp"

namespace steelpost::drivers {

// The order's own figures. The simulator works out the wires and welds from them by itself.
struct GirderShape {
  kernel::GirderProfile profile;
  std::span<const kernel::LaidSection> sections;
};

StoredShape store(JobWriter& job, const GirderShape& shape);

}  // namespace steelpost::drivers
