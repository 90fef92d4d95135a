#pragma once

#include "drivers/remarks.hpp"
#include "drivers/shapes/part.hpp"

namespace steelpost::postproc::dstv {

// Brings what exporters write for a tube or a round bar to one form: all work on v, unrolled, with the outline's seam
// on q = 0 and on the circumference.
void settle_tube(drivers::Part& part, bool written_as_plate, drivers::Remarks& remarks);

}  // namespace steelpost::postproc::dstv
