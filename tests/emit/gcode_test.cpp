#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "kernel/math/plane.hpp"
#include "tests/support/checkers.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;
using kernel::Point;

// What the machine does between one switching on and the next switching off, in millimetres.
struct Cut {
  double wait_s = 0;
  double feed_mm_min = 0;
  double lowest_z_mm = 1000;
  bool is_height_locked = false;
  std::vector<Point> ends;
  Point last_centre;
  double last_turn = 0;
};

std::vector<Cut> cuts_in(const std::string& calls) {
  std::vector<Cut> cuts;
  bool is_on = false;
  double scale = 1;
  double feed = 0;
  std::istringstream lines(calls);
  for (std::string line; std::getline(lines, line);) {
    std::string inside = line.substr(line.find('(') + 1);
    std::ranges::replace(inside, ',', ' ');
    std::array<double, 6> value{};
    std::istringstream numbers(inside);
    for (double& each : value) numbers >> each;
    if (has(line, "USE_LENGTH_UNITS")) scale = has(line, "INCHES") ? 25.4 : 1;
    if (has(line, "SET_FEED_RATE")) feed = value[0] * scale;
    if (has(line, "START_SPINDLE")) cuts.emplace_back();
    is_on = has(line, "START_SPINDLE") || (is_on && !has(line, "STOP_SPINDLE"));
    if (!is_on) continue;
    Cut& cut = cuts.back();
    if (has(line, "DWELL")) cut.wait_s = value[0];
    if (has(line, "SET_MOTION_OUTPUT_BIT(2)")) cut.is_height_locked = true;
    if (has(line, "STRAIGHT_FEED")) cut.lowest_z_mm = std::min(cut.lowest_z_mm, value[2] * scale);
    if (has(line, "ARC_FEED")) {
      cut.last_centre = Point{value[2], value[3]} * scale;
      cut.last_turn = value[4];
    }
    if (has(line, "STRAIGHT_FEED") || has(line, "ARC_FEED")) {
      cut.ends.push_back(Point{value[0], value[1]} * scale);
      cut.feed_mm_min = feed;
    }
  }
  return cuts;
}

TEST_CASE("LinuxCNC runs half a kerf outside the plate and inside its hole, in both dialects and both units") {
  if (!has_checkers()) return;
  for (const std::string dialect : {"linuxcnc", "grbl"}) {
    for (const std::string units : {"mm", "inches"}) {
      CAPTURE(dialect);
      CAPTURE(units);
      const Scratch folder;
      folder.write("plant.toml", replaced(torch_plant(), "units = \"mm\"", "units = '" + units + "'"));
      folder.write("p.nc1", nc(plate(200, 100, 10), "BO\n  v 60 30 24\n"));
      REQUIRE(folder.run("steelpost post p.nc1 --plant plant.toml --emit gcode --dialect " + dialect).status == 0);
      CHECK(folder.list("out") == "report.json torch-0001-sheet1-x1.ngc");
      CHECK(has(folder.read("out/torch-0001-sheet1-x1.ngc"), units == "mm" ? "\nG21 " : "\nG20 "));
      const Finished read = folder.run(rs274_command("out/*.ngc"));
      REQUIRE_MESSAGE(read.status == 0, read.err);

      // The chart's row for 10 mm: 1,810 mm/min, a pierce of 0.5 s and a kerf of 1.91 mm. A small hole gets 60 %.
      const std::vector<Cut> cuts = cuts_in(read.out);
      REQUIRE(cuts.size() == 2);
      const Cut& hole = cuts[0];
      CHECK(distance(hole.ends.back(), hole.last_centre) == Near{12 - 1.91 / 2, 0.005});
      CHECK(hole.last_turn == 1);
      CHECK(hole.feed_mm_min == Near{0.6 * 1810, 0.2});
      CHECK(hole.is_height_locked == (dialect == "linuxcnc"));
      const Cut& outline = cuts[1];
      CHECK(outline.last_turn == -1);
      CHECK(outline.feed_mm_min == Near{1810, 0.2});
      CHECK(outline.wait_s == Near{0.5});
      CHECK_FALSE(outline.is_height_locked);
      kernel::Box box;
      // The first end is the pierce, in the scrap.
      for (std::size_t index = 1; index < outline.ends.size(); ++index) box.include(outline.ends[index]);
      CHECK(box.size().x == Near{201.91, 0.005});
      CHECK(box.size().y == Near{101.91, 0.005});
      CHECK(distance(hole.last_centre - box.low, Point{60.955, 30.955}) < 0.005);
    }
  }
}

TEST_CASE("equal sheets are one file, and the repeats add up to the order") {
  if (!has_checkers()) return;
  const Scratch folder;
  folder.write("plant.toml", "[[machine]]\nkind = 'plate-table'\nsheets_mm = [[1000, 500]]\n");
  folder.write("p.nc1", nc(plate(450, 450, 10, 7)));
  const Json report = Json::parse(folder.run("steelpost post p.nc1 --plant plant.toml --emit gcode --json").out);
  CHECK(folder.list("out") == "plate-table-0001-sheet1-x3.ngc plate-table-0001-sheet2-x1.ngc report.json");
  CHECK(has(folder.read("out/plate-table-0001-sheet1-x3.ngc"), "(repeat: 3 sheets"));
  CHECK(cuts_in(folder.run(rs274_command("out/*-x3.ngc")).out).size() == 2);
  CHECK(cuts_in(folder.run(rs274_command("out/*-x1.ngc")).out).size() == 1);
  CHECK(report.at("files").at(0).at("repeat") == 3);
  CHECK(report.at("files").at(0).at("items").at(0).at("count") == 2);
  CHECK(report.at("stock").at(0).at("count") == 4);

  // A program that is left over would be cut a second time.
  folder.write("out/mine.ngc", "M2\n");
  REQUIRE(folder.run("steelpost post p.nc1 --plant plant.toml").status == 0);
  CHECK(folder.list("out") == "mine.ngc plate-table-0001.job report.json");
}

TEST_CASE("drills, taps, marks and probing are valid G-code, and each tool is asked for once") {
  if (!has_checkers()) return;
  for (const std::string dialect : {"linuxcnc", "grbl"}) {
    const Scratch folder;
    folder.write("plant.toml",
                 "[[machine]]\nkind = 'plate-table'\ngcode_height = 'probe'\ngcode_dialect = '" + dialect + "'\n");
    folder.write("p.nc1", nc(plate(200, 100, 10, 2), "BO\n  v 60 30 22\n  v 120 30g 12\nSI\n  v 20 70 0 10 A1\n"));
    REQUIRE(folder.run("steelpost post p.nc1 --plant plant.toml --emit gcode").status == 0);
    const Finished read = folder.run(rs274_command("out/*.ngc"));
    REQUIRE_MESSAGE(read.status == 0, read.err);
    CHECK(folder.run("grep -h MSG out/*.ngc | cut -d' ' -f4,5 | xargs").out ==
          "drill 10.2 drill 22 tap 12 marker and plasma torch\n");
    CHECK(has(read.out, "RIGID_TAP") == (dialect == "linuxcnc"));
    CHECK(has(read.out, "STRAIGHT_PROBE"));
    CHECK(cuts_in(read.out).front().lowest_z_mm < -10);
  }
}

TEST_CASE("a tap comes after the punch that makes its hole, and a slot is milled at half the feed of its plunge") {
  const Scratch folder;
  folder.write("plant.toml", "[[machine]]\nkind = 'plate-table'\nholes = ['punch', 'drill']\n");
  folder.write("p.nc1", nc(plate(200, 100, 10),
                           "BO\n  v 60 30g 12\n  v 60 30 10.2\n"
                           "  v 120 30 20 0l 20 0 0\n**DSTV-NC-VERSION-8-FERTIGUNGSART=+BOHREN\n"));
  REQUIRE(folder.run("steelpost post p.nc1 --plant plant.toml --emit gcode").status == 0);
  CHECK(folder.run("grep -h MSG out/*.ngc | cut -d' ' -f4 | xargs").out == "flat punch tap plasma\n");
  // 90 m/min at 20 mm are 1,432 turns, each of 0.25 mm.
  CHECK(folder.run("grep -hoE 'F[0-9.]+$' out/*.ngc | head -2 | xargs").out == "F358 F179\n");
}

TEST_CASE("a mark stays a comment") {
  if (!has_checkers()) return;
  const Scratch folder;
  folder.write("p.nc1", replaced(nc(plate(200, 100, 10)), "S235", "x) G0 Z-99 (MSG,!?~%;ä" + std::string(90, 'a')));
  REQUIRE(folder.run("steelpost post p.nc1 --emit gcode --dialect grbl").status == 0);
  const Finished read = folder.run(rs274_command("out/*.ngc"));
  CHECK(read.status == 0);
  CHECK(has(read.out, "x_ G0 Z-99 _MSG,"));
  CHECK_FALSE(has(read.out, "-99.0000"));
  CHECK(folder.run("LC_ALL=C grep -E '[!?~%;]|[^ -~]|.{80}' out/*.ngc").out.empty());
}

TEST_CASE("a bevel is refused, and what is no plate keeps its job") {
  const Scratch folder;
  folder.write("in/p.nc1", nc(plate(200, 100, 10), "AK\n  v 0 0 0 30 0\n  200 0 0\n  200 100 0\n  0 100 0\n  0 0 0\n"));
  folder.write("in/beam.nc1", nc({}));
  const Finished run = folder.run("steelpost post in --emit gcode");
  CHECK(run.status == 1);
  CHECK(has(run.err, "no axis to tilt the torch"));
  CHECK(folder.list("out") == "beam-line-0001.job report.json");
}

TEST_CASE("a cut that only the other torch can make is asked for, and comes before any part is free") {
  const Scratch folder;
  folder.write("plant.toml",
               "[[machine]]\nkind = 'plate-table'\ntools = ['plasma', 'oxy-fuel']\nholes = ['burn']\n"
               "[[machine.plasma_chart]]\nthickness_mm = 32\nspeed_mm_min = 1200\npierce_s = 1\nkerf_mm = 6\n"
               "[[machine.oxy_fuel_chart]]\nthickness_mm = 40\nspeed_mm_min = 400\npierce_s = 25\nkerf_mm = 2\n");
  const std::string stops = "grep -hoE 'Fit the [a-z-]+ torch for [0-9]+|tool: [^)]*|^M0|^G4 P.*' out/*.ngc | xargs";
  // A slot of 7 mm has no room for the plasma's pierce.
  folder.write("p.nc1", nc(plate(300, 200, 30, 2), "IK\n  v 50 50 0\n  150 50 0\n  150 57 0\n  50 57 0\n  50 50 0\n"));
  REQUIRE(folder.run("steelpost post p.nc1 --plant plant.toml --emit gcode").status == 0);
  CHECK(folder.run(stops).out ==
        "Fit the oxy-fuel torch for 40 M0 G4 P25 G4 P25 Fit the plasma torch for 32 M0 G4 P1 G4 P1\n");
  folder.write("p.nc1", nc(plate(300, 200, 35)));
  REQUIRE(folder.run("steelpost post p.nc1 --plant plant.toml --emit gcode").status == 0);
  CHECK(folder.run(stops).out == "tool: oxy-fuel torch for 40 mm G4 P25\n");
}

}  // namespace
}  // namespace steelpost::test
