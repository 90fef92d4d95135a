#pragma once

#include "postproc/order/order.hpp"

namespace steelpost::postproc {

// Warns of the wires of a mesh that, once it is finished, reach into a cut-out of its slab.
void check_cutouts(const Item& mesh, Remarks& remarks);

}  // namespace steelpost::postproc
