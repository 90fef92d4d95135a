#include <nlohmann/json.hpp>

#include "tests/support/bent_meshes.hpp"
#include "tests/support/process.hpp"

// An item that passes several machines, as the commands show it.
namespace steelpost::test {
namespace {

using Json = nlohmann::json;

Json report_of(const Scratch& folder, const std::string& command) {
  return Json::parse(folder.run("steelpost " + command + " --json").out);
}

TEST_CASE("a bent mesh has one item, the operations of both machines, and a job for each") {
  const Scratch folder;
  folder.write("a.pxml", pxml(tag("Name", "T&lt;1&gt;") + trough(), "mesh", 2));
  const Json report = report_of(folder, "run a.pxml");
  REQUIRE(report.at("items").size() == 1);
  const Json& item = report.at("items").at(0);
  CHECK(item.at("machine") == "mesh-welder");
  CHECK(item.at("route") == Json{"mesh-welder", "mesh-bender"});
  CHECK(item.at("wire_length_mm").get<double>() == Near{3 * (1100 - 2 * kCornerSavesMm) + 4 * 600, 1e-3});
  CHECK(item.at("operations").size() == 12 + 2);
  CHECK(item.at("operations").back() == Json{{"op", "bend"}, {"angle_deg", 90}, {"radius_mm", 20}, {"wires", 3}});
  CHECK(report.at("jobs").at(0).at("machine") == "mesh-welder");
  CHECK(report.at("jobs").at(1).at("machine") == "mesh-bender");
  for (const char* text : {"Bent: 500 × 600 × 300", "2 bending strokes", "Element E1"})
    CHECK_MESSAGE(has(folder.read("out/report.html"), text), text);
  for (const char* text : {"T&lt;1&gt;", "7 wires, 3 of them bent", "Pallet order 1 of 1"})
    CHECK_MESSAGE(has(folder.read("out/tags.html"), text), text);

  REQUIRE(folder.run("steelpost post a.pxml --emit svg --out svg").status == 0);
  CHECK(has(folder.list("svg"), "-bent.svg"));

  for (const char* jobs : {"out", "out/mesh-bender-0001.job", "out/mesh-welder-0001.job"}) {
    CAPTURE(jobs);
    const Json again = report_of(folder, std::string("sim ") + jobs);
    REQUIRE(again.at("items").size() == 1);
    for (const char* key : {"kind", "machine", "route", "count", "status", "wire_count", "weight_kg"})
      CHECK(again.at("items").at(0).at(key) == item.at(key));
  }
}

TEST_CASE("the bender gets the sheet that was really welded") {
  const Scratch folder;
  folder.write("a.pxml", pxml(trough(), "mesh"));
  REQUIRE(folder.run("steelpost post a.pxml").status == 0);
  // The bender has no electrode, so alone it bends its nominal blank well.
  CHECK(folder.run("steelpost sim out/mesh-bender-0001.job --fault dead-electrode").status == 0);

  // This sheet has one wire 3 mm too far out, but the same name and weight.
  folder.write("a.pxml", replaced(pxml(trough(), "mesh"), slave(500, 150), slave(500, 153)));
  REQUIRE(folder.run("steelpost post a.pxml --out other").status == 0);
  const Json mixed = report_of(folder, "sim out/mesh-bender-0001.job other/mesh-welder-0001.job");
  REQUIRE(mixed.at("items").size() == 1);
  CHECK(mixed.at("items").at(0).at("deviation_mm").get<double>() == Near{3, 0.02});
  CHECK(has(mixed.at("findings").at(0).at("message"), "on mesh-bender"));
}

TEST_CASE("meshes keep their pallet order on both machines, and a wish may name the later one") {
  const std::string flat = wire_along_x(0, 50, 300) + wire_along_x(0, 250, 300) + slave(50, 7) + slave(250, 7);
  const std::string wishing =
      masters({{0, 500}, {90, 200}}, 0, 0, tag("Machine", "far")) + slave(100, 7) + slave(300, 7);
  const std::string next = "</Steel><Steel Type=\"mesh\">";
  const Shop shop(pxml(trough() + next + flat + next + wishing + next + wishing, "mesh"),
                  "[[machine]]\nkind = 'mesh-bender'\nname = 'far'\n[[machine]]\nkind = 'mesh-bender'\n"
                  "[[machine]]\nkind = 'mesh-welder'\n");
  CHECK(shop.codes() == "");
  const std::vector<postproc::JobPlan> jobs = group_into_jobs(shop.plant, shop.order, shop.assignments, true);
  REQUIRE(jobs.size() == 2);
  CHECK(jobs[0].items == std::vector<std::size_t>{0, 1, 2, 3});
  CHECK(jobs[1].file == "far-0001.job");
  CHECK(jobs[1].items == std::vector<std::size_t>{0, 2, 3});
}

TEST_CASE("a cage is placed by hand, from a list") {
  const Scratch folder;
  folder.write("a.pxml", pxml(trough(), "cage", 2));
  const Json report = report_of(folder, "run a.pxml");
  REQUIRE(report.at("items").size() == 8);
  const Json& cage = report.at("items").at(0);
  CHECK(cage.at("kind") == "cage");
  CHECK(cage.at("status") == "ok");
  REQUIRE(cage.at("operations").size() == 7);
  CHECK(cage.at("operations").at(6).at("part") == report.at("items").at(7).at("id"));
  CHECK(cage.at("operations").at(6).at("origin_mm") == Json{493, 0, 150});
  CHECK(has(folder.read("out/placing.html"), "493, 0, 150"));
}

}  // namespace
}  // namespace steelpost::test
