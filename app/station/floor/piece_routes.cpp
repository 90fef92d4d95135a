#include "app/station/floor/hall.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station::shop {
namespace {

constexpr std::int64_t kMostAtOnce = 1000;

Answer judge_doubts(Hall& hall, const Call& call) {
  const std::string name = hall.known_name(call);
  const std::string word = call.text("verdict");
  if (word != "good" && word != "scrap" && word != "unmade")
    throw Refusal(Why::bad_request, "BadField", "\"verdict\" must be good, scrap or unmade.");
  const Verdict verdict = word == "good" ? Verdict::good : word == "scrap" ? Verdict::scrap : Verdict::unmade;
  bool has_more = false;
  hall.site.database.write([&](Sql& sql) {
    const std::int64_t count = judge(sql, name, call.integer("doubt_id", 1, INT64_MAX, 0), verdict);
    if (count == 0) throw Refusal(Why::conflict, "WrongState", name + " has no such piece in doubt.");
    audit(sql, call.user, "doubt-" + word, name + ": " + std::to_string(count) + " pieces");
    has_more = has_doubts(sql, name);
  });
  note_pieces(hall.site);
  const std::shared_ptr<Machine> machine = hall.find(name);
  if (!machine) return Json::object().set("name", name);
  machine->change(Ending::none, [&](Situation& board) { board.has_doubts = board.has_doubts && has_more; });
  return machine_json(hall, *machine);
}

Answer last_pieces(Hall& hall, const Call& call) {
  const std::string name = hall.known_name(call);
  Json rows;
  hall.site.database.read([&](Sql& sql) {
    rows = sql.json_rows(
        "SELECT pieces.id AS piece_id, item_id, work.id AS work_id, ident AS id, mark, work.element, made_ms, scrap "
        "FROM pieces INDEXED BY pieces_of_machine CROSS JOIN work USING (item_id, stage) CROSS JOIN items "
        "ON items.id = item_id WHERE pieces.machine = ? ORDER BY pieces.id DESC LIMIT ?",
        {name, call.integer("limit", 1, kMostAtOnce, 20)});
  });
  return rows;
}

Answer scrap(Hall& hall, const Call& call, const std::function<std::vector<std::int64_t>(Sql&)>& choose) {
  std::string reason = typed_text(call, "reason", "");
  if (reason.empty()) reason = "operator";
  std::size_t count = 0;
  hall.site.database.write([&](Sql& sql) {
    const std::vector<std::int64_t> pieces = choose(sql);
    for (const std::int64_t piece : pieces) {
      scrap_piece(sql, piece, reason);
      audit(sql, call.user, "scrap", "piece " + std::to_string(piece) + ": " + reason);
    }
    count = pieces.size();
  });
  note_pieces(hall.site);
  return Json::object().set("scrapped", count);
}

Answer scrap_one(Hall& hall, const Call& call) {
  return scrap(hall, call, [&](Sql&) { return std::vector{call.id()}; });
}

Answer scrap_last(Hall& hall, const Call& call) {
  return scrap(hall, call, [&](Sql& sql) {
    const Share share = find_work(sql, call.id()).first;
    const std::int64_t count = call.integer("count", 1, kMostAtOnce, 1);
    std::vector<std::int64_t> pieces;
    sql.each(
        "SELECT id FROM pieces INDEXED BY pieces_of_item WHERE item_id = ? AND stage = ? AND scrap IS NULL "
        "ORDER BY id DESC LIMIT ?",
        {share.item_id, share.stage, count}, [&](const Row& row) { pieces.push_back(row.integer(0)); });
    if (std::ssize(pieces) < count)
      throw Refusal(Why::conflict, "TooMany", "That work has " + std::to_string(pieces.size()) + " good pieces.");
    return pieces;
  });
}

Answer tick_pieces_off(Hall& hall, const Call& call) {
  const std::shared_ptr<const postproc::Plant> plant = hall.site.plant();
  const std::int64_t count = call.integer("count", 1, kMostAtOnce, 1);
  hall.site.database.write([&](Sql& sql) {
    auto [share, name] = find_work(sql, call.id());
    const std::shared_ptr<Machine> machine = hall.find(name);
    if (!machine || !machine->identity.is_workbench())
      throw Refusal(Why::conflict, "NotByHand", name + " counts its own pieces. Only a workbench's are ticked off.");
    Maker maker{name, call.user, false, Coils(sql, name, *plant->rules).steel_for({share.material})};
    if (call.has("heat")) maker.steel = {{share.material, "", typed_text(call, "heat")}};
    share.pieces = count;
    tick_off(sql, maker, share);
    audit(sql, call.user, "by-hand",
          "work " + std::to_string(share.work_id) + ": " + std::to_string(count) + " pieces");
  });
  note_pieces(hall.site);
  return Json::object().set("ticked_off", count);
}

}  // namespace

void add_piece_routes(Hall& hall, Routes& routes) {
  const Parameter reason{"reason", "string", "For the record"};
  const Parameter count{"count", "integer", "At most 1,000; 1 by default"};
  add_route(hall, routes, "POST", "/api/machines/{name}/doubts", judge_doubts, "Says what became of pieces in doubt",
            {{"verdict", "string", "good, scrap, or unmade for one that was never begun"},
             {"doubt_id", "integer", "Only this one of the machine's `doubts`"}});
  add_route(hall, routes, "GET", "/api/machines/{name}/pieces", last_pieces, "Its last pieces, the newest first",
            {{"limit", "integer", "At most 1,000; 20 by default"}});
  add_route(hall, routes, "POST", "/api/pieces/{id}/scrap", scrap_one, "Scraps a piece, which is then made again first",
            {reason});
  add_route(hall, routes, "POST", "/api/work/{id}/scrap", scrap_last,
            "Scraps the row's last good pieces, which are then made again first", {count, reason});
  add_route(hall, routes, "POST", "/api/work/{id}/done", tick_pieces_off, "Ticks pieces off at a workbench",
            {count, {"heat", "string", "Of their steel; by default that of the bundle at the bench"}});
}

}  // namespace steelpost::station::shop
