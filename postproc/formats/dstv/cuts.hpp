#pragma once

#include "drivers/remarks.hpp"
#include "drivers/shapes/part.hpp"

namespace steelpost::postproc::dstv {

// Turns each of the part's plane cuts that it can into a mitre, or into outlines and bevels.
void resolve_cuts(drivers::Part& part, drivers::Remarks& remarks);

}  // namespace steelpost::postproc::dstv
