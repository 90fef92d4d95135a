#include "tests/support/sections.hpp"

#include <numbers>

#include "drivers/parts/part_work.hpp"
#include "tests/support/shop.hpp"

// What the beam line makes of one part.
namespace steelpost::test {
namespace {

using kernel::Face;
using kernel::OperationKind;
using kernel::Point;
using std::numbers::pi;

constexpr double kKgPerMm3 = 7.85e-6;

double burnt_mm(const Shop& shop, Face face) {
  double sum_mm = 0;
  for (const kernel::Operation& burn : shop.operations(OperationKind::burn))
    sum_mm += burn.face == face ? burn.figures[0] : 0;
  return sum_mm;
}

// A tube of 100 mm that starts square, and ends at x = `end_mm(angle round it)`.
template <typename End>
std::string tube_outline(End end_mm, int steps = 48) {
  std::vector<Point> points{{0, 0}};
  for (int step = 0; step <= steps; ++step) points.push_back({end_mm(2 * pi * step / steps), 100 * pi * step / steps});
  points.push_back({0, 100 * pi});
  return nc_contour("AK", 'v', points);
}

TEST_CASE("every section is sawn to its mitres, and weighs what its area says") {
  struct Row {
    NcHeader header;
    double area_mm2;
  };
  const std::vector<Row> rows{{{"T", "T", 500, 100, 80, 10, 6}, 100 * 10 + 70 * 6},
                              {{"C", "C", 500, 200, 70, 3, 3}, 2 * 70 * 3 + 194 * 3},
                              {tube(500, 100, 5), pi * (2500 - 2025)},
                              {{"RD", "RU", 500, 40, 40, 0, 0}, pi * 400}};
  for (Row row : rows) {
    CAPTURE(row.header.code);
    CHECK(Shop(nc(row.header)).recipe().weight_kg == Near{row.area_mm2 * 500 * kKgPerMm3, 1e-3});
    row.header.mitres_deg = {20, -30, 0, 15};
    const Shop shop(nc(row.header), beam_line());
    CHECK(shop.recipe().operations.size() == 2);
    CHECK(shop.recipe().operations.back().figures[1] == -30);
    CHECK(shop.recipe().length.mm == Near{500, 0.05});
    shop.check_made(0.1);
  }
}

TEST_CASE("a tee is drilled in flange and stem, and its stem is coped") {
  const Shop shop(
      nc({"T", "T", 500, 100, 80, 10, 6}, "BO\n  v 50 20 14\n  o 200 50 14\n  u 300 50 10\nSI\n  h 100 40 0 10 T1\n" +
                                              nc_contour("AK", 'o', {{0, 0}, {500, 0}, {500, 30}, {440, 80}, {0, 80}})),
      beam_line());
  CHECK(burnt_mm(shop, Face::o) == Near{std::hypot(60, 50)});
  shop.check_made(0.1);
}

TEST_CASE("a hole is drilled before it is tapped from its other side") {
  for (const std::string holes : {"BO\n  v 100 60 10.2\n  h 100 60g 12\n", "BO\n  u 100 60 10.2\n  o 100 60g 12\n"}) {
    const Shop shop(nc({.code = "L", .length_mm = 300}, holes), beam_line());
    CHECK(shop.recipe().operations.at(1).kind == OperationKind::drill);
    shop.check_made(0.1);
  }
}

TEST_CASE("a hole under a C section's lip is drilled from the back, and a cut through a lip has a warning") {
  const NcHeader purlin{"C", "C", 500, 200, 70, 3, 3};
  const auto turns = [&](const std::string& holes) {
    const Shop shop(nc(purlin, holes), beam_line());
    CHECK(shop.codes() == "");
    shop.check_made(0.1);
    return simulate(shop.job()).planned_ticks;
  };
  // Half a turn there and back, at 120 degrees a second.
  CHECK(turns("BO\n  v 50 20 14\n") > turns("BO\n  v 50 100 14\n") + 3000 / 4);
  CHECK(has(Shop(nc(purlin, nc_rectangle("AK", 'o', {0, 0}, {450, 70}))).codes(), "LipUnknown"));
}

TEST_CASE("a mitre is sawn while the section fits the saw at that angle, and burnt beyond") {
  // At 45 degrees the saw takes 61 % of 1,200 mm.
  const auto mitred = [](double height_mm, const std::string& keys = "") {
    return Shop(nc({"W", "I", 2000, height_mm, 200, 12, 8, {0, 45, 0, 0}}), beam_line(keys));
  };
  CHECK(mitred(732).codes() == "");
  CHECK(mitred(732).operations(OperationKind::burn).empty());
  const Shop burnt = mitred(733);
  CHECK(burnt.codes() == "MaxMitre");
  CHECK(burnt.recipe().operations.back().figures[1] == 0);
  CHECK(burnt_mm(burnt, Face::v) == Near{733 * std::sqrt(2), 0.01});
  burnt.check_made(0.5);
  CHECK(mitred(733, "tools = ['spindle']").finding("MaxMitre").severity == drivers::Severity::error);
}

TEST_CASE("a special cut that one plane makes is sawn") {
  const Shop shop(nc({}, "SC\n  1000 0 0 100 50 0\n"), beam_line());
  CHECK(shop.recipe().operations.size() == 2);
  CHECK(shop.recipe().operations.back().figures[1] == Near{std::atan(0.5) * 180 / pi, 0.01});
  shop.check_made(0.1);
}

TEST_CASE("two special cuts at one end are burnt, on a beam and on a tube") {
  const Shop beam(nc({}, "SC\n  1000 100 0 100 50 0\n  1000 100 0 100 -50 0\n"), beam_line());
  CHECK(burnt_mm(beam, Face::v) >= std::hypot(100, 50) - 0.01);
  beam.check_made(0.5);
  const Shop pipe(nc(tube(400, 100, 5), "SC\n  400 50 0 100 50 0\n  400 50 0 100 -50 0\n"), beam_line());
  CHECK(burnt_mm(pipe, Face::v) > 100 * pi);
  pipe.check_made(0.5);
}

TEST_CASE("a flange with a gap is made in two pieces, each with its own holes") {
  const std::string web =
      nc_contour("AK", 'v', {{0, 0}, {1000, 0}, {1000, 200}, {600, 200}, {600, 150}, {400, 150}, {400, 200}, {0, 200}});
  const std::string holes = "BO\n  o 100 20 14\n  o 900 20 14\nSI\n  o 700 60 0 10 A\n";
  const std::string pieces =
      nc_rectangle("AK", 'o', {0, 0}, {400, 100}) + nc_rectangle("AK", 'o', {600, 0}, {1000, 100});
  for (const std::string& flange : {std::string(), pieces}) {
    const Shop shop(nc({}, drivers::sentence({web, flange, holes})), beam_line());
    CHECK(shop.codes() == (flange.empty() ? "FlangeFollowsWeb" : ""));
    CHECK(burnt_mm(shop, Face::o) == Near{200});
    CHECK(shop.operations(OperationKind::drill).size() == 2);
    CHECK(shop.operations(OperationKind::mark).size() == 1);
    shop.check_made(0.5);
  }
}

TEST_CASE("holes and cuts that meet a root radius or another wall") {
  // The flanges are 8.5 thick and the web 5.6, in the middle of 100; the root radius is 12.
  struct Row {
    std::string work;
    std::string codes;
  };
  const std::string others =
      nc_rectangle("AK", 'v', {0, 0}, {1000, 200}) + nc_rectangle("AK", 'o', {0, 0}, {1000, 100});
  const std::vector<Row> rows{
      {"BO\n  v 300 27.5 14\n", ""},
      {"BO\n  v 300 27.3 14\n", "HoleInRoot"},
      {"BO\n  v 300 172.7 14\n", "HoleInRoot"},
      {"BO\n  v 300 15 14\n", "CrossesWall"},
      {"BO\n  o 300 28.2 14\n", ""},
      {"BO\n  o 300 28.4 14\n", "HoleInRoot"},
      {nc_rectangle("IK", 'v', {300, 20.5}, {400, 100}), ""},
      {nc_rectangle("IK", 'v', {300, 10}, {400, 100}), "HoleInRoot"},
      {nc_rectangle("IK", 'v', {300, 5}, {400, 100}), "OutOfReach"},
      {nc_rectangle("IK", 'u', {300, 20}, {400, 80}), "OutOfReach"},
      {nc_contour("AK", 'u', {{0, 0}, {1000, 0}, {1000, 50}, {800, 50}, {800, 100}, {0, 100}}),
       "OutOfReach CrossesWall"},
      {nc_rectangle("AK", 'u', {0, 0}, {900, 100}), "CrossesWall"},
      {nc_contour("AK", 'u', {{0, 0}, {1000, 0}, {1000, 52.8}, {800, 52.8}, {800, 100}, {0, 100}}), ""}};
  for (const Row& row : rows) {
    CAPTURE(row.work);
    CHECK(Shop(with_radius(nc({}, others + row.work), 12)).codes() == row.codes);
  }
  CHECK(Shop(nc({}, "BO\n  v 300 15 14\n")).jobs.empty());
}

TEST_CASE("a tube turns for its holes and marks, also across its seam") {
  const Shop shop(nc(tube(400, 100, 5, 2),
                     "BO\n  v 50 0 14\n  v 50 157.08 14\n  v 150 310 22 0l 30 0 0\n  v 300 80 60\n"
                     "SI\n  v 200 200 0 10 R7\n"),
                  beam_line());
  CHECK(shop.codes() == "");
  CHECK(shop.operations(OperationKind::drill).size() == 2);
  shop.check_made(0.15);
}

TEST_CASE("a tube's unrolled end is sawn where it is a plane, and burnt where it is not") {
  // The plane x = 400 - Y tan(30 degrees), with Y = 50 (1 - cos a).
  const Shop plane(
      nc(tube(400, 100, 5), tube_outline([](double a) { return 400 - 50 * (1 - std::cos(a)) / std::sqrt(3); })),
      beam_line());
  CHECK(plane.recipe().operations.size() == 2);
  CHECK(plane.recipe().operations.back().figures[1] == Near{30, 0.1});
  CHECK(plane.recipe().operations.back().figures[2] == Near{0, 0.1});
  plane.check_made(0.3);
  // A saddle on a tube of 150 mm.
  const auto saddle = [](double a) { return 400 + 55.9 - std::sqrt(75 * 75 - 2500 * std::sin(a) * std::sin(a)); };
  const Shop burnt(nc(tube(400, 100, 5, 3), tube_outline(saddle)), beam_line());
  CHECK(burnt.operations(OperationKind::burn).size() == 1);
  burnt.check_made(0.2);
  CHECK(Shop(nc({"RD", "RU", 400, 100, 100, 0, 0}, tube_outline(saddle))).codes() == "OutOfReach");
}

TEST_CASE("a tube that is slotted for a gusset is sawn, and its slots are burnt, also on the seam") {
  const double girth_mm = 100 * pi;
  for (const double q_mm : {50.0, 0.0}) {
    CAPTURE(q_mm);
    std::vector<Point> points{{0, 0}, {q_mm == 0 ? 300.0 : 400.0, 0}};
    for (const double slot_mm : {q_mm, q_mm + girth_mm / 2, q_mm + girth_mm}) {
      for (const Point corner : {Point{400, -6}, Point{300, -6}, Point{300, 6}, Point{400, 6}}) {
        if (slot_mm + corner.y > 0 && slot_mm + corner.y < girth_mm) points.push_back(corner + Point{0, slot_mm});
      }
    }
    points.insert(points.end(), {{points[1].x, girth_mm}, {0, girth_mm}});
    const Shop shop(nc(tube(400, 100, 5, 2), nc_contour("AK", 'v', points)), beam_line());
    CHECK(burnt_mm(shop, Face::v) == Near{2 * (100 + 12 + 100), 0.03});
    shop.check_made(0.5);
  }
}

TEST_CASE("a tube's end is bevelled all the way round") {
  const Shop shop(nc(tube(300, 100, 8), "AK\n  v 0 0 0\n  300 0 0 30 2\n  300 314.16 0\n  0 314.16 0\n  0 0 0\n"),
                  beam_line());
  CHECK(burnt_mm(shop, Face::v) == Near{100 * pi, 0.01});
  shop.check_made(0.2);
}

TEST_CASE("a tube's mitre that is too steep for the saw is burnt with a leaning torch") {
  NcHeader header = tube(400, 100, 5);
  header.mitres_deg = {-40, 50, 0, 0};
  const Shop shop(nc(header), beam_line("max_web_mitre_deg = 30"));
  CHECK(shop.codes() == "MaxMitre MaxMitre");
  shop.check_made(0.3);
  CHECK(has(Shop(nc(header), beam_line("max_web_mitre_deg = 30\nmax_bevel_deg = 45")).codes(), "LeanLimited"));
}

// A Z of 3 mm, whose web rises by 30 in 40.
constexpr const char* kZed =
    "PR\n  + 0 0 0\n  + 41 0 0\n  + 121 60 0\n  + 160 60 0\n  + 160 63 0\n  + 120 63 0\n  + 40 3 0\n  + 0 3 0\n  + 0 0 "
    "0\n";

TEST_CASE("a special section is turned so that each side lies flat under the head") {
  const NcHeader header{"Z", "SO", 400, 160, 63, 3, 3, {0, 20, 0, 0}, 2};
  const std::string slope =
      "E1\n  0 40 3\n  100 40 3\n  0 120 63\nB1\n  100 50 14\n  200 40 18 0l 20 0 0\nS1\n  250 30 0 10 Z1\n";
  const Shop shop(nc(header, kZed + slope + "BO\n  v 50 20 12\n  h 80 140 12\n"), beam_line());
  CHECK(shop.codes() == "");
  const std::vector<kernel::Operation> holes = shop.operations(OperationKind::drill);
  REQUIRE(holes.size() == 3);
  CHECK(holes[2].figures == std::array<double, 4>{100, 50, 14});
  shop.check_made(0.1);
  // From the front, the drill would meet the web at a slant.
  CHECK(Shop(nc(header, kZed + std::string("BO\n  v 50 80 12\n"))).codes() == "OutOfReach");
  CHECK(Shop(nc({"Z", "SO", 400, 80, 31, 3, 3}, kZed)).jobs.empty());
}

TEST_CASE("a special section loses no bevel of an opening, and no hole that is left to people") {
  const NcHeader header{"Z", "SO", 400, 160, 63, 3, 3, {0, 0, 20, 0}};
  const auto shop = [&](const std::string& work, const std::string& keys = "") {
    return Shop(nc(header, kZed + work), beam_line(keys));
  };
  const std::string plane = "E1\n  0 40 3\n  100 40 3\n  0 120 63\n";
  for (const std::string bevel : {"", " 20 1"}) {
    const std::string codes = bevel.empty() ? "" : "OutOfReach";
    CHECK(shop("IK\n  v 50 10 0" + bevel + "\n  100 10 0\n  100 30 0\n  50 30 0\n  50 10 0\n").codes() == codes);
    CHECK(shop(drivers::sentence({plane, "I1\n  50 30 0", bevel, "\n  100 30 0\n  100 60 0\n  50 60 0\n  50 30 0\n"}))
              .codes() == codes);
  }
  const Shop spotted = shop("BO\n  v 50 20 12\n", "holes = ['spot']");
  CHECK(dynamic_cast<const drivers::PartRecipe&>(spotted.recipe()).spotted.size() == 1);
}

TEST_CASE("a camber is an error, unless the plant leaves it to people") {
  const std::string cambered = nc({}, "UE\n  v 0 0\n  v 500 12\n  v 1000 0\n");
  CHECK(Shop(cambered).codes() == "NoTool");
  CHECK(has(Shop(cambered, beam_line("by_hand = ['camber']")).finding("ManualWork").message, "12 mm"));
}

TEST_CASE("sections are one stock by size and grade, whatever their names") {
  const auto jobs_with = [](const std::string& other) {
    return Shop(nc({}) + replaced(other, "M1", "M2")).jobs.size();
  };
  CHECK(jobs_with(nc({.profile = "IPE 200"})) == 1);
  CHECK(jobs_with(nc({.profile = "X", .height_mm = 200.5, .web_mm = 5.7})) == 1);
  CHECK(jobs_with(nc({.profile = "X", .height_mm = 200.6})) == 2);
  CHECK(jobs_with(nc({.web_mm = 5.8})) == 2);
  CHECK(jobs_with(nc({.code = "U"})) == 2);
  CHECK(jobs_with(replaced(nc({}), "S235", "s 235")) == 1);
  CHECK(jobs_with(replaced(nc({}), "S235", "S355")) == 2);
}

TEST_CASE("a shop's list of sections") {
  const std::string plant = beam_line(
      "[[machine.sections]]\nname = 'Beam 8'\ncode = 'I'\ngrade = 'S235'\nheight_mm = 200.4\nwidth_mm = 99.6\n"
      "flange_mm = 8.5\nweb_mm = 5.6\nlengths_mm = [4000]");
  const Shop shop(nc({}, "BO\n  v 100o 150 14\n  o 100s 20 14\n"), plant);
  CHECK(shop.stock.at(0).material == "Beam 8 S235");
  CHECK(shop.stock.at(0).length.mm == 4000);
  shop.check_made(0.1);
  CHECK(Shop(nc({.profile = "Beam 8", .height_mm = 201}), plant).codes() == "NoStock");
  CHECK(has(Shop(replaced(nc({}), "S235", "S355"), plant).finding("NoStock").message, "Beam 8"));
}

TEST_CASE("a header's mitre that is too steep for the saw, and is in no contour, is reported as differing") {
  const std::string flange = " 0 0 0\n  1000 0 0\n  1000 100 0\n  0 100 0\n  0 0 0\n";
  const Shop shop(
      nc({.mitres_deg = {70, 0, 0, 0}},
         "AK\n  v 0 0 0\n  1000 0 0\n  1000 200 0\n  0 200 0\n  0 0 0\nAK\n  o" + flange + "AK\n  u" + flange),
      beam_line());
  CHECK(shop.codes() == "MitreDiffers");
  CHECK(shop.operations(OperationKind::burn).empty());
}

}  // namespace
}  // namespace steelpost::test
