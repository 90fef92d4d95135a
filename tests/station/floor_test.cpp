#include <absl/strings/str_split.h>
#include <sys/resource.h>

#include <map>
#include <set>
#include <thread>

#include "tests/station/shop_floor.hpp"
#include "tests/support/bent_meshes.hpp"
#include "tests/support/folds.hpp"
#include "tests/support/girders.hpp"

namespace steelpost::test {
namespace {

constexpr const char* kBender = "[[machine]]\nkind = 'stirrup-bender'\n";

// For each piece, its heats or why it is scrap: "H1 H1+H2 (doubt)".
std::string heats_of(const std::vector<JsonValue>& pieces) {
  std::string text;
  for (const JsonValue& piece : pieces) {
    std::string heats;
    for (const JsonValue& steel : piece["/steel"].entries())
      heats += (heats.empty() ? "" : "+") + (steel["/heat"].text().empty() ? "?" : steel["/heat"].text());
    text += (text.empty() ? "" : " ") + (piece["/scrap"].is_null() ? heats : "(" + piece["/scrap"].text() + ")");
  }
  return text;
}

// The ids of the work in a queue, page by page: "1 2 3".
std::string queue_of(const Panel& machine) {
  std::string ids;
  for (std::string after = "0"; after != "null";) {
    const Reply page = machine.queue("?limit=2&after=" + after);
    for (const JsonValue& work : page["/work"].entries()) ids += (ids.empty() ? "" : " ") + work["/work_id"].text();
    after = page["/next_after"].text();
  }
  return ids;
}

// From end to end of an axis's way in the job that this work would get.
double reach_of(const Scratch& scratch, const Station& station, const std::string& work, const std::string& column) {
  scratch.write("next.job", station.get("/api/work/" + work + "/job").body);
  REQUIRE(scratch.run("steelpost sim next.job --trace next.csv").status == 0);
  std::size_t place = 0;
  std::set<double> positions;
  for (const absl::string_view line : absl::StrSplit(scratch.read("next.csv"), '\n', absl::SkipEmpty())) {
    const std::vector<std::string> cells = absl::StrSplit(line, ',');
    if (place != 0) positions.insert(std::stod(cells.at(place)));
    if (place == 0) place = static_cast<std::size_t>(std::ranges::find(cells, column) - cells.begin());
  }
  return *positions.rbegin() - *positions.begin();
}

TEST_CASE("an operator runs a bender: states, coils and heats, the first piece, scrap") {
  const Scratch scratch;
  const Station station(scratch, "--speed max");
  const Panel bender(station, "stirrup-bender");
  const std::string first = station.load("a.pxml", pxml(angle_bar(14, 2)));
  CHECK(bender["/state"].text() == "Stopped");
  for (const char* command : {"hold", "resume"}) CHECK(bender.refusal(command) == "409 WrongState");
  CHECK(bender.refusal("start") == "409 NoWork");
  CHECK(Panel(station, "nobody").refusal("start") == "404 NotFound");

  // Nobody has told of a coil.
  REQUIRE(station.post(first + "/release").status == 200);
  bender.press("start");
  bender.await("/state", "Complete");
  CHECK(heats_of(pieces_of(station, first)) == "? ?");
  CHECK(pieces_of(station, first).front()["/simulated"].text() == "true");

  const std::string second = load_and_release(station, "b.pxml", order_of("B", pxml(angle_bar(14, 4))));
  CHECK(bender.refusal("coil", R"({"material": "thick", "heat": "H0"})") == "400 BadField");
  for (const std::string wrong : {"12 mm B500B", "14 mm B500A"}) {
    bender.press("coil", R"({"material": ")" + wrong + R"(", "coil": "C0", "heat": "H0"})");
    CHECK(bender.refusal("start") == "409 WrongCoil");
    CHECK(has(bender["/alarm/message"].text(), "needs 14 mm B500B, and stirrup-bender has " + wrong));
  }
  bender.press("coil", R"({"material": "14,0 mm b500b", "coil": "C1", "heat": "H1"})");
  bender.press("start", R"({"first_piece": true})");
  bender.await("/state", "Held");
  REQUIRE(eventually([&] { return made_of(station, second) == 1; }));
  CHECK(bender.refusal("start") == "409 WrongState");
  CHECK(bender.refusal("reset") == "409 WrongState");

  const std::string piece = station.get(bender.path + "/pieces")["/0/piece_id"].text();
  CHECK(station.post("/api/pieces/" + piece + "/scrap", R"({"reason": "cracked"})").status == 200);
  CHECK(station.post("/api/pieces/" + piece + "/scrap").status == 409);
  CHECK(made_of(station, second) == 0);
  bender.press("coil", R"({"material": "14 mm B500B", "coil": "C2", "heat": "H2"})");
  // The next order needs another coil, and so a person.
  const std::string third = load_and_release(station, "c.pxml", order_of("C", pxml(angle_bar(8, 5000))));
  bender.press("resume");
  bender.await("/alarm/code", "WrongCoil");
  CHECK(bender["/state"].text() == "Idle");
  CHECK(bender["/needs/0"].text() == "8 mm B500B");
  CHECK(heats_of(pieces_of(station, second)) == "(cracked) H2 H2 H2 H2");
  CHECK(made_of(station, third) == 0);

  // Of a cancelled order, what an abort spoils is not made again.
  bender.press("coil", R"({"material": "8 mm B500B", "coil": "C3", "heat": "H3"})");
  bender.press("override", R"({"percent": 0})");
  bender.press("start");
  REQUIRE(eventually([&] { return bender.queue()["/work/0/busy"].integer() > 0; }));
  CHECK(bender.refusal("coil", R"({"material": "8 mm", "heat": "H4"})") == "409 WrongState");
  REQUIRE(station.post(third + "/cancel").status == 200);
  bender.press("abort");
  bender.await("/state", "Aborted");
  CHECK(bender.refusal("abort") == "409 WrongState");
  CHECK(bender.refusal("start") == "409 WrongState");
  bender.press("reset");
  CHECK(bender["/state"].text() == "Idle");
  CHECK(bender["/queue/pieces"].integer() == 0);
}

TEST_CASE("a cancel also withdraws the pieces that are granted and have not started") {
  const Scratch scratch;
  scratch.write("plant.toml", kBender);
  const Station station(scratch, "--speed max --plant plant.toml");
  const Panel bender(station, "stirrup-bender");
  const std::string order = load_and_release(station, "a.pxml", pxml(angle_bar(14, 10)));
  bender.press("start?first_piece=true");
  bender.await("/state", "Held");
  REQUIRE(eventually([&] { return made_of(station, order) == 1; }));
  REQUIRE(bender.queue()["/work/0/busy"].integer() == 9);
  REQUIRE(station.post(order + "/cancel").status == 200);
  bender.press("resume");
  bender.await("/state", "Complete");
  CHECK(heats_of(pieces_of(station, order)) == "?");
}

TEST_CASE("while nothing can be written, a machine does not start, and one that runs waits and loses no piece") {
  const Scratch scratch;
  scratch.write("plant.toml", kBender);
  const Station station(scratch, "--speed 50 --plant plant.toml");
  const Panel bender(station, "stirrup-bender");
  const auto limit_files = [&](rlim_t bytes) {
    const rlimit limit{bytes, RLIM_INFINITY};
    REQUIRE(prlimit(station.pid(), RLIMIT_FSIZE, &limit, nullptr) == 0);
  };
  const std::string order = load_and_release(station, "a.pxml", pxml(angle_bar(14, 1'000'000)));
  limit_files(1);
  CHECK(bender.post("start").status >= 500);
  CHECK(bender["/state"].text() == "Stopped");
  limit_files(RLIM_INFINITY);
  bender.press("start");
  bender.await_piece();
  limit_files(1);
  bender.await("/alarm/code", "StationFault");
  const std::int64_t made = made_of(station, order);
  limit_files(RLIM_INFINITY);
  REQUIRE(eventually([&] { return made_of(station, order) > made && bender["/alarm"].is_null(); }));
  REQUIRE(station.post(order + "/cancel").status == 200);
  bender.await("/state", "Complete");
  CHECK(std::ssize(pieces_of(station, order)) == made_of(station, order));
}

TEST_CASE("work that a new plant file rules out is set aside, until the file is mended") {
  const Scratch scratch;
  scratch.write("plant.toml", kBender);
  const Station station(scratch, "--speed max --plant plant.toml");
  const Panel bender(station, "stirrup-bender");
  const auto use_plant = [&](const std::string& keys) {
    scratch.write("plant.toml", kBender + keys);
    REQUIRE(station.post("/api/plant/reload").status == 200);
  };
  const std::string thick = load_and_release(station, "a.pxml", pxml(angle_bar(16, 2)));
  const std::string thin = load_and_release(station, "b.pxml", order_of("B", pxml(angle_bar(8, 2))));
  use_plant("max_diameter_mm = 14\n");
  bender.press("start");
  bender.await("/state", "Complete");
  CHECK(made_of(station, thin) == 2);
  CHECK(made_of(station, thick) == 0);
  CHECK(bender["/alarm/code"].text() == "CannotMake");
  CHECK(has(bender["/alarm/message"].text(), "has a diameter of 16 mm"));
  use_plant("");
  bender.await("/alarm", "null");
  bender.press("start");
  bender.await("/state", "Complete");
  CHECK(made_of(station, thick) == 2);
}

TEST_CASE("a first-piece check brings steel that springs back and slips into tolerance") {
  const Scratch scratch;
  scratch.write("plant.toml", std::string(kBender) + "[[machine.springback]]\ndiameter_mm = 14\nextra_deg = 1\n" +
                                  "[[machine]]\nkind = 'bar-bender'\n");
  const Station station(scratch, "--speed max --auto --plant plant.toml");
  const Panel bender(station, "stirrup-bender");
  bender.press("simulation", R"({"springback_deg": 3, "slip_percent": 1})");
  const std::string order = station.load("a.pxml", pxml(angle_bar(14, 3)));
  bender.await("/alarm/code", "OutOfTolerance");
  bender.await("/state", "Aborted");
  CHECK(heats_of(pieces_of(station, order)) == "(tolerance)");
  const double pin_deg = reach_of(scratch, station, "1", "pin_deg");
  const double feed_mm = reach_of(scratch, station, "1", "feed_mm");

  const auto check = [&](const std::string& fields) { return bender.post("corrections?work_id=1&" + fields); };
  CHECK(check("nominal_angle_deg=90&measured_angle_deg=78").status == 422);
  CHECK(check("nominal_length_mm=200&measured_length_mm=2000").status == 422);
  CHECK(check("").status == 400);
  CHECK(check("nominal_angle_deg=90&measured_angle_deg=88")["/angle_deg"].number() == 2);
  // As from a sender who has got no answer.
  const Reply again = check("nominal_angle_deg=90&measured_angle_deg=88&piece_id=1");
  CHECK(again["/outcome"].text() == "repeat");
  CHECK(again["/angle_deg"].number() == 2);
  CHECK(check("nominal_angle_deg=90&measured_angle_deg=88&piece_id=2").status == 404);
  CHECK(check("nominal_angle_deg=90&measured_angle_deg=81").status == 422);
  const Reply sums = check("nominal_angle_deg=90&measured_angle_deg=89&nominal_length_mm=200&measured_length_mm=198");
  CHECK(sums["/angle_deg"].number() == 3);
  CHECK(sums["/length_percent"].number() == Near{1});
  CHECK(reach_of(scratch, station, "1", "pin_deg") == Near{pin_deg + 3, 0.01});
  // The first 100 mm are the trim cut's.
  CHECK(reach_of(scratch, station, "1", "feed_mm") == Near{100 + (feed_mm - 100) / 0.99, 0.01});
  bender.press("reset");
  bender.await("/state", "Complete");
  CHECK(made_of(station, order) == 3);

  // It belongs to its coil.
  bender.press("coil", R"({"material": "14 mm B500B", "coil": "another", "heat": "H2"})");
  CHECK(reach_of(scratch, station, "1", "pin_deg") == Near{pin_deg, 0.01});
  CHECK(station.get(bender.path + "/corrections")["/0/coil"].text() == "SIM-COIL-14MMB500B");

  const Panel line(station, "bar-bender");
  line.press("simulation", R"({"slip_percent": -0.5})");
  const std::string straight = station.load("b.pxml", order_of("B", pxml(bar(32, {{0, 2000}}))));
  line.await("/state", "Aborted");
  line.press("corrections?work_id=2&measured_length_mm=2010");
  line.press("reset");
  line.await("/state", "Complete");
  CHECK(made_of(station, straight) == 1);
  // Another piece that is off by as much does add: 1.005 × 1.005.
  CHECK(line.post("corrections?work_id=2&measured_length_mm=2010")["/length_percent"].number() == Near{-1.0025});
}

TEST_CASE("a queue has true times, and is reordered, tidied and moved") {
  const Scratch scratch;
  const std::string plant = "share_from_s = 1e9\n" + std::string(kBender) + "name = 'one'\n";
  scratch.write("plant.toml", plant);
  const Station station(scratch, "--speed max --plant plant.toml");
  const Panel one(station, "one");
  std::vector<std::string> orders;
  for (const double diameter_mm : {14, 16, 14, 16, 14}) {
    const std::string number = "N" + std::to_string(orders.size());
    scratch.write(number + ".pxml", order_of(number, pxml(angle_bar(diameter_mm, 10))));
    orders.push_back(station.load(number + ".pxml", scratch.read(number + ".pxml")));
    if (orders.size() < 5) REQUIRE(station.post(orders.back() + "/release").status == 200);
  }
  const auto seconds_of = [&](const std::string& file) {
    return JsonValue(scratch.run("steelpost run --json --plant plant.toml " + file).out)["/jobs/0/seconds"].number();
  };
  const double thin_s = seconds_of("N0.pxml");
  const double all_s = 2 * thin_s + 2 * seconds_of("N1.pxml");
  // Rows are timed one after another, and on the way the guesses of the last two can cancel out.
  REQUIRE(eventually([&] {
    const Reply now = one.queue();
    return now["/remaining_s"].number() == Near{all_s, 0.05} &&
           now["/work/2/remaining_s"].number() == Near{thin_s, 0.02};
  }));
  const Reply queue = one.queue();
  CHECK(queue["/pieces"].integer() == 40);
  CHECK(queue["/held_pieces"].integer() == 10);
  CHECK(queue["/work/0/ends_in_s"].number() == Near{thin_s, 0.02});
  CHECK(queue["/elements/3/complete_in_s"].number() == Near{all_s, 0.05});
  CHECK(queue["/work/4/ends_in_s"].is_null());
  CHECK(queue["/elements/4/complete_in_s"].is_null());
  one.press("override", R"({"percent": 50})");
  CHECK(one["/queue/remaining_s"].number() == Near{2 * all_s, 0.1});

  CHECK(queue_of(one) == "1 2 3 4 5");
  const Reply tidied = one.post("tidy");
  CHECK(tidied["/changes_before"].integer() == 3);
  CHECK(tidied["/changes_after"].integer() == 1);
  CHECK(queue_of(one) == "1 3 2 4 5");
  // More often than the gap between two rows can be halved.
  for (int round = 0; round < 15; ++round)
    REQUIRE(station.post(round % 2 == 0 ? "/api/work/4/place?after=1" : "/api/work/2/place?after=1").status == 200);
  CHECK(queue_of(one) == "1 4 2 3 5");
  for (const char* move : {"1/place?to=end", "5/place?to=front", "3/place?before=5", "2/place?before=4"})
    REQUIRE(station.post(std::string("/api/work/") + move).status == 200);
  CHECK(queue_of(one) == "3 5 2 4 1");
  CHECK(station.get("/api/work/1")["/ends_in_s"].number() == Near{2 * all_s, 0.1});

  // A second bender comes, which takes no 16 mm. Then the first goes, and comes back.
  const std::string second = std::string(kBender) + "name = 'two'\nmax_diameter_mm = 14\n";
  const Panel two(station, "two");
  scratch.write("plant.toml", plant + second);
  two.await("/state", "Stopped");
  CHECK(one.post("move?to=two&work_id=1")["/moved"].integer() == 1);
  CHECK(has(one.post("move?work_id=2")["/reasons/0/message"].text(), "has a diameter of 16 mm"));
  scratch.write("plant.toml", second);
  REQUIRE(eventually([&] { return queue_of(two) == "1 3 5"; }));
  CHECK(station.get("/api/machines")["/1/queue/pieces"].integer() == 20);
  two.press("start");
  two.await("/state", "Complete");
  scratch.write("plant.toml", plant + second);
  one.await("/state", "Stopped");
  one.press("start");
  one.await("/state", "Complete");
  for (std::size_t index = 0; index < 5; ++index) CHECK(made_of(station, orders[index]) == (index < 4 ? 10 : 0));
}

TEST_CASE("a later stage takes only the pieces that are there, and a workbench's are ticked off") {
  const Scratch scratch;
  scratch.write("plant.toml",
                "[[machine]]\nkind = 'mesh-welder'\n[[machine]]\nkind = 'mesh-bender'\n[[machine]]\n"
                "kind = 'plate-table'\ntick_us = 4000\n[[machine]]\nkind = 'workbench'\nwork = ['folds']\n");
  const Station station(scratch, "--speed max --plant plant.toml");
  const Panel welder(station, "mesh-welder");
  const Panel bender(station, "mesh-bender");
  const std::string order = load_and_release(station, "mesh.pxml", pxml(trough(), "mesh", 2));
  CHECK(bender.queue()["/work/0/ends_in_s"].number() > 0);
  bender.press("start");
  bender.await("/state", "Suspended");
  welder.press("coil", R"({"material": "8 mm B500B", "coil": "C8", "heat": "H8"})");
  CHECK(welder.refusal("start") == "409 WrongCoil");
  welder.press("coil", R"({"material": "6 mm B500B", "coil": "C6", "heat": "H6"})");
  welder.press("start", R"({"first_piece": true})");
  REQUIRE(eventually([&] { return made_of(station, order) == 1; }));
  bender.await("/state", "Suspended");
  // Scrap off the bender has to be welded again.
  CHECK(station.post("/api/work/2/scrap?count=2").status == 409);
  CHECK(station.post("/api/work/2/scrap").status == 200);
  CHECK(welder["/queue/pieces"].integer() == 2);
  welder.press("resume");
  bender.await("/state", "Complete");
  CHECK(made_of(station, order) == 2);
  CHECK(heats_of(pieces_of(station, order)) == "(operator) (operator) H6+H8 H6+H8 H6+H8 H6+H8");

  const std::string plate = load_and_release(station, "M1.nc1", folded(200, fold_at(100, 90)));
  const Panel table(station, "plate-table");
  CHECK(Panel(station, "workbench").refusal("start") == "409 WrongState");
  CHECK(station.post("/api/work/3/done")["/code"].text() == "NotByHand");
  CHECK(station.post("/api/work/4/done")["/code"].text() == "TooMany");
  table.press("coil", R"({"material": "PL4 S355", "heat": "HP"})");
  table.press("start");
  table.await("/state", "Complete");
  CHECK(made_of(station, plate) == 0);
  CHECK(station.post("/api/work/4/done").status == 200);
  CHECK(made_of(station, plate) == 1);
  CHECK(heats_of(pieces_of(station, plate)) == "HP HP");
}

TEST_CASE("stock is listed once, reserved by a job, used up as it is cut, and leaves remnants with its heat") {
  const Scratch scratch;
  scratch.write("plant.toml",
                "[[machine]]\nkind = 'bar-bender'\n[[machine]]\nkind = 'plate-table'\ntick_us = 4000\n"
                "[[machine]]\nkind = 'beam-line'\ntick_us = 4000\n");
  const std::string list =
      "id,section,grade,length_mm,width_mm,count,heat\nB1,25 mm,B500B,12000,,3,HB\nP1,PL10,S235,2000,1000,1,HP\n"
      "S1,IPE 200,S235,6000,,2,HS\n";
  const auto stock_of = [](const Station& station, const std::string& material) {
    std::string text;
    for (const JsonValue& row : station.get("/api/stock?material=" + material)[""].entries()) {
      text += (text.empty() ? "" : ", ") + row["/count"].text() + " of " + std::to_string(row["/length_mm"].integer()) +
              " " + row["/heat"].text();
    }
    return text;
  };
  const std::string flags = "--speed max --plant plant.toml --stock stock.csv";
  scratch.write("stock.csv", list + "X,IPE 200,S235,long,,1,H\n");
  CHECK(has(scratch.run("steelpost serve --data data --listen 127.0.0.1:0 " + flags).err, "stock.csv:5"));
  scratch.write("stock.csv", list);
  {
    const Station station(scratch, flags);
    const Panel line(station, "bar-bender");
    const std::string bars = load_and_release(station, "a.pxml", pxml(bar(25, {{0, 4500}}, "", 4)));
    line.press("override?percent=0");
    line.press("start");
    REQUIRE(eventually([&] { return station.get("/api/stock")["/0/reserved"].integer() == 2; }));
    CHECK(line["/current/stock/name"].text() == "B1");
    CHECK(station.call("DELETE", "/api/stock/1?count=2")["/code"].text() == "Reserved");
    line.press("override?percent=100");
    line.await("/state", "Complete");
    CHECK(heats_of(pieces_of(station, bars)) == "HB HB HB HB");
    CHECK(stock_of(station, "25") == "1 of 12000 HB, 2 of 3000 HB");

    const std::string beam = load_and_release(station, "M1.nc1", nc({.count = 2}));
    const std::string plates = load_and_release(station, "M2.nc1", replaced(nc(plate(200, 100, 10, 2)), "M1", "M2"));
    for (const char* name : {"beam-line", "plate-table"}) {
      Panel(station, name).press("start");
      Panel(station, name).await("/state", "Complete");
    }
    CHECK(heats_of(pieces_of(station, beam)) == "HS HS");
    CHECK(heats_of(pieces_of(station, plates)) == "HP HP");
    // 10 mm are trimmed, and each part takes a kerf of 2.5 mm.
    CHECK(stock_of(station, "IPE") == "1 of 6000 HS, 1 of 3985 HS");
    CHECK(station.get("/api/stock?material=PL10")["/0/remnant"].text() == "true");
  }
  scratch.write("stock.csv", replaced(list, "6000,,2", "6000,,5") + "B2,25 mm,B500B,14000,,1,HC\n");
  const Station station(scratch, flags);
  CHECK(stock_of(station, "25") == "1 of 12000 HB, 2 of 3000 HB, 1 of 14000 HC");
  CHECK(stock_of(station, "IPE") == "5 of 6000 HS, 1 of 3985 HS");
  const Reply added = station.post("/api/stock", R"({"material": "HEB100 S355", "length_mm": 900, "heat": "H"})");
  CHECK(stock_of(station, "HEB") == "1 of 900 H");
  CHECK(station.call("DELETE", "/api/stock/" + added["/id"].text()).status == 200);
  CHECK(stock_of(station, "HEB").empty());
}

TEST_CASE("after a power cut a person judges the pieces in doubt, and a hold still stands") {
  const Scratch scratch;
  scratch.write("plant.toml", kBender);
  std::string order;
  {
    Station station(scratch, "--speed 10 --plant plant.toml");
    order = load_and_release(station, "a.pxml", pxml(bar(8, {{0, 5000}, {90, 300}}, "", 99)));
    const Panel bender(station, "stirrup-bender");
    bender.press("start");
    bender.await_piece();
    bender.press("hold");
    CHECK(bender["/current/operation_count"].integer() == 4);
    station.kill();
  }
  const Station station(scratch, "--speed max --plant plant.toml");
  const Panel bender(station, "stirrup-bender");
  CHECK(bender["/state"].text() == "Held");
  CHECK(bender["/alarm/code"].text() == "InDoubt");
  CHECK(bender.refusal("resume") == "409 InDoubt");
  // Two strands were under way, and as many again are granted soon after.
  const std::vector<JsonValue> doubts = bender["/doubts"].entries();
  REQUIRE((doubts.size() == 2 || doubts.size() == 4));
  const std::int64_t made = made_of(station, order);
  bender.press("doubts?verdict=good&doubt_id=" + doubts[0]["/doubt_id"].text());
  CHECK(bender.refusal("doubts?verdict=good&doubt_id=" + doubts[0]["/doubt_id"].text()) == "409 WrongState");
  bender.press("doubts?verdict=scrap&doubt_id=" + doubts[1]["/doubt_id"].text());
  if (doubts.size() == 4) bender.press("doubts?verdict=unmade");
  CHECK(made_of(station, order) == made + 1);
  bender.press("resume");
  bender.await("/state", "Complete");
  CHECK(made_of(station, order) == 99);
  CHECK(pieces_of(station, order).size() == 100);
}

TEST_CASE("however often the station is killed, each machine ends with exactly the pieces that were ordered") {
  const Scratch scratch;
  scratch.write("plant.toml", short_girder_welder() + quick_press_brake() + kBender +
                                  "[[machine]]\nkind = 'bar-bender'\n[[machine]]\nkind = 'beam-line'\ntick_us = 4000\n"
                                  "[[machine]]\nkind = 'mesh-welder'\n[[machine]]\nkind = 'mesh-bender'\n");
  const std::vector<std::pair<std::string, int>> files{
      {order_of("A", pxml(angle_bar(8, 301))), 301},
      {order_of("B", pxml(angle_bar(20, 30))), 30},
      {order_of("C", pxml(trough(), "mesh", 6)), 6},
      {order_of("D", pxml(girder(1200, "", 8))), 8},
      {replaced(nc({.length_mm = 600, .count = 8}), "M1", "M2"), 8},
      {replaced(folded(200, fold_at(100, 90)), "S355\n  1\n", "S355\n  6\n"), 6}};
  const std::string flags = "--auto --plant plant.toml --speed ";
  std::vector<std::string> orders;
  for (int round = 0; round < 6; ++round) {
    Station station(scratch, flags + (round == 0 ? "10" : "200"));
    for (std::size_t index = orders.size(); index < files.size(); ++index)
      orders.push_back(station.load("order" + std::to_string(index), files[index].first));
    const Panel bender(station, "stirrup-bender");
    REQUIRE(eventually([&] { return !bender["/current/operation"].is_null() || made_of(station, orders[0]) == 301; }));
    std::this_thread::sleep_for(std::chrono::milliseconds(20 * round));
    station.kill();
  }
  const Station station(scratch, flags + "max");
  int scrapped = 0;
  for (std::size_t index = 0; index < files.size(); ++index) {
    CAPTURE(index);
    REQUIRE(eventually([&] { return station.get(orders[index])["/state"].text() == "done"; }, 240));
    CHECK(made_of(station, orders[index]) == files[index].second);
    std::map<std::int64_t, int> good_at_stage;
    std::set<std::string> passed_on;
    for (const JsonValue& piece : pieces_of(station, orders[index])) {
      ++(piece["/scrap"].is_null() ? good_at_stage[piece["/stage"].integer()] : scrapped);
      if (piece["/stage"].integer() > 0) CHECK(passed_on.insert(piece["/before_id"].text()).second);
      CHECK(piece["/steel/0/heat"].text().starts_with("SIM-HEAT-"));
    }
    for (const auto& [stage, good] : good_at_stage) CHECK(good == files[index].second);
  }
  CHECK(scrapped > 0);
  for (const JsonValue& machine : station.get("/api/machines")[""].entries()) {
    CHECK(machine["/queue/pieces"].integer() == 0);
    CHECK(machine["/alarm"].is_null());
  }
}

}  // namespace
}  // namespace steelpost::test
