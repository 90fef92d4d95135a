#include <nlohmann/json.hpp>
#include <numbers>

#include "drivers/remarks.hpp"
#include "postproc/emit/file_names.hpp"
#include "tests/support/checkers.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;

Json first_on(const Json& drawing, const std::string& layer) {
  for (const Json& entity : drawing.at("entities")) {
    if (entity.at("layer") == layer) return entity;
  }
  FAIL("nothing is on ", layer);
  return {};
}

TEST_CASE("ezdxf finds the plate's outline, holes, mark, grade and quantity") {
  if (!has_checkers()) return;
  const Scratch folder;
  // One corner is rounded, with a radius of 40.
  folder.write("p.nc1", nc(plate(200, 100, 10, 3),
                           "AK\n  v 0 0 0\n  200 0 0\n  200 60 40\n  160 100 0\n  0 100 0\n  0 0 0\n"
                           "BO\n  v 50.8 25.4 22\nSI\n  v 20 70 0 10 Б-1\n"));
  folder.write("inches.toml", "units = 'inches'\n");
  for (const double unit_mm : {1.0, 25.4}) {
    REQUIRE(folder.run(std::string("steelpost post p.nc1 --emit dxf") + (unit_mm > 1 ? " --plant inches.toml" : ""))
                .status == 0);
    const Json drawing = Json::parse(folder.run(ezdxf_command("out/*.dxf")).out).front();
    CHECK(drawing.at("faults") == 0);
    CHECK(drawing.at("units") == (unit_mm > 1 ? 1 : 4));
    CHECK(first_on(drawing, "OUTLINE").at("closed") == true);
    CHECK(first_on(drawing, "OUTLINE").at("area").get<double>() * unit_mm * unit_mm ==
          Near{20'000 - 1600 * (1 - std::numbers::pi / 4), 2});
    CHECK(first_on(drawing, "HOLES").at("x").get<double>() * unit_mm == Near{50.8, 1e-3});
    CHECK(first_on(drawing, "HOLES").at("radius").get<double>() * unit_mm == Near{11, 1e-3});
    CHECK(first_on(drawing, "MARKS").at("text") == "Б-1");
    for (const char* text : {"\"Mark: ", "\"Grade: S235", "\"Quantity: 3\""}) CHECK(has(drawing.dump(), text));
  }
}

TEST_CASE("names differ even where case is ignored, and stay in their folder") {
  postproc::FileNames names;
  const std::vector<std::pair<std::string, std::string>> rows{
      {"M1", "M1"},    {"m1", "m1~2"}, {"M1", "M1~3"},  {"m1~2", "m1_2"}, {"../a", "_.._a"},
      {"Б1", "Б1"},    {"б1", "б1~2"}, {"В1", "В1"},    {"Ä", "Ä"},       {"ä", "ä~2"},
      {"con", "_con"}, {"", "_"},      {"-rf", "_-rf"}, {"a\nb", "a_b"},  {"a:b", "a_b~2"}};
  for (const auto& [mark, stem] : rows) CHECK(names.stem_for(mark) == stem);
  // A control, a line separator, and a right-to-left mark.
  CHECK(names.stem_for("c\u009Bd\u2028e\u200Ff") == "c_d_e_f");
  CHECK(names.stem_for(std::string(300, 'x')).size() == 100);
}

TEST_CASE("each item gets a well-formed SVG, a bar gets no DXF, and a shop's own drawing is not written over") {
  const Scratch folder;
  folder.write("in/bar.pxml", zigzag_bar());
  folder.write("in/p.nc1", replaced(nc(plate(200, 100, 10)), "S235", "<script>&\uFFFF"));
  const Json report = Json::parse(folder.run("steelpost post in --emit svg --json").out);
  REQUIRE(report.at("files").size() == 2);
  CHECK_FALSE(report.contains("jobs"));
  CHECK(
      folder.run("/usr/bin/python3 -c 'import sys, xml.dom.minidom as m; [m.parse(f) for f in sys.argv[1:]]' out/*.svg")
          .status == 0);
  const std::string own = "out/" + report.at("files").at(1).at("file").get<std::string>();
  CHECK(has(folder.read(own), "&lt;script&gt;&amp;"));

  const Finished dxf = folder.run("steelpost post in --emit dxf");
  CHECK(dxf.status == 1);
  CHECK(has(dxf.err, "[NotEmitted]"));
  folder.write(own, "<svg/>");
  CHECK(folder.run("steelpost post in --emit svg").status == 2);
  CHECK(folder.read(own) == "<svg/>");
}

TEST_CASE("a shop with only a torch burns or spots its holes, and saws its sections from a list") {
  const Scratch folder;
  folder.write("plant.toml", replaced(torch_plant(), "units = \"mm\"", "units = 'inches'"));
  folder.write("in/p.nc1", nc(plate(200, 100, 20), "BO\n  v 50.8 50.8 30\n  v 152.4 25.4 6.35\n"));
  folder.write("in/beam.nc1",
               nc({.length_mm = 3819.525, .mitres_deg = {0, 30, 0, 0}, .count = 2}, "BO\n  v 76.2 101.6 20.64\n"));
  const Finished run = folder.run("steelpost run in --plant plant.toml --json");
  REQUIRE_MESSAGE(run.status == 0, run.err);
  const Json report = Json::parse(run.out);
  CHECK(report.at("items").at(0).at("machine") == "bench");
  CHECK(report.at("jobs").size() == 1);
  const std::string list = folder.read("out/saw-list.html");
  for (const char* text : {"12'-6 3/8&quot;", "web +30°", "Face v: drill Ø13/16&quot;", "(3&quot;, 4&quot;)",
                           "drill Ø1/4&quot;", "(6&quot;, 1&quot;)"}) {
    CHECK_MESSAGE(has(list, text), text);
  }
  CHECK(has(folder.read("out/report.html"), "saw-list.html"));
}

TEST_CASE("people get only what no machine can make") {
  const Scratch folder;
  folder.write("plant.toml",
               "[[machine]]\nkind = 'workbench'\n[[machine]]\nkind = 'beam-line'\nshortest_part_mm = 500\n");
  folder.write("in/a.nc1", nc({.length_mm = 1000, .count = 500}));
  folder.write("in/b.nc1", nc({.length_mm = 100}));
  const Json items = Json::parse(folder.run("steelpost post in --plant plant.toml --json").out).at("items");
  CHECK(items.at(0).at("machine") == "beam-line");
  CHECK(items.at(1).at("machine") == "workbench");
}

TEST_CASE("the bending schedule takes inches, and its CSV keeps millimetres") {
  const Scratch folder;
  folder.write("inches.toml", "units = 'inches'\n");
  folder.write("bar.pxml", pxml(bar(12, {{0, 914.4}})));
  REQUIRE(folder.run("steelpost post bar.pxml --papers --plant inches.toml").status == 0);
  CHECK(has(folder.read("out/schedule.html"), "<b>3'-0\"</b>"));
  CHECK(has(folder.read("out/tags.html"), "Cut length 3'-0\""));
  CHECK(has(folder.read("out/schedule.csv"), ",914.4,"));
}

TEST_CASE("the list in inches has no millimetres in what is left to people, and names a start that is not 0") {
  const Scratch folder;
  folder.write("plant.toml", replaced(torch_plant(), "units = \"mm\"", "units = 'inches'"));
  folder.write("in/p.nc1", nc(plate(2000, 100, 10), "BO\n  v 1524 50.8g 12.7\nSI\n  v 25.4 76.2 0 10 5 mm (1, 2)\n"));
  std::string contours;
  for (const std::string side : {"v 200", "o 100", "u 100"}) {
    const std::string q = side.substr(1);
    contours += drivers::sentence(
        {"AK\n  ", side.substr(0, 1), " 127 0 0\n  1127 0 0\n  1127", q, " 0\n  127", q, " 0\n  127 0 0\n"});
  }
  folder.write("in/beam.nc1", nc({}, contours));
  REQUIRE(folder.run("steelpost post in --plant plant.toml").status == 0);
  const std::string list = folder.read("out/saw-list.html");
  for (const char* text : {"a thread of 1/2&quot; at (5'-0&quot;, 2&quot;)", "thread Ø1/2",
                           "&quot;5 mm (1, 2)&quot; at (1&quot;, 3&quot;)", "tip is at 5&quot; along"}) {
    CHECK_MESSAGE(has(list, text), std::string(text));
  }
}

TEST_CASE("people get no fold that misses the plate or crosses another") {
  const Scratch folder;
  folder.write("plant.toml", torch_plant());
  for (const auto& [folds, code] : {std::pair("  300 0 300 100 90\n", "[BadFold]"),
                                    std::pair("  100 0 100 100 90\n  0 50 200 50 90\n", "[FoldsCross]")}) {
    folder.write("p.nc1", nc(plate(200, 100, 3), std::string("KA\n") + folds));
    const Finished run = folder.run("steelpost check p.nc1 --plant plant.toml");
    CHECK(run.status == 1);
    CHECK(has(run.out + run.err, code));
  }
}

}  // namespace
}  // namespace steelpost::test
