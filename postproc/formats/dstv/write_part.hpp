#pragma once

#include "drivers/shapes/part.hpp"

namespace steelpost::postproc::dstv {

struct Heading {
  std::string order;
  std::string drawing;
  std::string mark;
  std::uint64_t count = 1;
};

// Reading it gives the same part, to 0.0001 mm.
std::string nc_text_of(const drivers::Part& part, const Heading& heading);

}  // namespace steelpost::postproc::dstv
