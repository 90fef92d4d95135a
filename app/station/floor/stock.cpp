#include "app/station/floor/stock.hpp"

namespace steelpost::station::shop {

void import_stock(Site& site) {
  if (!site.options.stock.empty()) throw Refusal(Why::unusable, "BadStock", "This version reads no list of stock.");
}

std::vector<Blank> blanks_of(const Job& /*job*/, const drivers::PlanContext& /*context*/) { return {}; }

std::vector<drivers::StockRow> stock_on_hand(Sql& sql) {
  std::vector<drivers::StockRow> rows;
  sql.each(
      "SELECT id, material, length_mm, width_mm, heat, is_remnant, "
      "count - (SELECT total(count) FROM reservations WHERE stock_id = stock.id) FROM stock WHERE count > 0 ORDER BY "
      "id",
      {}, [&](const Row& row) {
        if (row.integer(6) <= 0) return;
        rows.push_back({std::to_string(row.integer(0)),
                        row.text(1),
                        {row.number(2)},
                        {row.number(3)},
                        static_cast<std::uint64_t>(row.integer(6)),
                        row.text(4),
                        row.integer(5) != 0});
      });
  return rows;
}

std::int64_t add_to_stock(Sql& sql, const drivers::StockRow& row) {
  return sql.insert(
      "INSERT INTO stock (name, material, length_mm, width_mm, count, heat, is_remnant) VALUES (?, ?, ?, ?, ?, ?, ?)",
      {row.id, row.material, row.length.mm, row.width.mm, row.count, row.heat, row.is_remnant});
}

std::int64_t unreserved(Sql& sql, std::int64_t stock_id) {
  return sql
      .integer("SELECT count - (SELECT total(count) FROM reservations WHERE stock_id = ?1) FROM stock WHERE id = ?1",
               {stock_id})
      .value_or(0);
}

bool reserve(Sql& sql, std::string_view machine, const Job& job) {
  if (job.blanks.empty()) return true;
  release_stock(sql, machine);
  // A shop that has never listed its stock does not keep its remnants in order either.
  const bool keeps_remnants = sql.integer("SELECT 1 FROM stock LIMIT 1").has_value();
  for (std::size_t index = 0; index < job.batches.size(); ++index) {
    const Job::Batch& batch = job.batches[index];
    const Blank& blank = job.blanks[batch.blank];
    if (blank.stock_id != 0) {
      if (unreserved(sql, blank.stock_id) < blank.count) {
        release_stock(sql, machine);
        return false;
      }
      sql.run("INSERT INTO reservations VALUES (?, ?, ?, ?)", {machine, index, blank.stock_id, blank.count});
    }
    if (blank.remnant_length_mm == 0 || !keeps_remnants) continue;
    // With two bundles at the machine, nobody knows which it is from.
    const Steel steel = blank.stock_id != 0       ? blank.steel
                        : job.bundles.size() == 1 ? job.bundles.front()
                                                  : Steel{job.needs.front(), "", ""};
    sql.run("INSERT INTO coming_remnants VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            {machine, batch.last_done_place, steel.coil, steel.material, blank.remnant_length_mm,
             blank.remnant_width_mm, blank.count, steel.heat});
  }
  return true;
}

void use_up(Sql& sql, std::string_view machine, std::int64_t batch) {
  sql.run(
      "UPDATE stock SET count = stock.count - taken.count FROM (SELECT stock_id, count FROM reservations "
      "WHERE machine = ? AND batch = ?) AS taken WHERE id = stock_id",
      {machine, batch});
  sql.run("DELETE FROM reservations WHERE machine = ? AND batch = ?", {machine, batch});
}

void keep_remnants(Sql& sql, std::string_view machine, std::uint32_t done) {
  sql.run(
      "INSERT INTO stock (name, material, length_mm, width_mm, count, heat, is_remnant) SELECT name, material, "
      "length_mm, width_mm, count, heat, 1 FROM coming_remnants WHERE machine = ? AND done_place < ?",
      {machine, done});
  sql.run("DELETE FROM coming_remnants WHERE machine = ? AND done_place < ?", {machine, done});
}

void release_stock(Sql& sql, std::string_view machine) {
  sql.run("DELETE FROM reservations WHERE machine = ?", {machine});
  sql.run("DELETE FROM coming_remnants WHERE machine = ?", {machine});
}

}  // namespace steelpost::station::shop
