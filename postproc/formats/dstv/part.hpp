#pragma once

#include "drivers/remarks.hpp"
#include "postproc/formats/dstv/document.hpp"

namespace steelpost::postproc::dstv {

// What the document orders. It is whole only where the remarks have no error.
drivers::Part part_of(const Document& document, drivers::Remarks& remarks);

}  // namespace steelpost::postproc::dstv
