#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/support/bars.hpp"
#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;

constexpr const char* kPlant = "/Eli-Argon-Quantifyzor/";

Json checked(const std::string& format) {
  return Json::parse(Scratch().run("steelpost check --json '" + corpus_path(format + kPlant + "pairs") + "'").out);
}

std::string name_of(const Json& entry) { return std::filesystem::path(entry.at("source")).filename(); }

TEST_CASE("the four real meshes that collide name their wires") {
  if (corpus_path("pxml").empty()) return;
  std::map<std::string, std::string> errors;
  const Json report = checked("pxml");
  for (const Json& finding : report.at("findings")) {
    if (finding.at("severity") != "error") continue;
    const std::string message = finding.at("message");
    errors[name_of(finding).substr(0, name_of(finding).find(' '))] += finding.at("code");
    CHECK(message.find("the wire of line") < message.rfind("the wire of line"));
  }
  // In three, the tip of a flat hook lies under a wire that stays. In VT-5 two flat hooks share 8 mm of one line.
  CHECK(errors == std::map<std::string, std::string>{{"NC-32", "BendCollision"},
                                                     {"NC-35", "BendCollision"},
                                                     {"VT-4", "BendCollision"},
                                                     {"VT-5", "FlatOverlap"}});
}

TEST_CASE("each Unitechnik mesh has the wires, welds and bends of its PXML twin") {
  if (corpus_path("pxml").empty()) return;
  const auto meshes_by_file = [](const Json& report) {
    std::map<std::string, std::vector<Json>> meshes;
    for (const Json& item : report.at("items")) {
      if (item.at("kind") != "mesh") continue;
      // The status may differ by a warning, as only the PXML file's cut-outs are read.
      Json& mesh = meshes[name_of(item)].emplace_back();
      for (const char* key : {"route", "wire_count", "wire_length_mm", "operations"})
        mesh[key] = item.value(key, Json());
    }
    return meshes;
  };
  const auto own = meshes_by_file(checked("unitechnik"));
  const auto twins = meshes_by_file(checked("pxml"));
  std::istringstream table(read_whole(corpus_path(std::string("unitechnik") + kPlant + "pairs.tsv")));
  std::size_t meshes = 0;
  std::string name;
  std::getline(table, name);
  for (std::string twin; std::getline(table, name, '\t') && std::getline(table, twin);) {
    CHECK_MESSAGE((own.at(name) == twins.at(twin)), twin);
    meshes += own.at(name).size();
  }
  CHECK(meshes == 97);
}

}  // namespace
}  // namespace steelpost::test
