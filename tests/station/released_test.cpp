#include <absl/strings/escaping.h>
#include <absl/strings/str_split.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "app/station/store/database.hpp"
#include "tests/support/mes.hpp"

// What tests/released/keep-station has kept of each release.
namespace steelpost::test {
namespace {

using Document = nlohmann::json;
using station::Row;
using station::Sql;
using Texts = std::vector<std::string>;

// A data folder as that release has left it. "released.db" stays as it was.
struct Released : Scratch {
  explicit Released(const std::string& folder) {
    REQUIRE(run("cp '" + folder + "'/station/* . && touch released.db").status == 0);
    Sql(path("released.db"), true).script(read_whole(folder + "/station.sql"));
    write("data/station.db", read("released.db"));
  }

  [[nodiscard]] std::vector<Texts> rows(const std::string& query, int columns = 1) const {
    std::vector<Texts> all;
    Sql(path("released.db"), false).each(query, {}, [&](const Row& row) {
      Texts& cells = all.emplace_back();
      for (int column = 0; column < columns; ++column) cells.push_back(row.text(column));
    });
    REQUIRE_MESSAGE(!all.empty(), query);
    return all;
  }
};

void for_each_release(const std::function<void(const Released&)>& test) {
  int releases = 0;
  for (const auto& entry : std::filesystem::directory_iterator(project_path("tests/released"))) {
    if (!entry.is_directory()) continue;
    CAPTURE(entry.path().string());
    test(Released(entry.path()));
    ++releases;
  }
  CHECK(releases > 0);
}

const std::string kFlags = "--plant plant.toml --stock stock.csv ";

Headers password_of(const std::string& user) {
  return {{"Authorization", "Basic " + absl::Base64Escape(user + ":password of " + user)}};
}

void log_in(Station& station, const std::string& user) {
  const Reply reply = station.call("POST", "/Authentication/login", "", password_of(user));
  REQUIRE(reply["/role"].text() == user);
  station.token = reply["/token"].text();
}

// Such as "/items", "/items/made" and "/items/made: number".
std::set<std::string> fields_in(const Document& answer) {
  std::set<std::string> fields;
  const Document flat = answer.flatten();
  for (const auto& [pointer, value] : flat.items()) {
    std::string field;
    for (const std::string& step : Texts(absl::StrSplit(pointer, '/'))) {
      if (step.find_first_not_of("0123456789") != std::string::npos) fields.insert(field += "/" + step);
    }
    if (!value.is_null()) fields.insert(field + ": " + value.type_name());
  }
  return fields;
}

// A line of calls.tsv.
struct KeptCall {
  std::string what_stays, method, path, body, status, type, answer;

  [[nodiscard]] bool awaits_text() const { return what_stays != "values" && what_stays != "fields"; }

  // Empty where the reply has all that the release's had.
  [[nodiscard]] std::string lost_in(const Reply& reply) const {
    if (std::to_string(reply.status) != status || reply.header("Content-Type") != type) return "the status or type";
    if (awaits_text() && !has(reply.body, what_stays)) return what_stays;
    if (type == "application/json") return lost_in(Document::parse(reply.body));
    // A table's columns keep their places, and metrics their names.
    if (type.starts_with("text/csv")) return reply.body.starts_with(answer) ? "" : answer;
    std::string lost;
    for (const std::string& name : Texts(absl::StrSplit(answer, ',', absl::SkipEmpty())))
      lost += has(reply.body, "# TYPE " + name + " ") ? "" : name + "\n";
    return lost;
  }

  [[nodiscard]] std::string lost_in(const Document& today) const {
    Document released = Document::parse(answer);
    // A command is answered while the machine is still on its way. A GET has these fields.
    if (method != "GET" && released.contains("commands")) {
      for (const char* field : {"commands", "current", "needs"}) released.erase(field);
    }
    std::string lost;
    const std::set<std::string> fields = fields_in(today);
    for (const std::string& field : fields_in(released)) lost += fields.contains(field) ? "" : field + "\n";
    if (what_stays != "values") return lost;
    if (released.is_array() && released.size() != today.size()) lost += "the number of rows\n";
    const Document values = today.flatten();
    const Document released_values = released.flatten();
    for (const auto& [pointer, value] : released_values.items())
      lost += values.value(pointer, Document()) == value ? "" : pointer + " = " + value.dump() + "\n";
    return lost;
  }
};

// Each route with its roles, and each of its fields with its type.
std::set<std::string> routes_in(const std::string& description) {
  std::set<std::string> lines;
  const Document paths = Document::parse(description).at("paths");
  const Document::json_pointer members("/requestBody/content/application~1json/schema/properties");
  for (const auto& [path, methods] : paths.items()) {
    for (const auto& [method, route] : methods.items()) {
      const auto add = [&, name = Document{method, path}.dump()](const Document& fact) {
        lines.insert(name + fact.dump());
      };
      add(route.at("description"));
      for (const Document& field : route.at("parameters")) add({field.at("name"), field.at("schema").at("type")});
      const Document fields = route.value(members, Document::object());
      for (const auto& [name, field] : fields.items()) add({name, field.at("type")});
    }
  }
  return lines;
}

TEST_CASE("a released database keeps every row as it is migrated") {
  for_each_release([](const Released& released) {
    CHECK(released.run("steelpost user list --data data").out ==
          "admin\tadmin\nmes\tmes\noperator\toperator\nviewer\tviewer\n");
    Sql today(released.path("data/station.db"), true);
    today.run("ATTACH ? AS released", {released.path("released.db")});
    CHECK(*today.text("PRAGMA integrity_check") == "ok");
    CHECK(!today.text("PRAGMA foreign_key_check"));
    // A migration that moves a column elsewhere has to say so here.
    for (const Texts& table : released.rows(
             "SELECT t.name, 'SELECT ' || group_concat(c.name) || ', count(*) FROM %.' || t.name || ' GROUP BY ' || "
             "group_concat(c.name) FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' GROUP BY 1",
             2)) {
      const std::string lost = replaced(table[1], "%", "released") + " EXCEPT " + replaced(table[1], "%", "main");
      CHECK_MESSAGE(today.json_rows(lost).text() == "[]", table[0]);
    }
  });
}

TEST_CASE("the migrations of a release have not been edited since") {
  for_each_release([](const Released& released) {
    const station::Database fresh(released.path("fresh.db"));
    const station::Database migrated(released.path("data/station.db"));
    const auto schema_of = [&](const char* file) {
      return Sql(released.path(file), false).json_rows("SELECT name, sql FROM sqlite_schema ORDER BY name").text();
    };
    CHECK(schema_of("fresh.db") == schema_of("data/station.db"));
  });
}

TEST_CASE("a station on a released database knows its orders again, and makes and returns just the rest") {
  for_each_release([](const Released& released) {
    Station station(released, kFlags + "--auto --speed max");
    for (const char* user : {"viewer", "mes", "admin", "operator"}) log_in(station, user);
    for (const Texts& order : released.rows(
             "SELECT o.id, name, bytes FROM orders o JOIN order_files f ON f.order_id = o.id AND role = 'file' "
             "JOIN blobs b ON b.id = blob_id WHERE via = 'upload'",
             3)) {
      const Reply again = station.post("/api/orders?name=" + order[1], order[2]);
      CHECK(again["/outcome"].text() + " " + again["/id"].text() == "repeat " + order[0]);
    }
    for (const Texts& order : released.rows("SELECT id, iif(is_restored, '/confirm', '/revision?decision=decline') "
                                            "FROM orders WHERE is_restored OR is_deciding",
                                            2))
      CHECK(station.post("/api/orders/" + order[0] + order[1]).status == 200);
    const auto is_done = [&] {
      for (const JsonValue& work : station.get("/api/machines/workbench/queue")["/work"].entries())
        station.post("/api/work/" + work["/work_id"].text() + "/done");
      return station.get("/api/orders?open=true&items=false").body == "[]" &&
             station.get("/api/returns")["/behind"].text() == "false";
    };
    REQUIRE_MESSAGE(eventually(is_done, 300), station.get("/api/machines").body);

    std::map<std::string, int> owed;
    for (const Texts& item : released.rows(
             "SELECT id, iif(kind IN ('cage', 'assembly') AND NOT is_repeat, count, wanted + aside) - produced AS rest "
             "FROM items JOIN returns ON item_id = id WHERE rest > 0 AND order_id IN "
             "(SELECT id FROM orders WHERE NOT is_deciding)",
             2))
      owed[item[0]] = std::stoi(item[1]);
    Mes mes(released);
    const auto is_returned = [&] {
      mes.collect();
      std::map<std::string, int> produced;
      for (const Feedback& block : mes.with_code("produced"))
        produced[block["I_ItemID"]] += std::stoi(block["PieceCount"]);
      return produced == owed;
    };
    REQUIRE(eventually(is_returned));
    CHECK(mes.with_code("remade").size() == 1);
    CHECK(mes.files.front() > released.rows("SELECT last_file FROM return_files")[0][0]);
  });
}

TEST_CASE("each released route takes the fields and roles that it took, and gives the fields that it gave") {
  for_each_release([](const Released& released) {
    for (const std::string name : {"a.nc1", "b.tmp"}) released.write("data/inbox/coming/" + name, "");
    Station station(released, kFlags + "--speed 10");
    log_in(station, "admin");
    const std::set<std::string> routes = routes_in(station.get("/api/openapi.json").body);
    for (const std::string& route : routes_in(released.read("openapi.json")))
      CHECK_MESSAGE(routes.contains(route), route);

    const std::string events = released
                                   .run("curl -sN --noproxy '*' -H 'Token: " + station.token + "' 127.0.0.1:" +
                                        std::to_string(station.port()) + "/api/events | sed '/event: alive/q'")
                                   .out;
    for (const std::string event : {"orders", "queue", "machines", "pieces", "plant"})
      CHECK(has(events, "event: " + event + "\ndata: {\"version\":"));

    for (const std::string& line : Texts(absl::StrSplit(released.read("calls.tsv"), '\n', absl::SkipEmpty()))) {
      const Texts cells = absl::StrSplit(line, '\t');
      REQUIRE(cells.size() == 7);
      const KeptCall call{cells[0], cells[1], cells[2], cells[3], cells[4], cells[5], cells[6]};
      Reply reply;
      const auto has_all = [&] {
        reply = station.call(call.method, call.path, call.body, password_of("admin"));
        return call.lost_in(reply).empty();
      };
      const bool is_kept = call.awaits_text() ? eventually(has_all) : has_all();
      CHECK_MESSAGE(is_kept, call.method, " ", call.path, " has lost ", call.lost_in(reply), " in ", reply.body);
    }
  });
}

}  // namespace
}  // namespace steelpost::test
