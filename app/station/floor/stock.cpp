#include "app/station/floor/stock.hpp"

#include "drivers/stock/cutting_layout.hpp"
#include "drivers/stock/nest_layout.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/stock/stock.hpp"
#include "postproc/report/report.hpp"

namespace steelpost::station::shop {
namespace {

// So many equal bars or sheets of a plan.
struct Source {
  Blank blank;
  std::uint64_t repeat = 0;
  std::uint64_t pieces_in_each = 0;
};

void take_from(const drivers::StockRow& row, Blank& blank) {
  blank.stock_id = std::stoll(row.id);
  const std::string name = row.id.substr(row.id.find(' ') + 1);
  blank.steel.coil = name.empty() ? "stock " + std::to_string(blank.stock_id) : name;
  blank.steel.heat = row.heat;
}

std::vector<Source> sources_in(const drivers::PlanContext& context) {
  std::vector<Source> sources;
  for (const auto& plan : context.cutting_plans) {
    for (const drivers::CuttingLayout::Bar& bar : plan->bars) {
      Source& source = sources.emplace_back(Source{{.size_mm = {bar.length_mm, 0}}, bar.repeat});
      for (const drivers::CuttingLayout::Cut& cut : bar.cuts) source.pieces_in_each += cut.count;
      if (bar.leaves_remnant) source.blank.remnant_mm = {std::floor(bar.length_mm - bar.used_mm), 0};
      if (bar.row) take_from(context.yard.rows[*bar.row], source.blank);
    }
  }
  for (const auto& nest : context.nests) {
    for (const drivers::NestLayout::Sheet& sheet : nest->sheets) {
      Source& source = sources.emplace_back(Source{{.size_mm = sheet.size}, sheet.repeat, sheet.pieces.size()});
      if (!sheet.remnant.empty()) source.blank.remnant_mm = sheet.remnant.size();
      if (sheet.is_from_yard) take_from({.id = sheet.stock_id, .heat = sheet.heat}, source.blank);
    }
  }
  return sources;
}

std::vector<drivers::StockRow> read_list(const Options& options) {
  const auto refuse = [&](const std::string& sentence) { throw Refusal(Why::unusable, "BadStock", sentence); };
  absl::StatusOr<std::string> bytes = postproc::read_file(options.stock, postproc::kMostStockBytes);
  if (!bytes.ok())
    refuse(options.stock + ": The stock file cannot be read: " + std::string(bytes.status().message()) + ".");
  postproc::Order order;
  postproc::StockFile file = read_stock(options.stock, std::move(*bytes), order, options.code_page);
  for (const postproc::Finding& finding : order.findings) {
    const std::string sentence = postproc::place_text(finding.source, finding.line) + ": " + finding.message;
    finding.severity == postproc::Severity::error ? refuse(sentence) : Site::log(sentence);
  }
  // A line's number is no name: it changes when a line is put in above.
  for (std::size_t index = 0; index < file.rows.size(); ++index) {
    if (file.rows[index].id == "line " + std::to_string(file.lines[index])) file.rows[index].id.clear();
  }
  return std::move(file.rows);
}

}  // namespace

void import_stock(Site& site) {
  if (site.options.stock.empty()) return;
  const std::vector<drivers::StockRow> rows = read_list(site.options);
  site.database.write([&](Sql& sql) {
    std::map<std::string, int> equals;
    std::int64_t changed = 0;
    for (const drivers::StockRow& row : rows) {
      std::string key =
          Json::list().add(row.id).add(row.material).add(row.length.mm).add(row.width.mm).add(row.heat).text();
      key += std::to_string(++equals[key]);
      if (sql.integer("SELECT 1 FROM listed_stock WHERE row = ? AND count = ?", {key, row.count})) continue;
      const std::optional<std::int64_t> known = sql.integer("SELECT stock_id FROM listed_stock WHERE row = ?", {key});
      const std::int64_t id = known ? *known : add_to_stock(sql, row);
      sql.run("UPDATE stock SET count = max(?, count - ?) WHERE id = ?", {row.count, unreserved(sql, id), id});
      sql.run("INSERT OR REPLACE INTO listed_stock VALUES (?, ?, ?)", {key, row.count, id});
      ++changed;
    }
    if (changed > 0) audit(sql, kAutoUser, "import-stock", std::to_string(changed) + " rows of " + site.options.stock);
  });
}

// The job takes the plan's bars and sheets in their order, and a shear line takes equal bars together.
std::vector<Blank> blanks_of(const Job& job, const drivers::PlanContext& context) {
  std::vector<Source> sources = sources_in(context);
  if (sources.empty()) return {};
  std::vector<std::uint64_t> pieces_in_batch(job.last_done_places.size());
  for (const Job::Piece& piece : job.pieces) ++pieces_in_batch[piece.batch];
  std::vector<Blank> blanks;
  auto source = sources.begin();
  for (const std::uint64_t pieces : pieces_in_batch) {
    const std::uint64_t count = source == sources.end() ? 0 : pieces / source->pieces_in_each;
    if (count == 0 || count > source->repeat || count * source->pieces_in_each != pieces)
      throw Refusal(Why::unusable, "CannotMake", "Its job does not follow its cutting plan.");
    Blank& blank = blanks.emplace_back(source->blank);
    blank.count = static_cast<std::int64_t>(count);
    blank.steel.material = job.needs.front();
    source->repeat -= count;
    if (source->repeat == 0) ++source;
  }
  return blanks;
}

std::vector<drivers::StockRow> stock_on_hand(Sql& sql) {
  std::vector<drivers::StockRow> rows;
  sql.each(
      "SELECT id, material, length_mm, width_mm, heat, is_remnant, "
      "count - (SELECT total(count) FROM reservations WHERE stock_id = stock.id), name FROM stock WHERE count > 0 "
      "ORDER BY "
      "id",
      {}, [&](const Row& row) {
        if (row.integer(6) <= 0) return;
        rows.push_back({row.text(0) + ' ' + row.text(7),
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
  for (std::size_t index = 0; index < job.blanks.size(); ++index) {
    const Blank& blank = job.blanks[index];
    if (blank.stock_id != 0) {
      if (unreserved(sql, blank.stock_id) < blank.count) {
        release_stock(sql, machine);
        return false;
      }
      sql.run("INSERT INTO reservations VALUES (?, ?, ?, ?)", {machine, index, blank.stock_id, blank.count});
    }
    if (blank.remnant_mm.x == 0 || !keeps_remnants) continue;
    // With two bundles at the machine, nobody knows which it is from.
    const Steel steel = blank.stock_id != 0       ? blank.steel
                        : job.bundles.size() == 1 ? job.bundles.front()
                                                  : Steel{job.needs.front(), "", ""};
    sql.run("INSERT INTO coming_remnants VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            {machine, job.last_done_places[index], steel.coil, steel.material, blank.remnant_mm.x, blank.remnant_mm.y,
             blank.count, steel.heat});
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
