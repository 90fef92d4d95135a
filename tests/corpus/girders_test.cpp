#include <nlohmann/json.hpp>

#include "tests/support/bars.hpp"
#include "tests/support/check.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;

// `command` finds the corpus in $C, and leaves a report on its output. Empty, and a skip, without the shared files.
std::vector<Json> items_of(const std::string& kind, const std::string& command) {
  const std::string corpus = corpus_path("");
  if (corpus.empty()) return {};
  const Json report = Json::parse(Scratch().run("C='" + corpus + "'; " + command).out);
  std::vector<Json> items = report.at("items");
  std::erase_if(items, [&](const Json& item) { return item.at("kind") != kind; });
  REQUIRE(!items.empty());
  return items;
}

TEST_CASE("the real girders are skipped as their orders ask, and are made without that mark") {
  for (const Json& item : items_of("girder", R"(steelpost check --json "$C"/pxml/*/tally "$C"/unitechnik/*/tally)"))
    CHECK(item.at("status") == "skipped");
  const std::vector<Json> made =
      items_of("girder", R"(mkdir in; for f in "$C"/pxml/*/tally/* "$C"/unitechnik/*/tally/*; do )"
                         R"(LC_ALL=C sed -E '/NoAutoProd/d; s/^(.{24} 01640 .{26})1/\10/' "$f" >"in/${f##*/}"; )"
                         R"(done; steelpost run --json in)");
  for (const Json& item : made) {
    CHECK(item.at("length_mm") == 1640);
    CHECK(item.at("wires").at(0).at("diameter_mm") == 5);
    CHECK(item.at("deviation_mm") <= 0.01);
  }
}

TEST_CASE("the guideline's girder is made") {
  for (const Json& item :
       items_of("girder", R"(grep -ah ^BFGT "$C"/bvbs/*/*.abs >g.abs; steelpost run --json g.abs)")) {
    CHECK((item.at("length_mm") == 2356 && item.at("height_mm") == 90));
    CHECK(item.at("deviation_mm") <= 0.01);
  }
}

TEST_CASE("the real folded plate goes from the table to the press") {
  for (const Json& item : items_of("part", R"(steelpost run --json "$C"/dstv/*/f5001.nc1)")) {
    CHECK(item.at("route") == Json{"plate-table", "press-brake"});
    CHECK(item.at("operations").back() == Json{{"op", "fold"}, {"angle_deg", 90}, {"radius_mm", 24.96}});
    CHECK(item.at("deviation_mm") <= 0.5);
    CHECK(item.at("status") != "error");
  }
}

}  // namespace
}  // namespace steelpost::test
