#include <map>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "drivers/shapes/part.hpp"
#include "postproc/formats/inputs.hpp"
#include "tests/support/bars.hpp"
#include "tests/support/check.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

std::string real_folder() { return corpus_path("dstv/yelu-coding-gh_ifc-xml_matcher"); }

TEST_CASE("the real assembly runs, with nine parts placed and each made once") {
  const std::string folder = real_folder();
  if (folder.empty()) return;
  const Finished run = Scratch().run("steelpost run --json '" + folder + "'");
  CHECK(run.status == 0);
  const auto report = nlohmann::json::parse(run.out);
  std::map<std::string, int> made;
  std::map<std::string, int> placed;
  for (const auto& item : report.at("items")) {
    CHECK(item.at("status") == "ok");
    if (item.at("kind") == "assembly") {
      for (const auto& operation : item.at("operations")) ++placed[operation.at("part")];
      CHECK(item.at("seams").size() == 23);
    } else {
      made[item.at("id")] += item.at("count").get<int>();
      CHECK(item.at("deviation_mm").get<double>() <= 0.5);
    }
  }
  CHECK(placed == made);
  CHECK(made ==
        std::map<std::string, int>{
            {"17", 1}, {"1005", 1}, {"1006", 1}, {"3023", 1}, {"3024", 2}, {"3025", 1}, {"3027", 1}, {"3036", 1}});
}

TEST_CASE("the real assembly's outlines lie on its own weld points") {
  const std::string folder = real_folder();
  if (folder.empty()) return;
  postproc::Order order;
  postproc::read_inputs({{folder + "/example.Xml", true}}, order, [](std::size_t) {});
  const auto& main = order.items.at(1).workpiece.as<drivers::Part>();
  pugi::xml_document xml;
  REQUIRE(xml.load_file((folder + "/example.Xml").c_str()));
  // Those on the back of the main part's web. Its other welds are on its mitred end.
  const pugi::xpath_node_set points = xml.select_nodes("//POINT[@Z=0][FACE_REF/@PART_ID=//PART[1]/@ID]");
  CHECK(points.size() == 12);
  for (const pugi::xpath_node& point : points) {
    const kernel::Point weld{point.node().attribute("X").as_double(), point.node().attribute("Y").as_double()};
    double nearest_mm = 1e9;
    for (const drivers::Scribe& line : main.scribes) {
      CHECK(line.face == kernel::Face::h);
      nearest_mm = std::min(nearest_mm, kernel::distance_mm(line.path, weld));
    }
    CHECK(nearest_mm < 0.01);
  }
  std::string marks;
  for (const drivers::Mark& mark : main.marks) marks += mark.text + " ";
  CHECK(marks == "3023 3024 3024 3025 ");
}

}  // namespace
}  // namespace steelpost::test
