#pragma once

#include "drivers/remarks.hpp"
#include "drivers/shapes/part.hpp"

namespace steelpost::drivers {

// An error for each sort of work on the part that no machine does, so that it is not made without it.
void refuse_unmade_work(const Part& part, Remarks& remarks);

}  // namespace steelpost::drivers
