#include <nlohmann/json.hpp>
#include <set>
#include <string>
#include <vector>

#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

// report.json, as a program reads it.
namespace steelpost::test {
namespace {

using Json = nlohmann::json;

std::vector<const Json*> objects_in(const Json& report) {
  std::vector<const Json*> objects;
  for (std::vector<const Json*> waiting{&report}; !waiting.empty();) {
    const Json* value = waiting.back();
    waiting.pop_back();
    if (value->is_object()) objects.push_back(value);
    if (!value->is_structured()) continue;
    for (const Json& inner : *value) waiting.push_back(&inner);
  }
  return objects;
}

TEST_CASE("each field of the examples' report is in the manual, and counts are integers") {
  const std::string manual = read_whole(project_path("docs/commands.md"));
  const std::string command = "steelpost post --json --effort quick --emit job,dxf '" + project_path("examples") + "'";
  const Json report = Json::parse(Scratch().run(command).out);
  REQUIRE(report.contains("bolts"));
  std::set<std::string> unlisted;
  for (const Json* object : objects_in(report)) {
    for (const auto& field : object->items()) {
      if (!has(manual, "`" + field.key() + "`")) unlisted.insert(field.key());
    }
    for (const char* key : {"count", "step", "line", "item_index"})
      CHECK(object->value(key, Json(0)).is_number_integer());
  }
  CHECK_MESSAGE(unlisted.empty(), Json(unlisted).dump());
}

TEST_CASE("findings, nests and files lead to their own item, among those of one id") {
  const Scratch folder;
  folder.write("a/M1.nc1", nc(plate(200, 100, 10)));
  folder.write("b/M1.nc1", replaced(nc(plate(300, 100, 10, 2), "BO\n  v 2 50 18\n"), "A1", "A2"));
  folder.write("bar.pxml", zigzag_bar());
  for (const std::string emit : {"job", "gcode"}) {
    const Json report = Json::parse(folder.run("steelpost post bar.pxml a b --json --emit " + emit).out);
    std::multiset<std::string> nested;
    for (const Json& part : report.at("nests").at(0).at("parts"))
      nested.insert(part.at("source").get<std::string>() + " " + part.at("item_index").dump());
    CHECK(nested == std::multiset<std::string>{"a/M1.nc1 1", "b/M1.nc1 2", "b/M1.nc1 2"});
    CHECK(report.at("findings").at(0).at("code") == "HoleBreaksEdge");
    CHECK(report.at("findings").at(0).at("item_index") == 2);
    if (emit == "gcode") CHECK(report.at("files").at(0).at("items").size() == 2);
    for (const Json* object : objects_in(report)) {
      if (object->contains("item_index"))
        CHECK(object->at("source") == report.at("items").at(object->at("item_index").get<std::size_t>()).at("source"));
    }
  }
}

}  // namespace
}  // namespace steelpost::test
