#include <cmath>

#include "app/station/floor/hall.hpp"
#include "drivers/wire.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station::shop {
namespace {

using drivers::sentence;

// Assumed: beyond these the cause is a typing error, or a fault that no correction should hide.
constexpr double kMostAngleDeg = 10;
constexpr double kMostLengthPercent = 2;
constexpr std::size_t kMostCoils = 100;

// Steel changes only while the machine stands, and what has not started is planned again for it.
Answer change_steel(Hall& hall, const Call& call, const std::string& what,
                    const std::function<void(Sql&, Coils&, Feed)>& edit) {
  const std::shared_ptr<Machine> machine = hall.machine(call);
  const Identity& identity = machine->identity;
  const Feed feed(identity.kind);
  const std::string_view state = state_of(machine->now(), identity);
  if (state == "Execute" || state == "Holding")
    throw Refusal(Why::conflict, "WrongState", identity.name + " is at work. Hold it before its steel is changed.");
  const std::shared_ptr<const postproc::Plant> plant = hall.site.plant();
  hall.site.database.write([&](Sql& sql) {
    Coils coils(sql, identity.name, *plant->rules);
    edit(sql, coils, feed);
    audit(sql, call.user, "coil", identity.name + ": " + what);
  });
  machine->change(feed.uses_coils ? Ending::soon : Ending::after_stock, [](Situation& board) {
    if (board.alarm.code == "WrongCoil") board.alarm = {};
  });
  return machine_json(hall, *machine);
}

Answer load_coil(Hall& hall, const Call& call) {
  const Steel steel{typed_text(call, "material"), typed_text(call, "coil", ""), typed_text(call, "heat")};
  const std::string what = steel.material + ", coil " + steel.coil + ", heat " + steel.heat;
  return change_steel(hall, call, what, [&](Sql& sql, Coils& coils, Feed feed) {
    if (steel.material.empty() || (feed.uses_coils && diameter_mm_of(steel.material) == 0)) {
      throw Refusal(Why::bad_request, "BadField",
                    "\"material\" must name the steel, a wire by its diameter and grade: 8 mm B500B.");
    }
    coils.load(sql, steel, feed, call.flag("beside"));
    if (coils.all().size() > kMostCoils)
      throw Refusal(Why::conflict, "TooMany", "A machine has at most 100 coils or bundles. Unload some.");
  });
}

Answer unload_coil(Hall& hall, const Call& call) {
  const std::string material = typed_text(call, "material", "");
  return change_steel(hall, call, "unloaded " + (material.empty() ? "all" : material),
                      [&](Sql& sql, Coils& coils, Feed) { coils.unload(sql, material); });
}

std::shared_ptr<Machine> bender_of(Hall& hall, const Call& call) {
  std::shared_ptr<Machine> machine = hall.machine(call);
  if (Feed(machine->identity.kind).takes_corrections) return machine;
  throw Refusal(Why::conflict, "NoCorrections", machine->identity.name + " bends no bars, and takes no correction.");
}

void need_plausible(Correction correction, const char* what) {
  if (std::abs(correction.angle_deg) > kMostAngleDeg) {
    throw Refusal(Why::unusable, "Implausible",
                  sentence({what, " ", kernel::Angle{correction.angle_deg}, ", and more than ",
                            kernel::Angle{kMostAngleDeg}, " is not plausible. Measure again, and check the tools."}));
  }
  if (std::abs(correction.length_percent) > kMostLengthPercent) {
    throw Refusal(Why::unusable, "Implausible",
                  sentence({what, " ", correction.length_percent, " % of the length, and more than ",
                            kMostLengthPercent, " % is not plausible. Measure again, and check the feed rolls."}));
  }
}

// By how much the measured piece is too open and too short.
Correction measured_in(const Call& call, Feed feed, double cut_length_mm) {
  const bool has_angle = call.has("measured_angle_deg");
  if (!has_angle && !call.has("measured_length_mm"))
    throw Refusal(Why::bad_request, "BadField", R"(Give "measured_angle_deg", "measured_length_mm", or both.)");
  Correction off;
  if (has_angle) {
    off.angle_deg =
        std::abs(call.number("nominal_angle_deg", -360, 360)) - std::abs(call.number("measured_angle_deg", -360, 360));
  }
  if (!call.has("measured_length_mm")) return off;
  const double nominal_mm = call.number("nominal_length_mm", 1, 1e6, cut_length_mm);
  if (feed.cuts_stock && std::abs(nominal_mm - cut_length_mm) > 1) {
    throw Refusal(Why::unusable, "Implausible",
                  "On a shear line only the cut length is corrected. Measure that, and not a leg.");
  }
  off.length_percent = 100 * (1 - call.number("measured_length_mm", 1, 1e6) / nominal_mm);
  return off;
}

// 0 where the machine has made none.
std::int64_t measured_piece(Sql& sql, const Call& call, const std::string& machine, const Share& share) {
  if (!call.has("piece_id")) return sql.integer("SELECT max(id) FROM pieces WHERE machine = ?", {machine}).value_or(0);
  const std::int64_t id = call.integer("piece_id", 1, INT64_MAX);
  if (sql.integer("SELECT 1 FROM pieces WHERE id = ? AND item_id = ? AND machine = ?", {id, share.item_id, machine}))
    return id;
  throw Refusal(Why::not_found, "NotFound", sentence({machine, " has made no piece ", id, " of that work."}));
}

Answer correct(Hall& hall, const Call& call) {
  const std::shared_ptr<Machine> machine = bender_of(hall, call);
  const std::string& name = machine->identity.name;
  const std::shared_ptr<const postproc::Plant> plant = hall.site.plant();
  Steel steel;
  Correction sum;
  bool is_repeat = false;
  hall.site.database.write([&](Sql& sql) {
    const Share share = find_work(sql, call.integer("work_id", 1, INT64_MAX)).first;
    if (diameter_mm_of(share.material) == 0) throw Refusal(Why::conflict, "NoCorrections", "That work is no bar.");
    const Coils coils(sql, name, *plant->rules);
    const Feed feed(machine->identity.kind);
    if (const std::string objection = coils.objection_to({share.material}); feed.uses_coils && !objection.empty())
      throw Refusal(Why::conflict, "WrongCoil", objection + " A correction is kept for the coil that is loaded.");
    const Correction off =
        measured_in(call, feed, sql.number("SELECT length_mm FROM items WHERE id = ?", {share.item_id}).value_or(0));
    need_plausible(off, "The piece is off by");
    steel = coils.steel_for({share.material}).front();
    const Correction before = correction_of(sql, name, steel);
    const std::string check =
        Json::list().add(measured_piece(sql, call, name, share)).add(off.angle_deg).add(off.length_percent).text();
    const double diameter_mm = diameter_mm_of(steel.material);
    is_repeat =
        check == sql.text("SELECT last_check FROM corrections WHERE machine = ? AND diameter_mm = ? AND coil = ?",
                          {name, diameter_mm, steel.coil});
    sum = before;
    if (is_repeat) return;
    sum = {before.angle_deg + off.angle_deg, compound_percent(before.length_percent, off.length_percent)};
    need_plausible(sum, "With the corrections before it, this one comes to");
    sql.run("INSERT OR REPLACE INTO corrections VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            {name, diameter_mm, steel.coil, sum.angle_deg, sum.length_percent, now_ms(), call.user, check});
    audit(sql, call.user, "correction",
          sentence({name, ": ", steel.material, ", coil ", steel.coil, ": ", kernel::Angle{sum.angle_deg}, ", ",
                    sum.length_percent, " %"}));
  });
  if (!is_repeat) machine->change(Ending::soon);
  return Json::object()
      .set("outcome", is_repeat ? "repeat" : "taken")
      .set("diameter_mm", diameter_mm_of(steel.material))
      .set("coil", steel.coil)
      .set("angle_deg", sum.angle_deg)
      .set("length_percent", sum.length_percent);
}

Answer list_corrections(Hall& hall, const Call& call) {
  const std::string name = hall.machine(call)->identity.name;
  Json rows;
  hall.site.database.read([&](Sql& sql) {
    rows = sql.json_rows(
        "SELECT diameter_mm, coil, angle_deg, length_percent, set_ms, set_by FROM corrections WHERE machine = ? "
        "ORDER BY set_ms DESC LIMIT 1000",
        {name});
  });
  return rows;
}

Answer forget_correction(Hall& hall, const Call& call) {
  const std::shared_ptr<Machine> machine = bender_of(hall, call);
  const std::string& name = machine->identity.name;
  const double diameter_mm = call.number("diameter_mm", 1, 100);
  const std::string coil = typed_text(call, "coil", "");
  hall.site.database.write([&](Sql& sql) {
    if (sql.run("DELETE FROM corrections WHERE machine = ? AND diameter_mm = ? AND coil = ?",
                {name, diameter_mm, coil}) == 0) {
      throw Refusal(Why::not_found, "NotFound", name + " has no correction for that diameter and coil.");
    }
    audit(sql, call.user, "forget-correction", sentence({name, ": ", diameter_mm, " mm, coil ", coil}));
  });
  machine->change(Ending::soon);
  return list_corrections(hall, call);
}

Answer rehearse(Hall& hall, const Call& call) {
  const std::shared_ptr<Machine> machine = bender_of(hall, call);
  const std::string& name = machine->identity.name;
  if (!machine->identity.is_simulated()) throw Refusal(Why::conflict, "NotSimulated", name + " is a real machine.");
  std::optional<Correction> steel;
  if (call.has("springback_deg") || call.has("slip_percent")) {
    steel = {call.number("springback_deg", -kMostAngleDeg, kMostAngleDeg, 0),
             call.number("slip_percent", -kMostLengthPercent, kMostLengthPercent, 0)};
  }
  machine->change(Ending::soon, [&](Situation& board) { board.rehearsal = steel; });
  hall.site.database.write([&](Sql& sql) { audit(sql, call.user, "simulation", name); });
  return machine_json(hall, *machine);
}

}  // namespace

void add_coil_routes(Hall& hall, Routes& routes) {
  const Parameter material{"material", "string", "Such as 8 mm B500B, or HEB200 S355 for a bundle"};
  const Parameter coil{"coil", "string", "The number on the coil's tag"};
  add_route(hall, routes, "POST", "/api/machines/{name}/coil", load_coil,
            "Says which coil or bundle is loaded; 409 while the machine is at work",
            {material,
             coil,
             {"heat", "string", "Its heat number"},
             {"beside", "boolean", "The other coils of that material stay"}});
  add_route(hall, routes, "POST", "/api/machines/{name}/unload", unload_coil,
            "Takes off the coils of one material, or all", {material});
  add_route(
      hall, routes, "POST", "/api/machines/{name}/corrections", correct,
      "The first-piece check: adds to the correction for that diameter and coil; 422 where it is not plausible",
      {{"work_id", "integer", "The work whose piece was measured"},
       {"piece_id", "integer", "That piece; the machine's last by default. Sent twice, its measurement counts once"},
       {"nominal_angle_deg", "number", "The angle that the bar should be bent through"},
       {"measured_angle_deg", "number", "The angle that it is bent through"},
       {"nominal_length_mm", "number", "What was measured should be so long; the cut length by default"},
       {"measured_length_mm", "number", "And is so long"}});
  add_route(hall, routes, "GET", "/api/machines/{name}/corrections", list_corrections,
            "The machine's newest 1,000 corrections", {});
  add_route(hall, routes, "DELETE", "/api/machines/{name}/corrections", forget_correction, "Forgets one correction",
            {{"diameter_mm", "number", "Of the wire or bar"}, coil});
  add_route(hall, routes, "POST", "/api/machines/{name}/simulation", rehearse,
            "Makes a simulated bender's steel behave otherwise than the plant file says, to rehearse a check",
            {{"springback_deg", "number", "So much more on each bend"},
             {"slip_percent", "number", "Lengths come out so much short"}});
}

}  // namespace steelpost::station::shop
