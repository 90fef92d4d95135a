#include <optional>

#include "tests/station/order_files.hpp"

namespace steelpost::test {
namespace {

Reply scan(const Station& station, const std::string& text, const std::string& more = "") {
  return station.post("/api/scan", R"({"text":")" + text + R"(\r\n")" + more + "}");
}

std::string first_in_queue(const Station& station) {
  return station.get("/api/machines/stirrup-bender/queue")["/work/0/item_id"].text();
}

TEST_CASE("the same content is a repeat however it is saved, and is made again only for a new key") {
  const Scratch scratch;
  const Station station(scratch);
  const std::string text = document(element("E1", straight(500, 3)) + element("E2", straight(600, 2)));
  const Reply first = station.post("/api/orders?name=a.pxml", text);
  REQUIRE(first.status == 201);
  CHECK(first["/report/items/1/length_mm"].number() == Near{600});
  const std::string order = path_of(first);

  std::string wide = "\xFF\xFE";
  for (const char letter : text) wide += {letter, '\0'};
  for (const std::string& same :
       {wide, replaced_everywhere(text, "\n", "\r\n\r\n"), replaced(text, "<L>500<", "<!-- x --><L>500,0<"),
        document(element("E2", straight(600, 2)) + element("E1", straight(500, 3))),
        document(element("E2", straight(600, 2)))}) {
    const Reply again = station.post("/api/orders?name=b.pxml", same);
    CHECK(again.status == 200);
    CHECK(path_of(again) == order);
  }
  CHECK(station.get(order)["/repeats"].integer() == 5);
  CHECK(station.get("/api/deliveries")["/0/outcome"].text() == "repeat");

  const std::string twice = station.load("a.pxml&again=k1", text);
  CHECK(column(station, twice, "wanted") == "3 2");
  CHECK(path_of(station.post("/api/orders?name=a.pxml&again=k1", text)) == twice);
  CHECK(path_of(station.post("/api/orders?name=a.pxml", text)) == order);
  CHECK(station.post(order + "/again?key=k2").status == 201);
  CHECK(station.post(order + "/again?key=k2").status == 200);
  CHECK(station.get("/api/orders")[""].entries().size() == 3);
  CHECK(station.get("/api/orders?after=1&limit=1")["/0/items/1/count"].integer() == 2);

  // One element repeats, one is revised, and one is new.
  const std::string mixed = station.load(
      "c.pxml",
      document(element("E1", straight(500, 3)) + element("E2", straight(650, 2)) + element("E3", straight(700, 4))));
  CHECK(column(station, mixed, "wanted") == "0 2 4");
  CHECK(column(station, mixed, "state") == "repeat open open");
  CHECK(column(station, order, "wanted") == "3 0");
  CHECK(column(station, order, "state") == "open replaced");

  // The file's name chooses between the marks 7 and M1.
  const std::string part = station.load("7.nc1", nc({}));
  CHECK(path_of(station.post("/api/orders?name=M1.nc1", nc({}))) == part);
  const std::string holes = station.load("7.nc1", nc({}, "BO\n v 100 50 18\n v 200 50 18\n"));
  CHECK(state(station, part) == "replaced");
  CHECK(path_of(station.post("/api/orders?name=7.nc1", nc({}, "BO\n v 200 50 18\n v 100 50 18\n"))) == holes);

  // Without any identity, only the content counts.
  const std::string nameless = station.load("x.pxml", document(element("", straight(510, 1)), ""));
  station.load("x.pxml", document(element("", straight(520, 1)), ""));
  CHECK(state(station, nameless) == "received");
  CHECK(path_of(station.post("/api/orders?name=y.pxml", document(element("", straight(510, 1)), ""))) == nameless);

  // Two projects may well both have an element 1. Until a person says, only what would change is held.
  const std::string plain = station.load("y.pxml", document(element("1", straight(500, 2) + straight(600, 2)), ""));
  station.post(plain + "/release");
  const std::string doubtful = station.load("z.pxml", document(element("1", straight(500, 2) + straight(600, 1)), ""));
  CHECK(column(station, plain, "hold") == "null revision");
  CHECK(station.post(doubtful + "/cancel")["/state"].text() == "cancelled");
  CHECK(column(station, plain, "hold") + " " + column(station, plain, "wanted") == "null null 2 2");

  // A revision of several elements still keeps each coil's work together.
  const auto two_coils = [](double length_mm) {
    const std::string steel = bar(6, {{0, length_mm}}) + bar(8, {{0, length_mm}});
    return document(element("E1", steel) + element("E2", steel), "B1");
  };
  station.load("e.pxml", two_coils(500));
  station.load("e.pxml", two_coils(600));
  CHECK(column(station.get("/api/machines/stirrup-bender/queue")["/work"], "material")
            .ends_with("6 mm B500B 6 mm B500B 8 mm B500B 8 mm B500B"));

  CHECK(station.post("/api/orders?name=a.txt", "Dear Sir").status == 422);
  CHECK(station.post("/api/orders", document(element("E1", straight(30'000, 1))))["/report/items/0/status"].text() ==
        "error");
  CHECK(column(station, order, "wanted") == "3 0");
  CHECK(station.post(order + "/cancel")["/state"].text() == "cancelled");
  CHECK(station.post(order + "/release").status == 409);
  CHECK(station.get("/api/orders/999").status == 404);
}

TEST_CASE("where each drawing counts its marks anew, a mark on another drawing is no repeat and no revision") {
  const Scratch scratch;
  const Station station(scratch);
  const auto part = [](const std::string& drawing, double length_mm) {
    return replaced(replaced(nc({.length_mm = length_mm, .count = 2}), "D1", drawing), "ST\n",
                    "ST\n**DSTV-NC-VERSION-8-POSITIONIERUNG=PRO-ZEICHNUNG\n");
  };
  const std::vector<std::string> orders{station.load("a.nc1", part("D1", 1000)),
                                        station.load("a.nc1", part("D2", 1000)),
                                        station.load("a.nc1", part("D3", 1200))};
  for (const std::string& order : orders) CHECK(column(station, order, "wanted") == "2");
  CHECK(orders[0] != orders[1]);
  CHECK(column(station, station.load("a.nc1", part("D2", 1100)), "wanted") == "2");
  CHECK(column(station, orders[0], "wanted") == "2");
  CHECK(column(station, orders[1], "wanted") == "0");
}

TEST_CASE("a drawing that comes in parts, or cut off, loses and doubles no position") {
  const Scratch scratch;
  Station station(scratch);
  const auto why = [&](const std::string& order) { return station.get(order + "/difference")["/0/why"].text(); };
  const std::vector<std::string> records{record("D1", 1, 5), record("D1", 2, 6), record("D1", 3, 7, 450)};
  std::vector<std::string> parts;
  parts.reserve(records.size());
  for (const std::string& each : records) parts.push_back(station.load("d.abs", each));
  for (const std::string& rest : {parts[1], parts[2]}) {
    CHECK(why(rest) == "no_common_position");
    CHECK(station.post(rest + "/revision?decision=add")["/state"].text() == "released");
  }
  const auto wanted = [&] {
    std::string text;
    for (const std::string& part : parts) text += column(station, part, "wanted") + " ";
    return text;
  };
  CHECK(wanted() == "5 6 7 ");
  CHECK(column(station, parts[0], "hold") == "not_released");
  CHECK(why(station.load("d.abs", record("D1", 1, 4))) == "no_common_position");

  const std::string whole = records[0] + "\r\n" + records[1] + "\r\n" + records[2];
  parts.push_back(station.load("d.abs", whole));
  CHECK(wanted() == "0 0 0 5 6 7 ");
  const std::string cut = station.load("d.abs", whole.substr(0, records[0].size() + 40));
  CHECK(why(cut) == "faulty_file");

  REQUIRE(scratch.run("echo secret | steelpost user add erp --role mes --data data").status == 0);
  station.token = station.post("/api/login", R"({"name":"erp","password":"secret"})")["/token"].text();
  CHECK(station.post(cut + "/release")["/code"].text() == "NeedsPerson");
  CHECK(station.post(cut + "/revision?decision=replace").status == 403);
  CHECK(wanted() == "0 0 0 5 6 7 ");
}

TEST_CASE("a revision of what has begun waits for a person, also under --auto, and makes only the difference") {
  const Scratch scratch;
  const Station station(scratch, "--auto --speed max");
  const std::string first = station.load("a.pxml", document(element("E1", straight(500, 3) + straight(600, 2))));
  REQUIRE(comes_to(station, first, "done"));
  const std::string second = station.load("a.pxml", document(element("E1", straight(700, 1) + straight(500, 5))));
  CHECK(state(station, second) == "revision");
  CHECK(column(station, second, "wanted") == "0 0");
  const JsonValue lines = station.get(second + "/difference")["/0/lines"];
  CHECK(column(lines, "count_before") == "0 3 2");
  CHECK(column(lines, "to_make") == "1 2 0");
  CHECK(column(lines, "surplus") == "0 0 2");

  REQUIRE(station.post(second + "/release").status == 200);
  REQUIRE(comes_to(station, second, "done"));
  CHECK(column(station, second, "made") == "1 2");
  CHECK(column(station.get(second)["/elements"], "made") == "6");
  CHECK(station.get(second)["/elements/0/complete"].text() == "true");
  CHECK(state(station, first) == "replaced");

  const std::string third = station.load("a.pxml", document(element("E1", straight(500, 6))));
  CHECK(column(station.get(third + "/difference")["/0/lines"], "to_make") == "1 0 0");
  CHECK(station.post(third + "/revision?decision=decline")["/state"].text() == "cancelled");
  CHECK(state(station, second) == "done");

  // Neither the gate nor a bad item is overridden, and a cage is complete with its bars.
  const std::string cage = replaced(element("E2", straight(500, 2)), "\"none\"", "\"cage\"");
  const std::string gated = station.load("b.pxml", document(cage, "A1", mode("EnableProduction", "false")));
  CHECK(state(station, gated) == "not_enabled");
  CHECK(station.post(gated + "/release")["/code"].text() == "NotEnabled");
  const std::string bad = station.load("c.pxml", document(element("E3", straight(500, 1) + straight(30'000, 4))));
  REQUIRE(eventually([&] { return column(station, bad, "made") == "1 0"; }));
  CHECK(state(station, bad) == "incomplete");
  CHECK(column(station, gated, "made") == "0 0");
  const std::string enabled = mode("EnableProduction", "false") + mode("EnableReinforcement", "true");
  CHECK(path_of(station.post("/api/orders?name=b.pxml", document(cage, "A1", enabled))) == gated);
  REQUIRE(comes_to(station, gated, "done"));
  CHECK(column(station, gated, "made") == "1 2");
  CHECK(station.post("/api/items/" + station.get(bad)["/items/1/item_id"].text() + "/by-hand")["/state"].text() ==
        "done");
  CHECK(column(station, bad, "made") == "1 4");
}

TEST_CASE("a bad item is mended by a revision or a new plant, and an upload includes only from the roots") {
  const Scratch scratch;
  const std::string bender = "[[machine]]\nname = \"stirrup-bender\"\nkind = \"stirrup-bender\"\n";
  scratch.write("plant.toml", "include_roots = [\"cad\"]\n" + bender);
  scratch.write("cad/Steel.pxml", document(element("", straight(800, 2)), ""));
  scratch.write("secret/steel.pxml", document(element("", straight(900, 2)), ""));
  REQUIRE(scratch.run("ln -s ../secret/steel.pxml cad/link.pxml").status == 0);
  std::optional<Station> station(std::in_place, scratch, "--plant plant.toml");

  const std::string thick =
      station->load("a.pxml", document(element("E1", straight(500, 1) + bar(25, {{0, 900}}, "", 2))));
  const std::string faulty = station->load("b.pxml", document(element("E2", straight(500, 1) + straight(30'000, 1))));
  const std::string dropped = station->load("c.pxml", document(element("E3", straight(500, 1) + straight(30'000, 1))));
  CHECK(column(*station, thick, "state") == "open bad");
  CHECK(station->get(thick)["/findings/0/code"].text() == "MaxDiameter");
  CHECK(state(*station, station->load("b.pxml", document(element("E2", straight(500, 1) + straight(3000, 1))))) ==
        "received");
  CHECK(state(*station, faulty) == "replaced");
  const std::string item = "/api/items/" + station->get(dropped)["/items/1/item_id"].text();
  CHECK(station->post(item + "/cancel")["/state"].text() == "received");
  CHECK(station->post(item + "/by-hand")["/code"].text() == "NothingLeft");

  for (const std::string& path :
       {scratch.path("secret/steel.pxml"), std::string("../secret/steel.pxml"), std::string("link.pxml")}) {
    const Reply reply = station->post("/api/orders?name=" + scratch.path("secret/d.pxml"), delegate("E4", path));
    CHECK(reply.status == 422);
    CHECK_MESSAGE(has(reply.body, "outside"), reply.body);
  }
  const std::string relative = station->load("d.pxml", delegate("E4", "STEEL.pxml"));
  const std::string absolute = station->load("e.pxml", delegate("E5", scratch.path("cad/Steel.pxml")));

  // The roots and their files go, and a machine for thick bars comes.
  station.reset();
  REQUIRE(scratch.run("rm -r cad").status == 0);
  scratch.write("plant.toml", bender + "[[machine]]\nname = \"bar-bender\"\nkind = \"bar-bender\"\n");
  station.emplace(scratch, "--plant plant.toml --auto --speed max");
  for (const std::string& order : {thick, relative, absolute}) REQUIRE(comes_to(*station, order, "done"));
  CHECK(column(*station, thick, "made") == "1 2");
  CHECK(station->get(absolute + "/report")["/items/0/length_mm"].number() == Near{800});
}

TEST_CASE("ProdControl sets sequence, wait and filters, before its order and when it is rewritten") {
  const Scratch scratch;
  const Station station(scratch);
  const auto send = [&](const std::string& entries) {
    return station.post("/api/orders?name=list.pxml", control(entries));
  };
  const auto entry = [](const std::string& file, const std::string& sequence, const std::string& more = "") {
    return tag("ProdControl", tag("ProdSequence", sequence) + tag("CadData", R"(\\server\cad\)" + file) + more);
  };
  const auto only = [](const std::string& pattern) {
    return tag("ProdDirective", tag("Code", "filter:Slab.PartType") + tag("Val", pattern));
  };
  const std::string a = station.load("a.pxml", document(element("E1", straight(500, 1))));
  CHECK(send(entry("a.pxml", "A10") + entry("WALL.pxml", "A9", only(R"(^\s*(02|2)\s*$)")))["/entries"].integer() == 2);
  const auto half = [](const std::string& type, double length_mm) {
    return tag("Slab", tag("PartType", type) + tag("Steel", straight(length_mm, 1)));
  };
  const std::string halves = tag("Product", tag("ElementNo", "W1") + half("01", 600) + half("02", 700));
  const std::string wall = station.load("wall.pxml", replaced_everywhere(document(halves), "\n", ""));
  for (const std::string& order : {a, wall}) station.post(order + "/release");
  CHECK(column(station, wall, "hold") == "filtered null");
  CHECK(station.get("/api/machines/stirrup-bender/queue")["/work/0/order_name"].text() == "wall.pxml");

  send(entry("a.pxml", "1", tag("Wait", "True")) + entry("wall.pxml", "2", only("1")) +
       entry("wall.pxml", "3", only("2") + tag("Wait", "true")));
  CHECK(column(station, a, "hold") + " " + column(station, wall, "hold") == "wait null wait");
  CHECK(first_in_queue(station) == station.get(a)["/items/0/item_id"].text());
  CHECK(column(station, station.load("a2.pxml", document(element("E1", straight(550, 1)))), "hold") == "not_released");
  CHECK(station.post("/api/orders/3/release")["/items/0/hold"].text() == "wait");

  for (const std::string& fault : {tag("Wait", "maybe"), tag("Wiat", "true"), only("(")})
    CHECK(send(entry("wall.pxml", "1", fault)).status == 422);
  CHECK(station.get("/api/control")[""].entries().size() == 3);
  send(entry("other.pxml", "1"));
  CHECK(column(station, wall, "hold") == "null null");
}

TEST_CASE("a scan selects what is queued, loads what is not, and warns past the count; a bar can be typed") {
  const Scratch scratch;
  const Station station(scratch);
  const std::string order = station.load("a.abs", record("D1", 1, 5) + "\n" + record("D1", 2, 10, 500));
  const Reply bundle = scan(station, record("D1", 2, 6, 500));
  CHECK(bundle["/outcome"].text() == "selected");
  CHECK(bundle["/warning"].is_null());
  CHECK(first_in_queue(station) == station.get(order)["/items/1/item_id"].text());
  CHECK(scan(station, record("D1", 2, 4, 500))["/warning"].is_null());
  CHECK(scan(station, record("D1", 2, 1, 500))["/warning/code"].text() == "PastCount");
  CHECK(scan(station, record("D1", 2, 1, 510))["/code"].text() == "TagDiffers");
  CHECK(scan(station, replaced(record("D1", 1, 5), "n5", "n6"))["/code"].text() == "BadTag");
  CHECK(scan(station, replaced_everywhere(record("D1", 1, 5), "@", "q"))["/code"].text() == "BadTag");

  // A further position of that drawing is no revision of it, and is not doubled when the drawing brings it.
  const Reply loaded = scan(station, record("D1", 3, 2, 600));
  CHECK(loaded["/outcome"].text() == "loaded");
  CHECK(scan(station, record("D1", 3, 2, 600))["/warning/code"].text() == "PastCount");
  CHECK(column(station, order, "wanted") == "5 10");
  station.load("a.abs", record("D1", 2, 10, 500) + "\n" + record("D1", 3, 2, 600));
  CHECK(state(station, "/api/orders/" + loaded["/order_id"].text()) == "replaced");
  CHECK(scan(station, record("D1", 1, 5))["/code"].text() == "TagOutdated");
  CHECK(scan(station, record("D1", 1, 5), R"(,"again":"k")")["/outcome"].text() == "loaded");

  // A tag of ours has the mandrel that the machine chose, 4 d, and outer lengths: 5 mm more for each square bend.
  const std::string own = station.load("b.pxml", document(element("Süd", bar(10, {{0, 395}, {90, 295}}, "", 4))));
  const Reply printed = scan(
      station,
      postproc::bvbs::with_checksum("BF2D@HjA1@rSued@i@p0.0.0.0.0@l700@n4@e0.419@d10@gB500B@s40@v@Gl400@w90@l300@w0@"));
  CHECK(printed["/item_id"].text() == station.get(own)["/items/0/item_id"].text());

  for (const JsonValue& shape : station.get("/api/shapes")[""].entries()) {
    std::string call = "/api/shapes/" + shape["/shape"].text() + "/preview?diameter_mm=8";
    for (const JsonValue& field : shape["/fields"].entries())
      call += "&" + field["/name"].text() + "=" + field["/example"].text();
    const Reply preview = station.post(call);
    CHECK_MESSAGE(preview["/can_be_made"].text() == "true", call, preview["/report/findings"].text());
  }
  const std::string typed = "?diameter_mm=10&mandrel_mm=40&count=7&mark=a@n9&b_mm=300&a_mm=";
  CHECK(station.post("/api/shapes/l/preview" + typed + "20")["/report/findings/0/code"].text() == "MinSegLen");
  const Reply bent = station.post("/api/shapes/l/order" + typed + "400&key=1");
  CHECK(bent["/state"].text() == "released");
  CHECK(bent["/report/items/0/count"].integer() == 7);
  // Each leg less 30 mm, and a quarter circle of 25 mm.
  CHECK(bent["/report/items/0/length_mm"].number() == Near{370 + 270 + 39.27, 0.01});
  CHECK(station.post("/api/shapes/l/order" + typed + "400&key=1").status == 200);
  CHECK(station.post("/api/shapes/l/order" + typed + "400&key=2").status == 201);
}

TEST_CASE("after a restore an open order waits for its counts, and only the rest is made") {
  const Scratch scratch;
  std::optional<Station> station(std::in_place, scratch);
  const std::string order = station->load("a.pxml", document(element("E1", straight(500, 5) + straight(600, 2))));
  REQUIRE(scratch.run("steelpost backup copy.db --data data").status == 0);
  station.reset();
  REQUIRE(scratch.run("steelpost restore copy.db --data data").status == 0);
  station.emplace(scratch, "--auto --speed max");
  CHECK(state(*station, order) == "restored");
  CHECK(station->post(order + "/release")["/code"].text() == "CountsUnconfirmed");
  REQUIRE(comes_to(*station, station->load("b.pxml", document(element("E2", straight(500, 1)))), "done"));
  CHECK(column(*station, order, "made") == "0 0");
  CHECK(station->post(order + "/confirm", R"({"made":{"1":6}})")["/code"].text() == "CountTooHigh");
  CHECK(station->post(order + "/confirm", R"({"made":{"3":1}})").status == 400);
  REQUIRE(station->post(order + "/confirm", R"({"made":{"1":3}})").status == 200);
  REQUIRE(comes_to(*station, order, "done"));
  CHECK(column(*station, order, "made") == "5 2");
  CHECK(station->get("/api/trace?item_id=1")["/pieces"].entries().size() == 2);
  CHECK(station->post(order + "/confirm")["/code"].text() == "NotRestored");
}

}  // namespace
}  // namespace steelpost::test
