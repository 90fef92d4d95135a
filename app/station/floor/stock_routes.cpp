#include "app/station/floor/hall.hpp"
#include "app/station/floor/stock.hpp"

namespace steelpost::station::shop {
namespace {

constexpr std::int64_t kMostCount = 1'000'000;
constexpr double kMostSizeMm = 100'000;

Json stock_json(Sql& sql, std::int64_t id) {
  const std::optional<Json> row = sql.json_row(
      "SELECT id, name, material, length_mm, width_mm, count, heat, is_remnant AS \"remnant?\", "
      "(SELECT coalesce(sum(count), 0) FROM reservations WHERE stock_id = ?1) AS reserved FROM stock WHERE id = ?1",
      {id});
  if (!row) throw Refusal(Why::not_found, "NotFound", "No stock has the id " + std::to_string(id) + ".");
  return *row;
}

Answer list_stock(Hall& hall, const Call& call) {
  Json rows = Json::list();
  hall.site.database.read([&](Sql& sql) {
    sql.each(
        "SELECT id FROM stock INDEXED BY stock_on_hand WHERE count > 0 AND id > ? AND instr(lower(material), "
        "lower(?)) ORDER BY id LIMIT ?",
        {call.integer("after", 0, INT64_MAX, 0), typed_text(call, "material", ""), call.integer("limit", 1, 1000, 100)},
        [&](const Row& row) { rows.add(stock_json(sql, row.integer(0))); });
  });
  return rows;
}

Answer add_stock(Hall& hall, const Call& call) {
  const drivers::StockRow row{typed_text(call, "name", ""),
                              typed_text(call, "material"),
                              {call.number("length_mm", 1, kMostSizeMm)},
                              {call.number("width_mm", 0, kMostSizeMm, 0)},
                              static_cast<std::uint64_t>(call.integer("count", 1, kMostCount, 1)),
                              typed_text(call, "heat", ""),
                              call.flag("remnant")};
  if (row.material.empty()) throw Refusal(Why::bad_request, "BadField", "\"material\" must name the steel.");
  Json added;
  hall.site.database.write([&](Sql& sql) {
    const std::int64_t id = add_to_stock(sql, row);
    audit(sql, call.user, "add-stock", "stock " + std::to_string(id) + ": " + row.material);
    added = stock_json(sql, id);
  });
  hall.site.note(Topic::machines);
  return {added, 201};
}

Answer remove_stock(Hall& hall, const Call& call) {
  Json left;
  hall.site.database.write([&](Sql& sql) {
    const std::int64_t id = call.id();
    stock_json(sql, id);
    const std::int64_t on_hand = sql.integer("SELECT count FROM stock WHERE id = ?", {id}).value_or(0);
    const std::int64_t count = call.integer("count", 1, kMostCount, on_hand);
    if (const std::int64_t free = unreserved(sql, id); count > free) {
      throw Refusal(Why::conflict, count > on_hand ? "TooMany" : "Reserved",
                    std::to_string(on_hand) + " are on hand, and jobs have reserved " + std::to_string(on_hand - free) +
                        " of them.");
    }
    sql.run("UPDATE stock SET count = count - ? WHERE id = ?", {count, id});
    audit(sql, call.user, "remove-stock", "stock " + std::to_string(id) + ": " + std::to_string(count));
    left = stock_json(sql, id);
  });
  hall.site.note(Topic::machines);
  return left;
}

}  // namespace

void add_stock_routes(Hall& hall, Routes& routes) {
  add_route(hall, routes, "GET", "/api/stock", list_stock, "The bars, plates and remnants on hand, by rising id",
            {{"material", "string", "Only those whose material holds this text"},
             {"after", "integer", "The id after which to go on"},
             {"limit", "integer", "At most 1,000; 100 by default"}});
  add_route(hall, routes, "POST", "/api/stock", add_stock, "Adds bars or plates, for the jobs planned from now on",
            {{"material", "string", "Such as HEB400 S355J2, 12 mm B500B or PL10 S235"},
             {"length_mm", "number", "Of each"},
             {"width_mm", "number", "Of a plate"},
             {"count", "integer", "1 by default"},
             {"heat", "string", "Their heat number"},
             {"name", "string", "The shop's own number for them"},
             {"remnant", "boolean", "They are left over, and are used first"}});
  add_route(hall, routes, "DELETE", "/api/stock/{id}", remove_stock,
            "Takes stock off the list; 409 where it is reserved", {{"count", "integer", "All by default"}});
}

}  // namespace steelpost::station::shop
