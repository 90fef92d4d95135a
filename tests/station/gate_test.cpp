#include "app/station/base/refusal.hpp"
#include "app/station/gate/address.hpp"
#include "app/station/gate/brakes.hpp"
#include "app/station/store/database.hpp"
#include "tests/support/station.hpp"

namespace steelpost::test {
namespace {

void add_user(const Scratch& scratch, const std::string& name, const std::string& role, const std::string& more = "") {
  const Finished added = scratch.run("printf 'password of " + name + "\\r\\n' | steelpost user add " + name +
                                     " --role " + role + " --data data " + more);
  REQUIRE_MESSAGE(added.status == 0, added.err);
}

Reply log_in(const Station& station, const std::string& name, const std::string& password = "") {
  return station.post("/api/login", R"({"name":")" + name + R"(","password":")" +
                                        (password.empty() ? "password of " + name : password) + "\"}");
}

std::string curl(const Scratch& scratch, const Station& station, const std::string& flags, const std::string& path) {
  return scratch
      .run("curl -s --noproxy '*' -w ' %{http_code}' " + flags + " 127.0.0.1:" + std::to_string(station.port()) + path)
      .out;
}

TEST_CASE("a rate limit admits twice the rate at once, and then the rate") {
  station::RateLimit limit(10);
  const auto admitted = [&](const char* address, std::int64_t at_ms) {
    int count = 0;
    for (int call = 0; call < 100; ++call) count += limit.admits(address, at_ms) ? 1 : 0;
    return count;
  };
  CHECK(admitted("a", 1000) == 20);
  CHECK(admitted("b", 1000) == 20);
  CHECK(admitted("a", 1500) == 5);
  CHECK(admitted("a", 99'000) == 20);
}

TEST_CASE("each wrong guess past the free ones doubles the wait") {
  station::GuessBrake brake(2);
  for (const std::int64_t wait_ms :
       {0, 5'000, 10'000, 20'000, 40'000, 80'000, 160'000, 320'000, 640'000, 900'000, 900'000}) {
    brake.count_wrong("a", 100);
    CHECK(brake.wait_ms("a", 100) == wait_ms);
  }
  CHECK(brake.wait_ms("a", 900'100) == 0);
  CHECK(brake.wait_ms("b", 100) == 0);
  brake.count_wrong("a", 3'600'101);
  CHECK(brake.wait_ms("a", 3'600'101) == 0);
}

TEST_CASE("addresses and host names") {
  CHECK(station::read_address("80").text() == "127.0.0.1:80");
  CHECK(station::read_address("[::1]:80").host == "::1");
  CHECK(station::read_address("127.0.0.2:80").is_loopback());
  CHECK(!station::read_address("0.0.0.0:80").is_loopback());
  for (const char* bad : {"", ":80", "127.0.0.1", "127.0.0.1:65536", "127.0.0.1:8o"})
    CHECK_THROWS_AS(station::read_address(bad), station::Refusal);
  for (const char* own : {"LOCALHOST:80", "192.0.2.1", "[::1]:80", "Bender.Example:80"})
    CHECK(station::is_own_host(own, {"bender.example"}));
  for (const char* other : {"localhost.example", "127.0.0.1.example:80", "example"})
    CHECK(!station::is_own_host(other, {"bender.example"}));
}

TEST_CASE("a transaction that throws leaves nothing, and a full database says so") {
  const Scratch scratch;
  station::Database database(scratch.path("station.db"));
  const auto add = [](station::Sql& sql, const std::string& value) {
    sql.run("INSERT INTO facts VALUES (?, ?)", {value.substr(0, 9), value});
  };
  CHECK_THROWS(database.write([&](station::Sql& sql) {
    add(sql, "twice");
    add(sql, "twice");
  }));
  database.write([&](station::Sql& sql) {
    add(sql, "'\"\n");
    sql.script("PRAGMA max_page_count = 1");
    CHECK(*sql.integer("PRAGMA synchronous") == 2);
  });
  try {
    database.write([&](station::Sql& sql) { add(sql, std::string(1 << 20, 'x')); });
    FAIL("it has fitted");
  } catch (const station::Refusal& refusal) {
    CHECK(refusal.why == station::Why::disk_full);
  }
  database.read([](station::Sql& sql) {
    CHECK(
        sql.json_rows(
               R"(SELECT value, 1 AS "yes?", NULL AS none FROM facts WHERE length(name) IN (3, 5, 9) AND name = substr(value, 1, 9))")
            .text() == R"([{"value":"'\"\n","yes":true}])");
  });
}

TEST_CASE("a database of a newer version or another program is refused, and stays as it is") {
  const Scratch scratch;
  add_user(scratch, "a", "admin");
  const auto check_refused = [&](const std::string& words) {
    const std::string before = scratch.read("data/station.db");
    for (const char* command : {"serve --data data --listen 0", "user list --data data", "backup copy.db --data data",
                                "restore data/station.db --data other"}) {
      const Finished finished = scratch.run(std::string("steelpost ") + command);
      CHECK(finished.status == 2);
      CHECK_MESSAGE(has(finished.err, "data/station.db is " + words), finished.err);
      CHECK(scratch.read("data/station.db") == before);
    }
  };
  {
    // As after a crash: the version is only in the log.
    station::Sql newer(scratch.path("data/station.db"), true);
    newer.script("PRAGMA user_version = 999");
    REQUIRE(scratch.run("cp -r data crashed").status == 0);
  }
  check_refused("from a newer steelpost");
  REQUIRE(scratch.run("rm -r data && mv crashed data").status == 0);
  check_refused("from a newer steelpost");
  station::Sql(scratch.path("data/station.db"), true).script("PRAGMA application_id = 7");
  check_refused("another program");
}

TEST_CASE("another site's page, a large body and a second station are turned away") {
  const Scratch scratch;
  const Station station(scratch, "--max-upload-mb 1 --host bender.example");
  const std::string own = "127.0.0.1:" + std::to_string(station.port());
  const auto status_with = [&](const Headers& headers) {
    return station.call("POST", "/api/plant/reload", "", headers).status;
  };
  CHECK(status_with({}) == 200);
  CHECK(status_with({{"Origin", "http://" + own}}) == 200);
  CHECK(status_with({{"Host", "bender.example"}}) == 200);
  CHECK(status_with({{"Origin", "http://other.example"}}) == 403);
  CHECK(status_with({{"Origin", "http://127.0.0.1:1"}}) == 403);
  CHECK(status_with({{"Origin", "null"}}) == 403);
  CHECK(status_with({{"Sec-Fetch-Site", "cross-site"}}) == 403);
  CHECK(status_with({{"Host", "other.example"}, {"Origin", "http://other.example"}}) == 403);

  CHECK(station.get("/api/plant/reload").status == 405);
  CHECK(has(station.call("DELETE", "/api/stock").body, "takes GET or POST"));
  // A head may have 64 kB.
  const auto notes = [](std::size_t count) { return Headers(count, {"X-Note", std::string(1000, 'n')}); };
  CHECK(status_with(notes(60)) == 200);
  CHECK(status_with(notes(70)) != 200);
  CHECK(station.get("/api/nothing").status == 404);
  CHECK(has(station.get("/api/audit?limt=1").body, "before, limit"));
  CHECK(station.get("/api/audit?limit=0").status == 400);
  CHECK(station.post("/api/login", std::string(10'000, '[')).status == 400);
  CHECK(station.post("/" + std::string(8000, 'a'), "x").status != 200);
  CHECK(station.call("GET", "/healthz", "", {{"Range", "bytes=9-999999"}}).body == "ok\n");
  CHECK(curl(scratch, station, "-m 4 -X POST", "/api/plant/reload") == R"({"changed":false} 200)");

  CHECK(station.post("/api/orders?name=large", std::string((1 << 20) + 1, ' ')).status == 413);
  scratch.write("large", std::string(3 << 20, ' '));
  CHECK(curl(scratch, station, "--data-binary @large", "/api/orders?name=large").ends_with(" 413"));
  REQUIRE(scratch.run("gzip large").status == 0);
  CHECK(curl(scratch, station, "-H 'Content-Encoding: gzip' --data-binary @large.gz", "/api/orders?name=large")
            .ends_with(" 413"));

  const Finished second = scratch.run("steelpost serve --data data --listen 0");
  CHECK(second.status == 2);
  CHECK(has(second.err, "another station"));
  CHECK(has(scratch.run("steelpost serve --data other --listen " + own).err, "in use"));
  CHECK(has(scratch.run("steelpost serve --data other --listen 0.0.0.0:0").err, "steelpost user add"));

  const Reply description = station.get("/api/openapi.json");
  CHECK(description["/paths/~1api~1orders~1{id}~1release/post/parameters/0/in"].text() == "path");
  CHECK(has(curl(scratch, station, "-N -m 1", "/api/events"), "event: queue\ndata: {\"version\":"));
}

TEST_CASE("the fields of a DELETE count in its body as they do in its query") {
  const Scratch scratch;
  const Station station(scratch);
  REQUIRE(station.post("/api/stock?material=IPE200&length_mm=6000&count=5").status == 201);
  CHECK(station.call("DELETE", "/api/stock/1", R"({"count": 1})")["/count"].integer() == 4);
  CHECK(station.call("DELETE", "/api/stock/1?count=1", "{}")["/count"].integer() == 3);
  CHECK(station.call("DELETE", "/api/stock/1", R"({"cuont": 1})").status == 400);
  CHECK(curl(scratch, station, "-X DELETE -H 'Transfer-Encoding: chunked' -d '{}'", "/api/stock/1").ends_with(" 400"));
  CHECK(station.get("/api/stock")["/0/count"].integer() == 3);
}

TEST_CASE("roles, tokens, the brake on guessing, and the log") {
  const Scratch scratch;
  Station station(scratch);
  CHECK(station.get("/api/session")["/needs_login"].text() == "false");
  for (const char* role : {"viewer", "operator", "mes", "admin"}) add_user(scratch, role, role);
  CHECK(!has(scratch.read("data/station.db") + scratch.read("data/station.db-wal"), "password of"));
  CHECK(scratch.run("echo x | steelpost user add ADMIN --role viewer --data data").status == 2);
  CHECK(scratch.run("echo | steelpost user add other --role viewer --data data").status == 2);
  CHECK(station.get("/healthz").status == 200);
  for (const char* path : {"/api/orders", "/api/events", "/metrics"}) CHECK(station.get(path).status == 401);

  struct Row {
    const char* role;
    int cancel, hold, audit;
  };
  for (const Row& row :
       {Row{"viewer", 403, 403, 403}, {"mes", 404, 403, 403}, {"operator", 404, 409, 403}, {"admin", 404, 409, 200}}) {
    CAPTURE(row.role);
    station.token = log_in(station, row.role)["/token"].text();
    CHECK(station.get("/api/machines").status == 200);
    CHECK(station.post("/api/orders/7/cancel").status == row.cancel);
    CHECK(station.post("/api/machines/stirrup-bender/hold").status == row.hold);
    CHECK(station.get("/api/audit").status == row.audit);
  }
  CHECK(station.get("/api/audit?limit=1")["/0/user"].text() == "admin");
  CHECK(station.get("/api/audit?limit=1")["/0/action"].text() == "login");
  station.post("/api/logout");
  CHECK(station.get("/api/orders").status == 401);

  // "mes:password of mes"
  const Reply pxml_login =
      station.call("POST", "/Authentication/login", "", {{"Authorization", "Basic bWVzOnBhc3N3b3JkIG9mIG1lcw=="}});
  const std::string cookie = pxml_login.header("Set-Cookie");
  CHECK(has(cookie, "HttpOnly; SameSite=Strict"));
  station.token = "";
  CHECK(station.call("GET", "/api/orders", "", {{"Cookie", "a=b; " + cookie.substr(0, cookie.find(';'))}}).status ==
        200);
  station.token = pxml_login.header("Token");
  CHECK(station.get("/api/orders").status == 200);
  add_user(scratch, "mes", "mes", "--replace");
  CHECK(station.get("/api/orders").status == 401);

  for (int guess = 0; guess < 5; ++guess) CHECK(log_in(station, "viewer", "guess").status == 401);
  CHECK(log_in(station, "VIEWER", "password of viewer").status == 429);
  CHECK(log_in(station, "operator").status == 200);
}

TEST_CASE("TLS, a token's end, and the rate limit, which lets a hold through") {
  const Scratch scratch;
  REQUIRE(scratch
              .run("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=station "
                   "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem")
              .status == 0);
  CHECK(has(scratch.run("steelpost serve --data data --listen 0 --tls-cert key.pem --tls-key key.pem").err,
            "no certificate"));
  add_user(scratch, "a", "operator");
  Station station(scratch, "--tls-cert cert.pem --tls-key key.pem --token-s 2 --max-calls-per-s 1");
  const Reply login = log_in(station, "a");
  CHECK(has(login.header("Set-Cookie"), "Secure"));
  CHECK(scratch
            .run("curl -s --noproxy '*' --cacert cert.pem https://127.0.0.1:" + std::to_string(station.port()) +
                 "/healthz")
            .out == "ok\n");
  station.token = login["/token"].text();
  CHECK(eventually([&] { return station.get("/healthz").status == 429; }));
  CHECK(station.post("/api/machines/stirrup-bender/hold").status != 429);
  CHECK(eventually([&] { return station.post("/api/machines/stirrup-bender/hold").status == 401; }));
}

TEST_CASE("a changed plant file is taken, and one with a fault is not") {
  const Scratch scratch;
  const std::string bender = "[[machine]]\nkind = 'stirrup-bender'\n";
  scratch.write("plant.toml", bender + "name = 'first'\n");
  const Station station(scratch, "--plant plant.toml");
  scratch.write("plant.toml", bender + "name = 'second'\n");
  CHECK(eventually([&] { return has(station.get("/api/machines").body, "second"); }));
  scratch.write("plant.toml", bender + "nmae = 'third'\n");
  CHECK(has(station.post("/api/plant/reload")["/message"].text(), "plant.toml:3"));
  scratch.write("plant.toml", bender + "name = 'third'\n" + bender + "name = 'linked'\nlink = '/no/port@9600'\n");
  CHECK(station.post("/api/plant/reload")["/code"].text() == "MixedPlant");
  CHECK(has(station.get("/api/machines").body, "second"));
}

TEST_CASE("a backup is made while the station runs, and a restore keeps the database that was there") {
  const Scratch scratch;
  {
    const Station station(scratch);
    station.load("a.pxml", zigzag_bar(3));
    REQUIRE(scratch.run("steelpost backup copy.db --data data").status == 0);
    CHECK(has(scratch.run("steelpost backup copy.db --data data").err, "not written over"));
    CHECK(has(scratch.run("steelpost restore copy.db --data data").err, "another station"));
    add_user(scratch, "later", "admin");
  }
  scratch.write("junk.db", std::string(5000, 'x'));
  CHECK(scratch.run("steelpost restore junk.db --data data").status == 2);
  CHECK(scratch.run("steelpost user list --data data").out == "later\tadmin\n");
  REQUIRE(scratch.run("steelpost restore copy.db --data data").status == 0);
  CHECK(has(scratch.list("data"), "station.db.replaced-1"));
  const Station station(scratch);
  CHECK(station.get("/api/orders/1")["/items/0/count"].integer() == 3);
}

}  // namespace
}  // namespace steelpost::test
