#include <set>

#include "app/station/floor/hall.hpp"
#include "app/station/floor/moving.hpp"
#include "app/station/floor/places.hpp"
#include "app/station/floor/tidy.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station::shop {
namespace {

Json work_json(Sql& sql, Timetable& timetable, std::int64_t work_id) {
  Json json;
  sql.each(
      "SELECT machine, item_id, stage, piece_ms * (work.wanted - done) * (1 - is_timed), "
      "piece_ms * (work.wanted - done) * is_timed FROM work WHERE id = ?",
      {work_id}, [&](const Row& times) {
        json =
            sql.json_row(
                   "SELECT work.id AS work_id, item_id, work.order_id, orders.name AS order_name, ident AS id, mark, "
                   "work.element, kind, machine, material, length_mm, stage, work.wanted, done, busy, waiting, "
                   "work.hold, fault FROM work JOIN items ON items.id = item_id "
                   "JOIN orders ON orders.id = work.order_id WHERE work.id = ?",
                   {work_id})
                .value_or(Json::object());
        json.set("remaining_s", timetable.seconds(times.text(0), times.integer(3), times.integer(4)));
        if (const auto end_s = timetable.item_ends_in_s(times.integer(1), times.integer(2)))
          json.set("ends_in_s", *end_s);
      });
  return json;
}

Answer show_queue(Hall& hall, const Call& call) {
  const std::string name = hall.known_name(call);
  const std::int64_t limit = call.integer("limit", 1, 500, 50);
  const std::int64_t after = call.integer("after", 0, INT64_MAX, 0);
  Json queue = Json::object().set("machine", name);
  hall.site.database.read([&](Sql& sql) {
    Timetable timetable(sql, hall.tempos());
    timetable.add_totals(name, queue);
    Json work = Json::list();
    Json elements = Json::list();
    std::set<std::pair<std::int64_t, std::string>> seen;
    std::int64_t count = 0;
    std::int64_t last = 0;
    sql.each(
        "SELECT id, order_id, element FROM work INDEXED BY work_open WHERE machine = ? AND done < wanted AND "
        "sequence > ? ORDER BY sequence LIMIT ?",
        {name, after == 0 ? INT64_MIN : find_work(sql, after).first.sequence, limit + 1}, [&](const Row& row) {
          if (++count > limit) return;
          work.add(work_json(sql, timetable, last = row.integer(0)));
          if (!seen.emplace(row.integer(1), row.text(2)).second) return;
          Json element = Json::object().set("order_id", row.integer(1)).set("element", row.text(2));
          if (const auto end_s = timetable.complete_in_s(row.integer(1), row.text(2)))
            element.set("complete_in_s", *end_s);
          elements.add(element);
        });
    queue.set("next_after", count > limit ? Json(last) : Json());
    queue.set("work", work).set("elements", elements);
  });
  return queue;
}

Answer show_work(Hall& hall, const Call& call) {
  Json json;
  hall.site.database.read([&](Sql& sql) {
    Timetable timetable(sql, hall.tempos());
    json = work_json(sql, timetable, find_work(sql, call.id()).first.work_id);
  });
  return json;
}

Answer show_job(Hall& hall, const Call& call) {
  const std::unique_ptr<Job> job =
      Planner(hall.site, hall.orders).plan_ahead(call.id(), call.integer("pieces", 1, kMostPiecesInJob, 1));
  return {std::string(job->bytes.begin(), job->bytes.end()), "application/octet-stream"};
}

// The sequence that the row is to follow.
std::int64_t place_named(Sql& sql, const Call& call, const std::string& machine) {
  if (std::ranges::count_if(std::array{"to", "before", "after"}, [&](auto key) { return call.has(key); }) != 1)
    throw Refusal(Why::bad_request, "BadField", R"(Give one of "to", "before" and "after".)");
  if (call.has("to")) {
    const std::string to = call.text("to");
    if (to != "front" && to != "end") throw Refusal(Why::bad_request, "BadField", R"("to" must be front or end.)");
    return to == "front" ? front_of_queue(sql, machine) - kSequenceStep : end_of_queue(sql, machine) - kSequenceStep;
  }
  const auto [other, its_machine] = find_work(sql, call.integer(call.has("after") ? "after" : "before", 1, INT64_MAX));
  if (its_machine != machine || other.pieces == 0)
    throw Refusal(Why::conflict, "WrongState", "The other work is not in the queue of " + machine + ".");
  if (call.has("after")) return other.sequence;
  return sql
      .integer("SELECT max(sequence) FROM work WHERE machine = ? AND done < wanted AND sequence < ?",
               {machine, other.sequence})
      .value_or(other.sequence - 2 * kSequenceStep);
}

Answer place_work(Hall& hall, const Call& call) {
  std::string machine;
  hall.site.database.write([&](Sql& sql) {
    Share share;
    std::tie(share, machine) = find_work(sql, call.id());
    if (share.pieces == 0) throw Refusal(Why::conflict, "WrongState", "That work is finished, and in no queue.");
    place_behind(sql, share.work_id, machine, place_named(sql, call, machine));
    audit(sql, call.user, "reorder", machine + ": work " + std::to_string(share.work_id));
  });
  hall.site.note(Topic::queue);
  hall.replan(machine, Ending::after_stock);
  return show_work(hall, call);
}

Answer move(Hall& hall, const Call& call) {
  Move move{.from = hall.known_name(call), .work_id = call.integer("work_id", 1, INT64_MAX, 0), .user = call.user};
  if (call.has("to")) {
    move.to = {typed_text(call, "to")};
    move.keeps_wishes = false;
    if (move.to.front() == move.from || !hall.find(move.to.front()))
      throw Refusal(Why::bad_request, "BadField", "\"to\" must be another machine of the plant.");
  } else {
    move.to = stand_ins_for(*hall.site.plant(), move.from);
    std::erase_if(move.to, [&](const std::string& name) {
      const std::shared_ptr<Machine> other = hall.find(name);
      return !other || other->now().obstacle || other->now().mode == Mode::aborted;
    });
  }
  hall.site.database.read([&](Sql& sql) {
    if (move.work_id != 0 && find_work(sql, move.work_id).second != move.from)
      throw Refusal(Why::conflict, "WrongState", "That work is not in the queue of " + move.from + ".");
  });
  const Moved moved = move_work(hall.site, hall.orders, move);
  if (moved.moved > 0) hall.replan(move.from, Ending::after_stock);
  return Json::object().set("moved", moved.moved).set("left", moved.left).set("reasons", moved.reasons);
}

Answer tidy(Hall& hall, const Call& call) {
  const std::string name = hall.machine(call)->identity.name;
  const Tidied tidied = tidy_queue(hall.site, name, call.user);
  if (tidied.changes_after < tidied.changes_before) hall.replan(name, Ending::after_stock);
  return Json::object().set("changes_before", tidied.changes_before).set("changes_after", tidied.changes_after);
}

}  // namespace

void add_queue_routes(Hall& hall, Routes& routes) {
  add_route(
      hall, routes, "GET", "/api/machines/{name}/queue", show_queue,
      "A page of the queue, with remaining times, and when its elements will be complete",
      {{"limit", "integer", "At most 500; 50 by default"}, {"after", "integer", "The next_after of the page before"}});
  add_route(hall, routes, "POST", "/api/machines/{name}/move", move, "Moves open work to machines that can make it",
            {{"to", "string", "The machine; without it, the least busy that is in order"},
             {"work_id", "integer", "Only this row"}});
  add_route(hall, routes, "POST", "/api/machines/{name}/tidy", tidy,
            "Orders the first 2,000 released rows for the fewest changes of material, date by date", {});
  add_route(hall, routes, "GET", "/api/work/{id}", show_work, "One row of a queue", {});
  add_route(hall, routes, "GET", "/api/work/{id}/job", show_job,
            "The job file that the row would get now, with its corrections",
            {{"pieces", "integer", "At most 1,000; 1 by default"}});
  add_route(hall, routes, "POST", "/api/work/{id}/place", place_work, "Gives the row another place in its queue",
            {{"to", "string", "front or end"},
             {"before", "integer", "The work that it is to precede"},
             {"after", "integer", "The work that it is to follow"}});
}

}  // namespace steelpost::station::shop
