#include "postproc/order/picking.hpp"

namespace steelpost::postproc {

void list_for_picking(Item& mesh, Picking picking, Remarks& remarks) {
  if (mesh.status == ItemStatus::skipped || mesh.count == 0) return;
  mesh.status = ItemStatus::skipped;
  const bool is_cut = picking.length.mm > 0 && picking.width.mm > 0;
  remarks.info("Skipped", 0,
               {"is not made: it is ", picking.type.empty() ? "a stock mesh" : "the stock mesh " + picking.type,
                ". Take ", mesh.count, " from the store",
                is_cut ? drivers::sentence({", cut to ", picking.length.mm, " × ", picking.width, "."})
                       : "; the order gives no cut size."});
  Extras extras = *mesh.extras;
  extras.picking = std::move(picking);
  mesh.extras = Shared(std::move(extras));
}

}  // namespace steelpost::postproc
