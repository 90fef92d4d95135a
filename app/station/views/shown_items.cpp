#include "app/station/views/shown_items.hpp"

#include "postproc/report/spots.hpp"

namespace steelpost::station {

using postproc::Finding;

ShownItems::ShownItems(Site& site, StoredOrders& orders, const std::vector<std::int64_t>& item_ids)
    : plant(site.plant()) {
  postproc::Order& order = report.order;
  for (const std::int64_t item_id : item_ids) {
    const StoredItem stored = orders.item(item_id);
    for (const Finding& finding : stored.order->findings) {
      if (finding.item == stored.place) order.findings.emplace_back(finding).item = order.items.size();
    }
    order.items.push_back(stored.item());
  }
  // A cage or an assembly has no machine, and its members are not among these items.
  const auto is_put_together = [](const postproc::Item& item) {
    return item.kind == postproc::ItemKind::cage || item.kind == postproc::ItemKind::assembly;
  };
  if (std::ranges::none_of(order.items, is_put_together)) assignments = postproc::assign_machines(*plant, order);
  assignments.resize(item_ids.size());
  for (std::size_t index = 0; index < item_ids.size(); ++index) {
    std::vector<std::string> machines;
    site.database.read([&](Sql& sql) {
      sql.each(
          "SELECT machine FROM work WHERE id IN (SELECT max(id) FROM work WHERE item_id = ? GROUP BY stage) ORDER BY "
          "stage",
          {item_ids[index]}, [&](const Row& row) { machines.push_back(row.text(0)); });
    });
    follow_work(index, machines);
  }
  report.units = plant->shop_units();
  report.take_outcomes(assignments);
}

// Work is shared out by load, and may have been moved since. Each machine has its own mandrels and order of making.
void ShownItems::follow_work(std::size_t index, const std::vector<std::string>& machines) {
  postproc::Assignment& assignment = assignments[index];
  const drivers::Workpiece& workpiece = report.order.items[index].workpiece;
  for (std::size_t place = 0; place < std::min(machines.size(), assignment.stage_count()); ++place) {
    postproc::Stage& stage = place == 0 ? assignment : assignment.later[place - 1];
    const postproc::Machine* machine = find_machine(*plant, machines[place]);
    if (machine == nullptr || machine->driver.get() == stage.machine) continue;
    drivers::Remarks remarks;
    const drivers::Driver& driver = *machine->driver;
    if (!driver.takes(workpiece) && !driver.finishes(workpiece)) continue;
    auto recipe = place == 0 ? driver.prepare(workpiece, remarks)
                             : driver.prepare_after(workpiece, *assignment.stage(place - 1).recipe, remarks);
    if (recipe != nullptr) stage = {&driver, std::move(recipe)};
  }
}

std::vector<const Finding*> ShownItems::findings_of(std::size_t index) const {
  std::vector<const Finding*> own;
  for (const bool is_placed : {true, false}) {
    for (const Finding& finding : report.order.findings) {
      if (finding.item == index && has_spot(report.order.items[index], finding) == is_placed) own.push_back(&finding);
    }
  }
  return own;
}

}  // namespace steelpost::station
