#include "postproc/report/picking_list.hpp"

#include <ostream>

#include "postproc/report/svg.hpp"

namespace steelpost::postproc {

void write_picking_list(const Report& report, std::ostream& page) {
  std::string rows;
  for (std::size_t index = 0; index < report.order.items.size(); ++index) {
    const Item& item = report.order.items[index];
    const std::optional<Picking>& picking = item.extras->picking;
    if (!picking) continue;
    const bool is_cut = picking->length.mm > 0 && picking->width.mm > 0;
    rows += drivers::sentence({"\n<tr><td><a href=\"#item-", std::to_string(index), "\">", escaped(title_of(item)),
                               "</a><td>", escaped(item.element), "<td>", escaped(picking->type), "<td class=\"n\">",
                               is_cut ? drivers::sentence({picking->length.mm, " × ", picking->width}) : "not given",
                               "<td class=\"n\">", item.count});
  }
  if (rows.empty()) return;
  page << "<h2>From the store</h2><table><tr><th>Mesh<th>Element<th>Type<th class=\"n\">Cut to<th class=\"n\">Count"
       << rows << "</table>\n";
}

}  // namespace steelpost::postproc
