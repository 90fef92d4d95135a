#include <nlohmann/json.hpp>

#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;

Json finding(const Json& report, const std::string& code) {
  for (const Json& each : report.at("findings")) {
    if (each.at("code") == code) return each;
  }
  FAIL("no finding ", code, " in ", report.at("findings").dump());
  return {};
}

TEST_CASE("the examples run within tolerance, and sim gives the same from the jobs alone") {
  const Scratch folder;
  const Finished run = folder.run("steelpost run '" + project_path("examples") + "' --json");
  REQUIRE(run.status == 0);
  CHECK(run.out == folder.read("out/report.json"));
  const Json report = Json::parse(run.out);
  CHECK(report.at("items").size() == 30);
  for (const Json& each : report.at("findings"))
    CHECK((each.at("severity") == "info" || each.at("severity") == "hint"));
  for (const Json& item : report.at("items")) {
    if (item.at("kind") != "assembly") CHECK(item.at("deviation_mm").get<double>() <= 0.5);
  }

  const Json again = Json::parse(folder.run("steelpost sim out --json").out);
  CHECK(again.at("items").size() == 28);  // the two assemblies have no job
  for (const Json& job : report.at("jobs")) {
    CHECK(job.at("ticks") == job.at("planned_ticks"));
    const auto same = [&](const Json& other) {
      return other.at("trace_hash") == job.at("trace_hash") && other.at("ticks") == job.at("ticks");
    };
    CHECK(std::ranges::count_if(again.at("jobs"), same) == 1);
  }
  const std::string page = folder.read("out/report.html");
  CHECK(page.find("<h2>Findings") < page.find("<svg"));
  CHECK(has(page, "class=\"formed\""));
  CHECK(!has(page, "http:"));
}

TEST_CASE("feedback can name an assembly") {
  const Scratch folder;
  CHECK(folder.run("steelpost check '" + project_path("examples") + "' --feedback f.pxml").status == 0);
  CHECK(has(folder.read("f.pxml"), "ItemType=\"Assembly\""));
}

TEST_CASE("the report has the fields of the interface") {
  const Scratch folder;
  folder.write("a.pxml", pxml(bar(8, {{0, 96}, {135, 232}}, "", 3)));
  folder.write("b.pxml", replaced(small_mesh(), "E1", "E2"));
  folder.write("c.nc", nc({}, "BO\n  o 100 25 14\nSI\n  v 300 50 0 10 \"Ü\\\n"));
  const Json report = Json::parse(folder.run("steelpost post a.pxml b.pxml c.nc --json").out);
  CHECK(report.at("items").at(0) == Json::parse(R"({"id": "0.0.0.0.0", "source": "a.pxml", "line": 4, "kind": "bar",
      "machine": "stirrup-bender", "count": 3, "status": "ok", "order": "A1", "element": "E1", "grade": "B500B",
      "length_mm": 335.1239, "weight_kg": 0.1322, "operations": [{"op": "feed", "length_mm": 76.0},
      {"op": "bend", "angle_deg": 135.0, "radius_mm": 20.0}, {"op": "feed", "length_mm": 212.0}, {"op": "cut"}]})"));
  CHECK(report.at("items").at(1).at("wire_count") == 6);
  CHECK(report.at("items").at(1).at("wire_length_mm") == 3600);
  CHECK(report.at("items").at(2).at("operations") == Json::parse(R"([
      {"op": "saw", "x_mm": 0, "web_angle_deg": 0, "flange_angle_deg": 0},
      {"op": "mark", "face": "v", "x_mm": 300, "y_mm": 50, "text": "\"Ü\\"},
      {"op": "drill", "face": "o", "x_mm": 100, "y_mm": 25, "diameter_mm": 14},
      {"op": "saw", "x_mm": 1000, "web_angle_deg": 0, "flange_angle_deg": 0}])"));
  CHECK(
      report.at("stock") ==
      Json::parse(
          R"([{"machine": "beam-line", "material": "IPE200 S235", "length_mm": 6000, "count": 1, "scrap_mm": 5000}])"));
  CHECK(!report.at("jobs").at(0).contains("ticks"));
  CHECK(folder.list("out") == "beam-line-0001.job mesh-welder-0001.job report.json stirrup-bender-0001.job");
  CHECK(!Json::parse(folder.run("steelpost check a.pxml --json").out).contains("jobs"));
}

TEST_CASE("the same order gives the same job, wherever it lies and whatever the locale") {
  const Scratch folder;
  const std::string examples = "'" + project_path("examples") + "'";
  CHECK(folder
            .run("steelpost post " + examples + " --out a && cp -r " + examples +
                 " copy && LC_ALL=de_DE.UTF-8 MALLOC_PERTURB_=165 "
                 "steelpost post copy --out b && diff -r -x report.json -x '*.csv' -x lists.html a b")
            .status == 0);
}

TEST_CASE("bad inputs give file, line and cause, and the others are still done") {
  const Scratch folder;
  folder.write("good.pxml", zigzag_bar());
  folder.write("empty.pxml", "");
  folder.write("cut.pxml", zigzag_bar().substr(0, 300));
  folder.write("picture.nc", "\x89PNG\r\n\x1A\n");
  const Finished run = folder.run("steelpost run missing.pxml empty.pxml cut.pxml picture.nc good.pxml --json");
  CHECK(run.status == 2);
  const Json report = Json::parse(run.out);
  CHECK(finding(report, "CannotRead").at("source") == "missing.pxml");
  CHECK(finding(report, "EmptyFile").at("source") == "empty.pxml");
  CHECK(finding(report, "UnknownFormat").at("source") == "picture.nc");
  CHECK(has(run.err, "cut.pxml:4: error: The file ends before its closing tag"));
  CHECK(report.at("items").at(0).at("status") == "ok");
  CHECK(report.at("jobs").size() == 1);
}

TEST_CASE("exit statuses") {
  const Scratch folder;
  folder.write("good.pxml", zigzag_bar());
  folder.write("long.pxml", pxml(bar(8, {{0, 19'200}})));
  folder.write("notes/read me.txt", "hello");
  const std::vector<std::pair<std::string, int>> rows{{"--version", 0},
                                                      {"run --help", 0},
                                                      {"plant", 0},
                                                      {"check good.pxml notes", 0},
                                                      {"post good.pxml", 0},
                                                      {"dump out/*.job", 0},
                                                      {"sim out/*.job --fault springback=3", 1},
                                                      {"sim --fault slip=2 out/*.job", 1},
                                                      {"check long.pxml good.pxml", 1},
                                                      {"", 2},
                                                      {"run", 2},
                                                      {"weld", 2},
                                                      {"check notes", 2},
                                                      {"dump good.pxml", 2},
                                                      {"sim good.pxml", 2},
                                                      {"sim out/*.job --fault slip", 2},
                                                      {"sim out/*.job --fault rust=1", 2},
                                                      {"check good.pxml --plant none.toml", 2},
                                                      {"post good.pxml --out good.pxml", 2}};
  for (const auto& [arguments, status] : rows) {
    CAPTURE(arguments);
    CHECK(folder.run("steelpost " + arguments).status == status);
  }
}

TEST_CASE("an empty value is wrong usage, and does not stand for the default") {
  const Scratch folder;
  folder.write("a.pxml", zigzag_bar());
  for (const std::string arguments : {"post a.pxml --plant ''", "post a.pxml --stock ''", "post a.pxml --out ''",
                                      "check a.pxml --feedback ''", "plant --plant ''", "user list --data ''"}) {
    CAPTURE(arguments);
    const Finished run = folder.run("steelpost " + arguments);
    CHECK(run.status == 2);
    CHECK(has(run.err, "is empty"));
  }
  CHECK(folder.list(".") == ".err .out a.pxml");
}

TEST_CASE("a word that is no command is named, above the list of commands") {
  const Finished run = Scratch().run("steelpost rnu a.pxml");
  CHECK(run.status == 2);
  CHECK(run.err.starts_with("steelpost: \"rnu\" is no command."));
  CHECK(has(run.err, "convert"));
}

TEST_CASE("an order's text cannot steer the terminal") {
  const Scratch folder;
  folder.write("a.nc", replaced(nc({.length_mm = 30'000}), "M1", "a\x1B[2J\u009B2J§"));
  CHECK(has(folder.run("steelpost check a.nc").err, "Part a [2J  2J§ "));
}

TEST_CASE("plant prints nothing but a plant") {
  const Finished run = Scratch().run("steelpost plant --plant none.toml");
  CHECK(run.status == 2);
  CHECK(run.out == "");
  CHECK(has(run.err, "[CannotRead]"));
}

TEST_CASE("a path named twice is read once, --out is never input, and no stale job stays") {
  const Scratch folder;
  folder.write("in/a.pxml", zigzag_bar());
  folder.write("in/out/old.pxml", small_mesh());
  for (const std::string command : {"ln -s a.pxml in/link.pxml; steelpost run in ./in/a.pxml in/ --out in/out --json",
                                    "steelpost run in --out in/out/ --json"}) {
    const Json report = Json::parse(folder.run(command).out);
    CHECK(report.at("items").size() == 1);
    CHECK(report.at("findings").empty());
  }
  CHECK(folder.run("steelpost post in/out/old.pxml --out in/out").status == 0);
  CHECK(folder.list("in/out") == "mesh-welder-0001.job old.pxml report.json");
  CHECK(Json::parse(folder.run("steelpost post in/out --out in/out --json").out).at("findings").empty());
}

TEST_CASE("a run removes only its own kind of files, and none where it could read nothing") {
  const Scratch folder;
  folder.write("a.pxml", zigzag_bar());
  folder.write("b.pxml", small_mesh());
  folder.write("out/customer-2024.job", "notes");
  folder.write("out/report.html", "a user's own");
  REQUIRE(folder.run("steelpost post a.pxml && cp out/stirrup-bender-0001.job out/keep-0001.job").status == 0);
  CHECK(folder.run("steelpost run missing.pxml").status == 2);
  CHECK(folder.list("out") == "customer-2024.job keep-0001.job report.html report.json stirrup-bender-0001.job");
  CHECK(folder.run("steelpost post b.pxml").status == 0);
  CHECK(folder.list("out") == "customer-2024.job keep-0001.job mesh-welder-0001.job report.html report.json");
}

TEST_CASE("run writes the papers, post on request, and no stale paper stays") {
  const Scratch folder;
  folder.write("a.pxml", zigzag_bar());
  folder.write("out/tags-2.html", "a user's own");
  const std::string job = " stirrup-bender-0001.job tags-2.html";
  REQUIRE(folder.run("steelpost run a.pxml").status == 0);
  CHECK(folder.list("out") == "report.html report.json schedule.csv schedule.html" + job + " tags.html");
  REQUIRE(folder.run("steelpost post a.pxml").status == 0);
  CHECK(folder.list("out") == "report.json" + job);
  REQUIRE(folder.run("steelpost post a.pxml --papers").status == 0);
  CHECK(folder.list("out") == "report.json schedule.csv schedule.html" + job + " tags.html");
}

TEST_CASE("check answers in PXML, and never over an input") {
  const Scratch folder;
  const std::string order = pxml(bar(8, {{0, 19'200}}));
  folder.write("in/a.pxml", order);
  for (int round = 0; round < 2; ++round) {
    const Finished check = folder.run("steelpost check in --feedback in/answer.pxml");
    CHECK(check.status == 1);
    CHECK(!has(check.err, "answer.pxml"));
    CHECK(has(folder.read("in/answer.pxml"), "MaxBarLen"));
  }
  for (const std::string arguments :
       {"in --feedback in/a.pxml", "in/a.pxml --feedback ./in/a.pxml", "in --feedback no/b"})
    CHECK(folder.run("steelpost check " + arguments).status == 2);
  folder.write("in/b.pxml", zigzag_bar());
  CHECK(folder.run("steelpost check --feedback in/[ab].pxml").status == 2);
  CHECK(folder.read("in/a.pxml") == order);
  folder.write("plant.toml", "colour = 1");
  CHECK(folder.run("steelpost check in/a.pxml --plant plant.toml --feedback b.pxml").status == 2);
  CHECK(has(folder.read("b.pxml"), "BadPlant"));
}

TEST_CASE("a damaged BVBS record is made only on request, and its manual work is reported") {
  const Scratch folder;
  folder.write("a.abs",
               "BF2D@HjA@r1@i@p7@l1000@n2@e0.888@d12@gB500B@s48@v@Gl400@w90@l600@w0@MaLenton@bA12@c1@n@o@p@C1@\r\n");
  CHECK(folder.run("steelpost check a.abs").status == 1);
  const Json item = Json::parse(folder.run("steelpost check a.abs --accept-damaged --json").out).at("items").at(0);
  CHECK(item.at("status") == "warning");
  CHECK(item.at("manual_work") ==
        Json::parse(R"([{"kind": "coupler", "place": "start", "type": "A12", "maker": "Lenton"}])"));
}

TEST_CASE("the plant file's path mapping leads to an include, from any folder") {
  const Scratch folder;
  folder.write("works/cad/a.pxml", zigzag_bar());
  folder.write("works/plant.toml", "[[path_map]]\nfrom = 'P:'\nto = 'cad'\n");
  folder.write("in/d.pxml", tag("PXML_Document", tag("Order", tag("Include", "P:\\a.pxml"))));
  CHECK(folder.run("steelpost check in").status != 0);
  const Finished check = folder.run("steelpost check in --plant works/plant.toml --json");
  CHECK(check.status == 0);
  CHECK(Json::parse(check.out).at("items").size() == 1);
}

TEST_CASE("a placed bar has its placement in the report") {
  const Scratch folder;
  folder.write("a.pxml", pxml(bar(8, {{0, 500}}, tag("X", 100) + tag("Z", 30) + tag("RotZ", 90))));
  const Json item = Json::parse(folder.run("steelpost check a.pxml --json").out).at("items").at(0);
  CHECK(item.at("placement").at("in_element") ==
        Json::parse(R"({"origin_mm": [100, 0, 30], "x_axis": [0, 1, 0], "z_axis": [0, 0, 1]})"));
}

TEST_CASE("a run that cannot write leaves the last one's files as they were") {
  const Scratch folder;
  folder.write("a.pxml", zigzag_bar());
  REQUIRE(folder.run("steelpost post a.pxml").status == 0);
  const std::string before = folder.read("out/report.json");
  const Finished full = folder.run("ulimit -f 16; steelpost post '" + project_path("examples") + "'");
  CHECK(full.status == 2);
  CHECK(has(full.err, "cannot be written"));
  CHECK(folder.list("out") == "report.json stirrup-bender-0001.job");
  CHECK(folder.read("out/report.json") == before);
}

TEST_CASE("one mark or element in two files is a warning with both and the total") {
  const Scratch folder;
  folder.write("a.nc", nc({.count = 2}));
  folder.write("b.nc", nc({.count = 3}));
  folder.write("c.nc", replaced(nc({}), "A1", "A2"));
  folder.write("a.pxml", small_mesh(4));
  folder.write("b.pxml", zigzag_bar());
  const Finished check = folder.run("steelpost check *.nc *.pxml");
  CHECK(check.status == 0);
  CHECK(has(check.err, "Mark M1 of order A1 is in a.nc (2) and b.nc (3): 5 are made in all."));
  CHECK(has(check.err, "Element E1 of order A1 is in a.pxml (4) and b.pxml (1): 5 are made in all."));
  CHECK(has(check.out, "2 warnings"));
}

TEST_CASE("a trace has a row for each tick, and an emergency stop ends it") {
  const Scratch folder;
  folder.write("a.pxml", pxml(bar(8, {{0, 500}})));
  const Json job =
      Json::parse(folder.run("steelpost post a.pxml >&2; steelpost sim out --trace t.csv --json").out).at("jobs").at(0);
  const std::string trace = folder.read("t.csv");
  CHECK(trace.starts_with(
      "tick,feed_mm,pin_deg,mandrel_side_mm,roller_mm,twist_deg,tool,cutter,mandrel_um,stretch_um,second_strand\n0,"));
  CHECK(std::ranges::count(trace, '\n') == job.at("ticks").get<int>() + 1);
  CHECK(trace.ends_with(",600.000000,0.000000,0.000000,0.000000,0.000000,0,0,0,0,0\n"));  // the trim and the bar

  const Finished stopped = folder.run("steelpost sim out --fault estop@900 --json");
  CHECK(stopped.status == 1);
  const Json report = Json::parse(stopped.out);
  CHECK(report.at("jobs").at(0).at("ticks") == 901);
  CHECK(has(finding(report, "EmergencyStop").at("message"), "in doubt: 1"));
  CHECK(report.at("items").at(0).at("status") == "error");
  CHECK(has(folder.run("steelpost dump out/*.job").out, "feed length_mm=500.000\n"));
}

TEST_CASE("an order's text stays text in the page") {
  const Scratch folder;
  folder.write("<b>.nc",
               replaced(nc(plate(100, 50, 5), "SI\n  v 5 5 0 5 <script>\"&\n"), "M1", "\"><script>x</script>"));
  REQUIRE(folder.run("steelpost run .").status == 0);
  const std::string page = folder.read("out/report.html");
  CHECK(!has(page, "<script"));
  CHECK(has(page, "&quot;&gt;&lt;script&gt;x"));
  CHECK(has(page, "&lt;b&gt;.nc"));
}

}  // namespace
}  // namespace steelpost::test
