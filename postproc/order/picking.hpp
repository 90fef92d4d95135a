#pragma once

#include "postproc/order/order.hpp"

namespace steelpost::postproc {

// The mesh is not made, but taken from the store.
void list_for_picking(Item& mesh, Picking picking, Remarks& remarks);

}  // namespace steelpost::postproc
