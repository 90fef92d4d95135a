#include <filesystem>

#include "tests/support/station.hpp"

namespace steelpost::test {
namespace {

std::size_t count_of(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

std::string first_item(const Station& station, const std::string& order) {
  return "/api/items/" + station.get(order)["/items/0/item_id"].text();
}

TEST_CASE("the station serves its page, and the shapes, drawings and tags on it") {
  const Scratch scratch;
  const Station station(scratch);

  for (const char* file : {"/page.js", "/page.css"}) {
    CHECK(has(station.get("/").body, file));
    CHECK(has(station.get(file).body, "no-connection"));
  }
  CHECK(station.get("/page.woff2").body.starts_with("wOF2"));
  for (const char* route : {"items/99/shape", "items/99/drawing", "items/x/tags", "orders/99/tags", "work/99/ahead"})
    CHECK(station.get(std::string("/api/") + route).status == 404);

  // 2,000 mm of 16 mm weigh 3.157 kg, so 316 of them go into a bundle of 1,000 kg.
  const std::string order =
      station.load("bars.pxml", pxml(bar(16, {{0, 2000}}, tag("Pos", "&lt;b&gt;"), 700) +
                                     bar(12, {{0, 400}, {90, 600}, {90, 300, 10}}) + bar(8, {{0, 500}})));
  const std::vector<JsonValue> items = station.get(order)["/items"].entries();
  const std::string straight = "/api/items/" + items.at(0)["/item_id"].text();
  const std::string tags = station.get(straight + "/tags").body;
  CHECK(count_of(tags, "<article>") == 3);
  CHECK(has(tags, "234 pieces"));
  CHECK(has(tags, "&lt;b&gt;"));
  CHECK(count_of(station.get(order + "/tags").body, "<article>") == 4);
  CHECK(has(station.get(straight + "/sketch").body, ">2000<"));
  CHECK(!has(station.get(straight + "/drawing").body, "class=\"spot"));

  const std::string refused = "/api/items/" + items.at(1)["/item_id"].text();
  const Reply shape = station.get(refused + "/shape");
  CHECK(shape["/status"].text() == "error");
  CHECK(shape["/findings/0/spot"].integer() == 1);
  CHECK(has(station.get("/api/findings/" + shape["/findings/0/code"].text())["/german"].text(), "Biegeradius"));
  CHECK(count_of(station.get(refused + "/drawing").body, "class=\"spot bad\"") >= 1);
  CHECK(station.get(refused + "/tags")["/code"].text() == "NoTags");

  // The second hole reaches over the plate's edge.
  const std::string part =
      first_item(station, station.load("p.nc1", nc(plate(200, 100, 10), "BO\n  v 50 50 18\n  v 150 95 18\n")));
  CHECK(station.get(part + "/shape")["/findings/0/line"].integer() == 28);
  CHECK(count_of(station.get(part + "/drawing").body, "class=\"spot") == 1);
  CHECK(station.get(part + "/sketch").status == 404);
}

TEST_CASE("each kind of work plays ahead through all its operations, and stays queued") {
  const Scratch scratch;
  const Station station(scratch);
  for (const char* example : {"reinforcement/edge.pxml", "reinforcement/girders.pxml", "steel/F1.nc1"})
    station.load(std::filesystem::path(example).filename(),
                 read_whole(project_path(std::string("examples/") + example)));
  station.load("bar.pxml", zigzag_bar(1'000'000));

  for (const char* machine :
       {"stirrup-bender", "mesh-welder", "mesh-bender", "girder-welder", "plate-table", "press-brake"}) {
    CAPTURE(machine);
    const std::string queue = std::string("/api/machines/") + machine + "/queue";
    const JsonValue work = station.get(queue)["/work/0"];
    const std::string ahead = "/api/work/" + work["/work_id"].text() + "/ahead";
    const Reply played = station.get(ahead);
    REQUIRE(played.status == 200);
    CHECK(played["/whole"].text() == "true");
    CHECK(played["/pieces"].integer() == 1);
    CHECK(played["/deviation_mm"].number() <= 0.5);

    const Reply shape = station.get("/api/items/" + work["/item_id"].text() + "/shape");
    const std::vector<JsonValue> stages = shape["/stages"].entries();
    const auto stage = static_cast<std::size_t>(work["/stage"].integer());
    CHECK(stages.at(stage)["/machine"].text() == machine);
    const std::int64_t end = stage + 1 < stages.size() ? stages[stage + 1]["/first_operation"].integer()
                                                       : std::ssize(shape["/operations"].entries());
    std::int64_t last = -1;
    for (const JsonValue& step : played["/steps"].entries()) last = std::max(last, step["/1"].integer());
    CHECK(last == end - stages[stage]["/first_operation"].integer() - 1);
    CHECK(station.get(queue)["/work/0/done"].integer() == 0);
    CHECK(station.get(ahead + "?pieces=21").status == 400);
  }
}

}  // namespace
}  // namespace steelpost::test
