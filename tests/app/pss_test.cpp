#include "tests/support/pss.hpp"

#include <nlohmann/json.hpp>

#include "tests/support/check.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

using nlohmann::json;

// To a hundredth, since an NC file rounds what the model computes.
bool is_same(const json& a, const json& b) {
  const json flat = a.flatten();
  const json other = b.flatten();
  return flat.size() == other.size() && std::ranges::all_of(flat.items(), [&](const auto& entry) {
           const json value = other.value(entry.key(), json());
           return value.is_number() && entry.value().is_number() ? value.get<double>() == Near{entry.value(), 0.01}
                                                                 : value == entry.value();
         });
}

// By their marks, with what says how they are made.
json work_of(const json& report) {
  json work;
  for (json item : report["items"]) {
    // A folder lists its items in the order of their files.
    for (json& operation : item["operations"]) operation.erase("item_index");
    work[item["kind"].get<std::string>() + " " + item["id"].get<std::string>()].push_back(
        {item["count"], item.value("operations", json())});
  }
  return work;
}

// Runs a model, holds it against its own conversion, and gives its report.
json run_both_ways(const Pss& model) {
  const Scratch scratch;
  scratch.write("model.stp", model.text());
  const Finished run = scratch.run("steelpost run model.stp --json");
  json report = json::parse(run.out);
  INFO(report["findings"].dump(1));
  CHECK(run.status == 0);
  for (const json& item : report["items"]) {
    if (item["kind"] == "part") CHECK(item.value("deviation_mm", 99.0) <= 0.5);
  }
  CHECK(scratch.run("steelpost convert model.stp nc/").status == 0);
  const json again = work_of(json::parse(scratch.run("steelpost post nc --out again --json").out));
  const json work = work_of(report);
  CHECK(work.size() == again.size());
  for (const auto& entry : work.items()) {
    INFO(entry.key(), "\n", entry.value().dump(), "\n", again.value(entry.key(), json()).dump());
    CHECK(is_same(entry.value(), again.value(entry.key(), json())));
  }
  return report;
}

json operations(const json& report, const std::string& id, const std::string& kind) {
  json found = json::array();
  for (const json& item : report["items"]) {
    for (const json& operation : item["id"] == id ? item.value("operations", json()) : json()) {
      if (operation["op"] == kind) found.push_back(operation);
    }
  }
  return found;
}

TEST_CASE("the members of PSS 5.9 run, and convert to the same operations") {
  const json report = run_both_ways(designed_members());
  // The standard gives its beam 310 kg.
  CHECK(report["items"][0]["weight_kg"].get<double>() == Near{310, 1});
  CHECK(operations(report, "P001", "place").size() == 3);
}

TEST_CASE("the work of PSS 5.10 runs, and converts to the same operations") {
  const json report = run_both_ways(worked_members());
  CHECK(!operations(report, "A6", "burn").empty());
  CHECK(operations(report, "A8", "drill").size() + operations(report, "A8", "punch").size() == 6);
  CHECK(operations(report, "A9", "mark") ==
        json::parse(R"([{"op":"mark","face":"o","x_mm":100,"y_mm":160,"text":"123456"}])"));
  CHECK(operations(report, "A10", "fold").size() == 3);
}

TEST_CASE("the mitred frame of PSS 6.4 runs, and converts to the same operations") {
  const json report = run_both_ways(mitred_frame());
  const json saws = operations(report, "P012", "saw");
  CHECK(saws[0]["web_angle_deg"].get<double>() == Near{43.093, 0.001});
  CHECK(saws[1]["web_angle_deg"].get<double>() == Near{-3.814, 0.001});
  CHECK(operations(report, "P012", "burn").empty());
}

TEST_CASE("the end plate joint of PSS 6.5 runs, and converts to the same operations") {
  const json report = run_both_ways(end_plate_joint());
  const json holes = operations(report, "Pos001", "drill");
  CHECK(holes.size() == 6);
  CHECK(std::ranges::count(holes, json::parse(R"({"op":"drill","face":"u","x_mm":750,"y_mm":95,"diameter_mm":25})")) ==
        1);
  CHECK(report["bolts"][0]["count"] == 6);
  // An IPE 400 is published with 1.467 m² a metre.
  CHECK(report["welds"][0]["length_mm"].get<double>() == Near{1467, 0.5});
}

TEST_CASE("cut members of every kind run, and convert to the same operations") { run_both_ways(cut_members()); }

TEST_CASE("converting a model loses no piece, whatever its marks") {
  Pss model;
  const Pss::Ref flat = model.section("B", "FL80x10");
  const Pss::Ref plate = model.member("../p", flat, 200);
  model.locate(plate);
  model.locate(model.member("../P", flat, 300));
  model.locate(plate, model.locate(model.member("nul", model.section("I", "IPE200"), 1000)), "",
               from_above({300, 0, -100}), {"NY"});
  const Scratch scratch;
  scratch.write("model.stp", model.text());
  CHECK(scratch.run("steelpost convert model.stp nc/").status == 0);
  CHECK(scratch.list("nc") == "_._P~2.nc1 _._p-loose.nc1 _._p.nc1 _nul.nc1 _nul.xas");
  const json report = json::parse(scratch.run("steelpost check nc --json").out);
  int pieces = 0;
  for (const json& item : report["items"]) pieces += item["kind"] == "part" ? item["count"].get<int>() : 0;
  CHECK(pieces == 4);
  scratch.write("nc/old.nc1", "");
  CHECK(has(scratch.run("steelpost convert model.stp nc --json").out, "OtherFiles"));
}

TEST_CASE("a model's lists are files of the run, and its text stays text in them") {
  const Scratch scratch;
  scratch.write("model.stp", replaced(end_plate_joint().text(), "POS101", "=<b>"));
  CHECK(scratch.run("steelpost post model.stp").status == 0);
  CHECK(has(scratch.read("out/bolts.csv"), "\r\n'=<b>,6914-M24X90MUZS-10.9-TZN,ASSEMBLY,,,,,site,6,model.stp,"));
  CHECK(has(scratch.read("out/lists.html"), "=&lt;b&gt;"));
  scratch.write("model.stp", mitred_frame().text());
  CHECK(scratch.run("steelpost post model.stp").status == 0);
  CHECK(!has(scratch.list("out"), "bolts.csv"));
}

}  // namespace
}  // namespace steelpost::test
