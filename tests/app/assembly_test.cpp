#include <nlohmann/json.hpp>

#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;

struct Bracket : Scratch {
  Bracket() { REQUIRE(run("cp -r '" + project_path("examples/steel/bracket") + "' in").status == 0); }

  void change(const std::string& file, const std::string& from, const std::string& to) const {
    write("in/" + file, replaced(read("in/" + file), from, to));
  }
};

std::size_t marks_of(const Json& item) {
  return static_cast<std::size_t>(
      std::ranges::count_if(item.at("operations"), [](const Json& operation) { return operation.at("op") == "mark"; }));
}

TEST_CASE("an assembly's parts are scribed and made, and it gets its places and its sheet") {
  const Bracket folder;
  folder.change("K1.xas", "\"Lug\"", "\"&lt;b&gt;Lug\"");
  const Finished run = folder.run("steelpost run in --json");
  CHECK(run.status == 0);
  const Json items = Json::parse(run.out).at("items");
  REQUIRE(items.size() == 4);
  const Json& whole = items.at(0);
  CHECK(whole.at("kind") == "assembly");
  CHECK(whole.at("status") == "ok");
  CHECK(whole.at("length_mm") == 500);
  CHECK(whole.at("operations").size() == 4);
  CHECK(whole.at("operations").at(2) == Json::parse(R"({"op": "place", "part": "K11", "origin_mm": [196, 143, 77],
      "x_axis": [0, -1, 0], "y_axis": [0, 0, -1], "item_index": 2})"));
  CHECK(whole.at("seams").at(0).at("length_mm") == 104);
  const auto weight_kg = [&](std::size_t item) { return items.at(item).at("weight_kg").get<double>(); };
  CHECK(weight_kg(0) == Near{weight_kg(1) + 2 * weight_kg(2) + weight_kg(3), 1e-3});
  // Four sides and a mark for each of three parts.
  CHECK(marks_of(items.at(1)) == 15);
  CHECK(items.at(1).at("deviation_mm").get<double>() <= 0.5);

  CHECK(has(folder.read("out/report.html"), "href=\"fitting.html#item-0\""));
  const std::string sheet = folder.read("out/fitting.html");
  CHECK(has(sheet, "<section id=\"item-0\">"));
  CHECK(has(sheet, ">130 to 270<td class=\"n\">230 to 370<"));
  CHECK(has(sheet, "on h, scribed at 196 to 204"));
  CHECK(has(sheet, "488 of FILLET with a = 4"));
  CHECK(has(sheet, "class=\"seam\""));
  CHECK(has(sheet, "&lt;b&gt;Lug"));
  // A sheet must not outlive its order.
  CHECK(folder.run("steelpost post in/K12.nc1").status == 0);
  CHECK(!has(folder.list("out"), "fitting"));
}

TEST_CASE("an assembly with a part that no machine makes is an error, and its other parts are made") {
  const Bracket folder;
  folder.write("plant.toml", "[[machine]]\nname = \"saw\"\nkind = \"beam-line\"\n");
  const Finished check = folder.run("steelpost check in --plant plant.toml --json");
  CHECK(check.status == 1);
  const Json items = Json::parse(check.out).at("items");
  CHECK(items.at(0).at("status") == "error");
  CHECK(items.at(1).at("status") == "ok");
  CHECK(has(check.err, "Assembly K1 cannot be fitted, because its part K11 is not made."));
}

TEST_CASE("a plate with parts on both sides is made with the outlines of one") {
  const Bracket folder;
  // Two stiffeners on its front, and the lug's face on its back.
  folder.write("in/K10.nc1", nc(plate(500, 300, 83)));
  folder.change("K1.xas", R"(x="134" y="-6" z="0")", R"(x="134" y="0" z="100")");
  folder.change("K1.xas", R"(<RY x="0" y="-1" z="0"/>)", R"(<RY x="0" y="1" z="0"/>)");
  folder.change("K1.xas", R"(<BASE x="130" y="152" z="76"/>)", R"(<BASE x="130" y="152" z="-8"/>)");
  folder.write("plant.toml", "[[machine]]\nname = \"table\"\nkind = \"plate-table\"\nby_hand = []\n");
  const Finished post = folder.run("steelpost post in --papers --json --plant plant.toml");
  CHECK(post.status == 0);
  CHECK(marks_of(Json::parse(post.out).at("items").at(1)) == 10);
  CHECK(has(post.err, "without the outlines of the parts that are fitted on h,"));
  CHECK(has(folder.read("out/fitting.html"), "on h, not scribed, at 130 to 270"));

  // A line that its own file orders decides which side that is.
  folder.write("in/K10.nc1", nc(plate(500, 300, 83), "KO\n h 400 250 0\n h 450 250 0\n"));
  CHECK(has(folder.run("steelpost check in --plant plant.toml").err, "that are fitted on v,"));
}

}  // namespace
}  // namespace steelpost::test
