#include "app/station/floor/hall.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station::shop {
namespace {

template <typename Texts>
Json list_of(const Texts& texts) {
  Json list = Json::list();
  for (const auto& text : texts) list.add(text);
  return list;
}

Json blank_json(const Blank& blank) {
  Json json = Json::object().set("count", blank.count).set("length_mm", blank.size_mm.x);
  if (blank.size_mm.y > 0) json.set("width_mm", blank.size_mm.y);
  if (blank.stock_id == 0) return json;
  return json.set("id", blank.stock_id).set("name", blank.steel.coil).set("heat", blank.steel.heat);
}

std::optional<Json> current_json(Sql& sql, const Run& run) {
  if (!run.job || run.is_closed) return std::nullopt;
  const Job& job = *run.job;
  // Between two pieces, the controller still names the last operation of the one before.
  const bool is_forming = run.started > run.progress.done && run.operation < job.operations.size();
  const Job::Piece& next = job.pieces[std::min(run.progress.done, job.size() - 1)];
  const std::uint32_t share = is_forming ? job.operations[run.operation].share : next.share;
  std::optional<Json> current = sql.json_row(
      "SELECT work.id AS work_id, item_id, work.order_id, ident AS id, mark, work.element, material, stage, "
      "work.wanted, done FROM work JOIN items ON items.id = item_id WHERE work.id = ?",
      {job.shares[share].work_id});
  if (current) current->set("operation_count", job.operation_counts[share]);
  if (current && !job.blanks.empty()) current->set("stock", blank_json(job.blanks[next.batch]));
  if (!current || !is_forming) return current;
  const Job::Operation& operation = job.operations[run.operation];
  return current->set("operation", operation.index)
      .set("operation_share", operation.seconds > 0 ? std::min(1.0, run.operation_s / operation.seconds) : 1.0)
      .set("operation_s", operation.seconds);
}

Json coils_json(Sql& sql, const std::string& machine, const postproc::Plant& plant) {
  Json list = Json::list();
  const Coils coils(sql, machine, *plant.rules);
  for (const Steel& steel : coils.all()) {
    const Correction correction = correction_of(sql, machine, steel);
    list.add(Json::object()
                 .set("material", steel.material)
                 .set("coil", steel.coil)
                 .set("heat", steel.heat)
                 .set("angle_deg", correction.angle_deg)
                 .set("length_percent", correction.length_percent));
  }
  return list;
}

Json describe(Sql& sql, const postproc::Plant& plant, Timetable& timetable, const Identity& identity,
              const Situation& now) {
  const std::string& name = identity.name;
  const Feed feed(identity.kind);
  Json machine = Json::object();
  machine.set("name", name)
      .set("kind", identity.kind)
      .set("state", state_of(now, identity))
      .set("simulated", identity.is_simulated() || now.is_dry_run)
      .set("override_percent", now.override_percent)
      .set("commands", list_of(commands_in(now, identity)))
      .set("uses_coils", feed.uses_coils)
      .set("takes_corrections", feed.takes_corrections);
  if (!now.user.empty()) machine.set("operator", now.user);
  Alarm alarm = alarm_of(now);
  const auto fault = sql.text(
      "SELECT fault FROM work INDEXED BY work_faulty WHERE machine = ? AND fault IS NOT NULL AND done < wanted LIMIT 1",
      {name});
  if (!alarm && fault) alarm = {"CannotMake", *fault};
  if (alarm) {
    machine.set(
        "alarm",
        Json::object().set("code", alarm.code).set("message", alarm.message).set("remedy", remedy_for(alarm.code)));
  }
  if (const auto current = now.run ? current_json(sql, *now.run) : std::nullopt) machine.set("current", *current);
  Json queue = Json::object();
  timetable.add_totals(name, queue);
  return machine.set("needs", list_of(now.needs))
      .set("coils", coils_json(sql, name, plant))
      .set("doubts", sql.json_rows("SELECT grants.id AS doubt_id, item_id, work.order_id, ident AS id, mark, "
                                   "work.element, material "
                                   "FROM grants JOIN work ON work.id = work_id JOIN items ON items.id = item_id "
                                   "WHERE grants.machine = ? AND in_doubt = 1 ORDER BY done_place",
                                   {name}))
      .set("queue", queue);
}

// A machine that has left the plant is shown for as long as it has work, or pieces in doubt.
std::vector<std::pair<Identity, Situation>> gone_machines(Sql& sql, const Hall& hall) {
  std::vector<std::pair<Identity, Situation>> gone;
  sql.each(
      "SELECT name FROM machines WHERE EXISTS (SELECT 1 FROM queue_sums WHERE machine = name) OR "
      "EXISTS (SELECT 1 FROM grants WHERE machine = name)",
      {}, [&](const Row& row) {
        if (hall.find(row.text(0))) return;
        gone.emplace_back(Identity{.name = row.text(0), .kind = kGoneKind},
                          Situation{.is_online = false, .obstacle = {"CannotMake", "It has left the plant."}});
      });
  return gone;
}

Json all_machines(Hall& hall) {
  std::vector<std::pair<Identity, Situation>> machines;
  for (const std::shared_ptr<Machine>& machine : hall.machines())
    machines.emplace_back(machine->identity, machine->now());
  const std::shared_ptr<const postproc::Plant> plant = hall.site.plant();
  Json list = Json::list();
  hall.site.database.read([&](Sql& sql) {
    std::ranges::move(gone_machines(sql, hall), std::back_inserter(machines));
    Timetable timetable(sql, hall.tempos());
    for (const auto& [identity, now] : machines) list.add(describe(sql, *plant, timetable, identity, now));
  });
  return list;
}

Answer set_override(Hall& hall, const Call& call) {
  const std::shared_ptr<Machine> machine = hall.machine(call);
  const auto percent = static_cast<int>(call.integer("percent", 0, 100));
  machine->change(Ending::none, [&](Situation& board) { board.override_percent = percent; });
  hall.site.database.write([&](Sql& sql) {
    audit(sql, call.user, "override", machine->identity.name + ": " + std::to_string(percent) + " %");
  });
  hall.site.note(Topic::queue);
  return machine_json(hall, *machine);
}

}  // namespace

Json machine_json(Hall& hall, Machine& machine) {
  const Situation now = machine.now();
  const std::shared_ptr<const postproc::Plant> plant = hall.site.plant();
  Json json;
  hall.site.database.read([&](Sql& sql) {
    Timetable timetable(sql, hall.tempos());
    json = describe(sql, *plant, timetable, machine.identity, now);
  });
  return json;
}

void add_machine_routes(Hall& hall, Routes& routes) {
  routes.push_back({"GET",
                    "/api/machines",
                    Access::viewer,
                    "Each machine's state, alarm, piece, coils and queue",
                    {},
                    [&hall](const Call&) { return all_machines(hall); }});
  routes.push_back({"GET", "/api/machines/{name}", Access::viewer, "One machine", {}, [&hall](const Call& call) {
                      return machine_json(hall, *hall.machine(call));
                    }});
  const Parameter first_piece{"first_piece", "boolean", "Hold once the next piece is done"};
  const auto add_command = [&](const char* command, const char* summary, std::vector<Parameter> parameters) {
    routes.push_back({"POST", std::string("/api/machines/{name}/") + command, Access::operator_only, summary,
                      std::move(parameters), [&hall, command](const Call& call) {
                        const std::shared_ptr<Machine> machine = hall.machine(call);
                        machine->obey(command, call.user, call.flag("first_piece"));
                        return machine_json(hall, *machine);
                      }});
  };
  add_command("start", "Works through the released queue; 409 where the state, a doubt or a wrong coil forbids it",
              {first_piece});
  add_command("hold", "Slows to rest on the path; 409 unless it is at work", {});
  add_command("resume", "Goes on after a hold; 409 unless it is held", {first_piece});
  add_command("abort", "Stops at once, and ends the job; 409 where it is aborted already", {});
  add_command("reset", "Clears an abort or an alarm; 409 while it is at work or held", {});
  routes.push_back({"POST",
                    "/api/machines/{name}/override",
                    Access::operator_only,
                    "Slows every axis alike",
                    {{"percent", "integer", "From 0 to 100"}},
                    [&hall](const Call& call) { return set_override(hall, call); }});
}

}  // namespace steelpost::station::shop
