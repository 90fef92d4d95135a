#include <algorithm>
#include <limits>

#include "app/station/books/records.hpp"

namespace steelpost::station {
namespace {

constexpr std::int64_t kUsualPage = 100;
constexpr std::int64_t kLargestPage = 1000;

// Each gives the ids of the pieces for ?1, after ?2, and at most ?3 of them.
struct Key {
  const char* name;
  const char* pieces;
  const char* exists;  // null for a text, of which no piece need be made
};

constexpr std::array kKeys{
    Key{"heat", "SELECT DISTINCT piece_id FROM piece_steel WHERE heat = ?1 AND piece_id > ?2 ORDER BY 1 LIMIT ?3",
        nullptr},
    Key{"coil", "SELECT DISTINCT piece_id FROM piece_steel WHERE coil = ?1 AND piece_id > ?2 ORDER BY 1 LIMIT ?3",
        nullptr},
    Key{"item_id", "SELECT id FROM pieces WHERE item_id = ?1 AND id > ?2 ORDER BY 1 LIMIT ?3",
        "SELECT 1 FROM items WHERE id = ?"},
    Key{"piece_id",
        "WITH RECURSIVE"
        " earlier (id) AS (SELECT ?1 UNION SELECT p.before_id FROM earlier e JOIN pieces p ON p.id = e.id),"
        " later (id) AS (SELECT ?1 UNION SELECT p.id FROM later l JOIN pieces p ON p.before_id = l.id)"
        " SELECT id FROM earlier WHERE id > ?2 UNION SELECT id FROM later WHERE id > ?2 ORDER BY 1 LIMIT ?3",
        "SELECT 1 FROM pieces WHERE id = ?"}};

Json piece_of(Sql& sql, std::int64_t id) {
  Json piece =
      sql.json_row(
             "SELECT p.id AS piece_id, p.item_id, i.order_id, p.stage, p.is_last AS \"finished?\","
             " p.before_id, p.machine,"
             " p.operator, p.made_ms, p.seconds, p.simulated AS \"simulated?\", p.scrap, i.ident AS id, i.kind,"
             " i.mark, i.order_no AS \"order\", i.element, i.source, i.line"
             " FROM pieces p JOIN items i ON i.id = p.item_id WHERE p.id = ?",
             {id})
          .value_or(Json::object());
  return piece.set("steel", sql.json_rows("SELECT material, coil, heat FROM piece_steel WHERE piece_id = ?", {id}));
}

Json trace(Site& site, const Call& call) {
  const auto is_given = [&](const Key& key) { return call.has(key.name); };
  if (std::ranges::count_if(kKeys, is_given) != 1)
    throw Refusal(Why::bad_request, "BadField", "Give one of heat, coil, item_id and piece_id.");
  const Key& key = *std::ranges::find_if(kKeys, is_given);
  const std::string text = call.text(key.name);
  const Value wanted = key.exists != nullptr ? Value(call.id(key.name)) : Value(text);
  const std::int64_t after = call.integer("after", 0, std::numeric_limits<std::int64_t>::max(), 0);
  const std::int64_t limit = call.integer("limit", 1, kLargestPage, kUsualPage);

  Json pieces = Json::list();
  Json next_after;
  site.database.read([&](Sql& sql) {
    if (key.exists != nullptr && !sql.integer(key.exists, {wanted}))
      throw Refusal(Why::not_found, "NotFound", std::string("Nothing has the ") + key.name + " " + text + ".");
    std::vector<std::int64_t> ids;
    sql.each(key.pieces, {wanted, after, limit + 1}, [&](const Row& row) { ids.push_back(row.integer(0)); });
    if (std::ssize(ids) > limit) {
      ids.pop_back();
      next_after = ids.back();
    }
    for (const std::int64_t id : ids) pieces.add(piece_of(sql, id));
  });
  return Json::object().set("pieces", pieces).set("next_after", next_after);
}

}  // namespace

void add_tracing(Site& site, Routes& routes) {
  routes.push_back({"GET",
                    "/api/trace",
                    Access::viewer,
                    "Pieces with their steel, machine, operator and time. Give one of heat, coil, item_id and piece_id",
                    {{"heat", "string", "The pieces that hold steel of this heat"},
                     {"coil", "string", "The pieces from this coil, bar or plate"},
                     {"item_id", "integer", "This item's pieces"},
                     {"piece_id", "integer", "This piece, off each of its machines"},
                     {"after", "integer", "The next_after of the page before"},
                     {"limit", "integer", "Pieces on a page: 100, and at most 1000"}},
                    [&site](const Call& call) { return trace(site, call); }});
}

}  // namespace steelpost::station
