#include <map>
#include <nlohmann/json.hpp>
#include <numbers>
#include <pugixml.hpp>
#include <set>

#include "tests/support/bars.hpp"
#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;

// Null, and a skip, without the shared files.
Json run_corpus(const std::string& pattern) {
  const std::string corpus = corpus_path("");
  if (corpus.empty()) return {};
  Json report = Json::parse(Scratch().run("steelpost run --json '" + corpus + "'" + pattern).out);
  for (const Json& job : report.at("jobs")) CHECK(job.at("ticks") == job.at("planned_ticks"));
  return report;
}

std::map<std::string, int> made_by_kind(const Json& report) {
  std::map<std::string, int> made;
  for (const Json& item : report.at("items")) {
    if (item.at("status") != "error" && item.at("deviation_mm").get<double>() <= 0.5) ++made[item.at("kind")];
  }
  return made;
}

// What the XML says of a Bar, worked out apart from the reader.
struct Written {
  explicit Written(pugi::xml_node bar) : count(bar.child("PieceCount").text().as_int()) {
    const double diameter_mm = bar.child("Diameter").text().as_double();
    const double radius_mm = (bar.child("BendingDevice").text().as_double(4 * diameter_mm) + diameter_mm) / 2;
    for (const pugi::xml_node segment : bar.children("Segment")) {
      const double bend = std::abs(segment.child("BendY").text().as_double()) * std::numbers::pi / 180;
      length_mm += segment.child("L").text().as_double();
      if (segment == bar.child("Segment") || bend == 0) continue;
      length_mm += radius_mm * (bend - 2 * std::tan(std::min(bend, std::numbers::pi / 2) / 2));
      is_bent = true;
    }
  }

  int count;
  double length_mm = 0;
  bool is_bent = false;
};

// Gives how many Bar elements the block has.
int check_block(pugi::xml_node steel, const std::string& id, const std::map<std::string, Json>& items) {
  const bool is_mesh = steel.attribute("Type").value() == std::string("mesh");
  int bars = 0;
  int wires = 0;
  double wire_mm = 0;
  bool has_bent_wire = false;
  std::set<int> directions_deg;
  for (const pugi::xml_node bar : steel.children("Bar")) {
    const Written written(bar);
    const std::string bar_id = id + "." + std::to_string(bars++);
    if (is_mesh && bar.child("ReinforcementType").text().as_int() != 8) {
      wires += written.count;
      wire_mm += written.count * written.length_mm;
      has_bent_wire = has_bent_wire || written.is_bent;
      directions_deg.insert(std::abs(bar.child("RotZ").text().as_int()) % 180);
    } else {
      CHECK(items.at(bar_id).at("count") == written.count);
      CHECK(items.at(bar_id).at("length_mm").get<double>() == Near{written.length_mm, 0.06});
    }
  }
  if (wires == 0) return bars;
  const bool is_made = items.at(id).at("status") != "error";
  // Which of the bent ones collide has a test of its own.
  if (!has_bent_wire) CHECK(is_made == (directions_deg.size() > 1));
  if (is_made) {
    CHECK(items.at(id).contains("route") == has_bent_wire);
    CHECK(items.at(id).at("wire_count") == wires);
    CHECK(items.at(id).at("wire_length_mm").get<double>() == Near{wire_mm, 0.06});
  }
  return bars;
}

// Gives how many Bar elements the report's files have.
int check_against_xml(const Json& report) {
  std::map<std::string, std::map<std::string, Json>> items_by_file;
  for (const Json& item : report.at("items")) {
    if (item.at("kind") != "girder") items_by_file[item.at("source")][item.at("id")] = item;
  }
  int bars = 0;
  for (const auto& [file, items] : items_by_file) {
    const std::string& path = file;
    CAPTURE(path);
    pugi::xml_document xml;
    REQUIRE(xml.load_file(file.c_str()));
    int index = 0;
    for (const pugi::xpath_node& steel : xml.select_nodes("//Steel"))
      bars += check_block(steel.node(), "0.0.0." + std::to_string(index++), items);
  }
  return bars;
}

TEST_CASE("the wall panels' loose bars and meshes are made as written, but for four meshes that collide") {
  const Json report = run_corpus("pxml/*/pairs");
  if (report.is_null()) return;
  CHECK(check_against_xml(report) == 2832);
  CHECK(made_by_kind(report) == std::map<std::string, int>{{"bar", 223}, {"mesh", 93}});
}

TEST_CASE("the cut-down panels' loose bars are made, and what is left of their meshes cannot be welded") {
  const Json report = run_corpus("pxml/*/tally");
  if (report.is_null()) return;
  CHECK(check_against_xml(report) == 10);
  std::map<std::string, int> codes;
  for (const Json& finding : report.at("findings")) ++codes[finding.at("code")];
  CHECK(codes == std::map<std::string, int>{{"NoCrossing", 8}, {"Skipped", 1}, {"WireInCutout", 1}});
}

}  // namespace
}  // namespace steelpost::test
