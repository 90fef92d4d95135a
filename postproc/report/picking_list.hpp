#pragma once

#include "postproc/report/report.hpp"

namespace steelpost::postproc {

// The report's table of the meshes that come from the store; nothing where there is none.
void write_picking_list(const Report& report, std::ostream& page);

}  // namespace steelpost::postproc
