#include "app/station/books/totals.hpp"

namespace steelpost::station {

std::vector<MachineTotals> read_totals(Site& site, const Floor& floor) {
  std::vector<MachineTotals> all;
  for (MachineState& state : floor.machines()) all.push_back({std::move(state)});
  site.database.read([&](Sql& sql) {
    for (MachineTotals& totals : all) {
      sql.each(
          "SELECT pieces, weight_kg, seconds, scrap_pieces, scrap_kg FROM totals WHERE machine = ? AND simulated = ?",
          {totals.now.name, totals.now.is_simulated}, [&](const Row& row) {
            totals.pieces = row.integer(0);
            totals.weight_kg = row.number(1);
            totals.seconds = row.number(2);
            totals.scrap_pieces = row.integer(3);
            totals.scrap_kg = row.number(4);
          });
      totals.queued_pieces =
          sql.integer("SELECT sum(pieces) FROM queue_sums WHERE machine = ?", {totals.now.name}).value_or(0);
    }
  });
  return all;
}

}  // namespace steelpost::station
