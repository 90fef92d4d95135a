#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using kernel::Face;
using kernel::OperationKind;
using std::numbers::pi;

std::string kinds_of(const Shop& shop) {
  std::string kinds;
  for (const kernel::Operation& operation : shop.recipe().operations)
    kinds += kernel::names_of(operation.kind).kind + std::string(" ");
  return kinds;
}

std::string contour(const std::string& block, const std::vector<kernel::Point>& points) {
  std::string text = block + "\n";
  for (std::size_t index = 0; index <= points.size(); ++index) {
    const kernel::Point point = points[index % points.size()];
    text += "  v " + std::to_string(point.x) + " " + std::to_string(point.y) + " 0\n";
  }
  return text;
}

TEST_CASE("a plate is drilled and marked, then burnt from the inside out") {
  const Shop shop(nc(plate(300, 200, 10, 2),
                     contour("IK", {{150, 50}, {150, 100}, {250, 100}, {250, 50}}) +
                         "BO\n  v 40 40 18 0l 20 0 0\n  v 40 150 50\n  v 130 150 51\nSI\n  v 200 150 0 10 P 1\n"));
  CHECK(kinds_of(shop) == "drill mark burn burn burn burn ");
  std::vector<kernel::Operation> burns = shop.operations(OperationKind::burn);
  // The inner ones come in the order of the tour.
  std::ranges::sort(std::span(burns).first(3), {}, [](const kernel::Operation& burn) { return burn.figures[0]; });
  CHECK(burns.at(0).figures[0] == Near{18 * pi + 40});
  CHECK(burns.at(1).figures[3] == 51);
  CHECK(burns.at(2).figures[0] == Near{300});
  CHECK(burns.at(3).figures[0] == Near{1000});
  CHECK(shop.recipe().weight_kg == Near{(60'000 - 5000 - 360 - pi * (81 + 625 + 650.25)) * 10 * 7.85e-6});
  // A kerf of 1.91 leaves 0.955 (sqrt 2 - 1) = 0.396 in the opening's corners.
  CHECK(simulate(shop.job()).deviation_mm == Near{0.396, 0.02});
  shop.check_made(0.5);
}

TEST_CASE("plates of every thickness are cut with their own kerf") {
  for (const double thickness_mm : {1.0, 7.0, 25.0, 50.0, 100.0}) Shop(nc(plate(120, 80, thickness_mm))).check_made();
  CHECK(Shop(nc(plate(120, 80, 101))).codes() == "MaxThickness");
}

TEST_CASE("what a kerf cannot cut is refused") {
  const std::string corner = contour("AK", {{0, 0}, {200, 0}, {200, 100}, {100, 100}, {100, 200}, {0, 200}});
  Shop(nc(plate(200, 200, 30), corner)).check_made(0.5);
  Shop(nc(plate(200, 200, 50), corner)).check_made(0.5);
  CHECK(Shop(nc(plate(200, 200, 30), corner), "[[machine]]\nkind = 'plate-table'\ntolerance_mm = 0.1\n").codes() ==
        "SharpCorner");
  for (const double radius_mm : {0.3, 1.0}) {
    const std::string fillet = "  v " + std::to_string(100 + radius_mm) + " 100 -" + std::to_string(radius_mm) +
                               "\n  v 100 " + std::to_string(100 + radius_mm) + " 0\n";
    Shop(nc(plate(200, 200, 20), replaced(corner, "  v 100.000000 100.000000 0\n", fillet))).check_made(0.5);
  }
  const auto slit = [](double width_mm) {
    return nc(plate(200, 100, 10), contour("AK", {{0, 0},
                                                  {200, 0},
                                                  {200, 100},
                                                  {100 + width_mm, 100},
                                                  {100 + width_mm, 50},
                                                  {100, 50},
                                                  {100, 100},
                                                  {0, 100}}));
  };
  Shop(slit(2)).check_made(0.5);
  CHECK(Shop(slit(1)).codes() == "KerfTooWide");
  // A wide pocket behind a neck of 0.5: each corner is fine by itself.
  CHECK(Shop(nc(plate(200, 100, 10), contour("AK", {{0, 0},
                                                    {200, 0},
                                                    {200, 100},
                                                    {100.5, 100},
                                                    {100.5, 80},
                                                    {140, 80},
                                                    {140, 30},
                                                    {60, 30},
                                                    {60, 80},
                                                    {100, 80},
                                                    {100, 100},
                                                    {0, 100}})))
            .codes() == "KerfTooWide");
  CHECK(Shop(nc(plate(200, 100, 10), "BO\n  v 50 50 2.9\n")).codes() == "NoDrill");
  CHECK(Shop(nc(plate(200, 100, 10), "BO\n  v 50 150 20\n")).finding("HoleOffPart").line == 27);
  CHECK(Shop(nc(plate(200, 100, 10), contour("AK", {{0, 0}, {200, 100}, {200, 0}, {0, 60}}))).codes() == "BadContour");
  CHECK(Shop(nc(plate(200, 40, 10), "BO\n  v 100 20 45\n")).codes() == "BadContour");
}

TEST_CASE("a contour with more edges than a block holds is cut in several paths") {
  std::vector<kernel::Point> points;
  for (int index = 0; index < 400; ++index)
    points.push_back(kernel::turned({100.0 + 3 * std::sin(index * pi / 10), 0}, {index * 0.9}));
  Shop(nc(plate(206, 206, 3), contour("AK", points))).check_made(0.1);
}

TEST_CASE("plates fill sheets, and equal sheets repeat") {
  // With lead-in, kerf and gap a part takes a little over 1400 x 700, so four fit 3000 x 1500.
  const Shop shop(nc(plate(1400, 700, 3, 9)));
  REQUIRE(shop.stock.size() == 2);
  CHECK(shop.stock[0].count == 2);
  CHECK(shop.stock[1].count == 1);
  shop.check_made();
  Shop(nc(plate(1000, 2900, 3), "BO\n  v 100 200 20\nSI\n  v 300 300 30 20 A\n")).check_made();
  CHECK(Shop(nc(plate(12'000, 3000, 100))).codes() == "");
  CHECK(Shop(nc(plate(13'000, 300, 10))).codes() == "MaxPartSize");
}

TEST_CASE("a header's mitres are sawn, on every kind of section") {
  for (const std::string code : {"I", "U", "L", "M"}) {
    for (const std::vector<double>& mitres : {std::vector<double>{30, -45, 0, 0}, {0, 0, -20, 15}, {10, 25, 35, -5}}) {
      CAPTURE(code);
      const Shop shop(nc({.code = code, .mitres_deg = mitres, .count = 2}));
      CHECK(kinds_of(shop) == "saw saw ");
      const std::vector<kernel::Operation> saws = shop.operations(OperationKind::saw);
      CHECK(saws[0].figures == std::array<double, 4>{saws[0].figures[0], mitres[0], mitres[2]});
      CHECK(saws[1].figures == std::array<double, 4>{saws[1].figures[0], mitres[1], mitres[3]});
      CHECK(shop.recipe().length.mm == Near{1000});
      shop.check_made();
    }
  }
  CHECK(Shop(nc({.mitres_deg = {65, 0, 0, 0}})).codes() == "");
  CHECK(has(Shop(nc({.mitres_deg = {66, 0, 0, 0}})).codes(), "MaxMitre"));
}

TEST_CASE("a cope is burnt from the web and across its flange") {
  const Shop shop(read_whole(project_path("examples/steel/B1.nc1")));
  double web_mm = 0;
  double flange_mm = 0;
  for (const kernel::Operation& burn : shop.operations(OperationKind::burn))
    (burn.face == Face::v ? web_mm : flange_mm) += burn.figures[0];
  CHECK(web_mm == Near{2 * (80 + 5 * pi + 30) + 400 + 120 * pi});
  CHECK(flange_mm == Near{300});
  shop.check_made();
}

TEST_CASE("holes and marks reach each face of a box, and both sides of a web") {
  const std::string work =
      "BO\n  v 100 40 14\n  o 200 30 14\n  u 300 70 18 0l 20 0 0\n  h 400 150 22 0l 0 15 0\nSI\n  h 500 30 20 12 AB\n  "
      "o 600 20 0 12 C\n";
  for (const std::string code : {"M", "U", "L"}) {
    const Shop shop(nc({.code = code}, work));
    CHECK(shop.operations(OperationKind::drill).at(1).face == Face::o);
    shop.check_made();
  }
}

TEST_CASE("where the header's mitre and the contour disagree, the contour holds") {
  const Shop shop(nc({.mitres_deg = {0, 20, 0, 0}},
                     contour("AK", {{0, 0}, {1000, 0}, {1000, 200}, {0, 200}}) +
                         replaced_everywhere(contour("AK", {{0, 0}, {1000, 0}, {1000, 100}, {0, 100}}), "v", "o")));
  CHECK(shop.codes() == "MitreDiffers");
  CHECK(shop.operations(OperationKind::saw).at(1).figures[1] == 0);
  shop.check_made();
}

TEST_CASE("a flange without a contour follows a coped web, with a warning") {
  const Shop shop(nc({}, contour("AK", {{0, 0}, {1000, 0}, {1000, 200}, {60, 200}, {60, 170}, {0, 170}})));
  CHECK(shop.codes() == "FlangeFollowsWeb");
  CHECK(shop.operations(OperationKind::burn).at(1).face == Face::o);
  shop.check_made(0.5);
}

TEST_CASE("walls that disagree have a finding") {
  CHECK(Shop(nc({.code = "M"}, contour("AK", {{0, 0}, {1000, 0}, {800, 200}, {0, 200}}))).codes() ==
        "NoContour NoContour NoContour");
  CHECK(Shop(nc({}, "BO\n  o 300 50 14\n")).codes() == "CrossesWall");
  CHECK(Shop(nc({}, contour("IK", {{300, 5}, {300, 100}, {400, 100}, {400, 5}}))).codes() == "OutOfReach");
  CHECK(Shop(nc(plate(200, 300, 10), contour("AK", {{0, 0}, {200, 0}, {200, 100}, {0, 100}}))).codes() ==
        "SizeDiffers");
}

TEST_CASE("parts share a stock bar, less trim, kerfs and dead zone") {
  const auto stock = [](double length_mm) {
    const Shop shop(nc({"L50", "L", length_mm, 50, 50, 5, 5, {0, 0, 0, 0}, 7}),
                    "[[machine]]\nkind = 'beam-line'\nstock_lengths_mm = [6000, 3000]\nkerf_mm = 5\ntrim_mm = "
                    "15\ndead_zone_mm = 270\n");
    shop.check_made();
    std::string text;
    for (const drivers::StockUse& use : shop.stock)
      text += drivers::sentence({use.count, " x ", use.length.mm, " less ", use.scrap.mm, "; "});
    return text;
  };
  // 15 + 3 (1900 + 5) + 270 = 6000
  CHECK(stock(1900) == "2 x 6,000 less 600; 1 x 3,000 less 1,100; ");
  CHECK(stock(1901) == "3 x 6,000 less 6,594; 1 x 3,000 less 1,099; ");
  CHECK(Shop(nc({.length_mm = 24'000})).codes() == "");
  CHECK(Shop(nc({.length_mm = 24'001})).codes() == "MaxPartLen");
  CHECK(Shop(nc({.length_mm = 19})).codes() == "MinPartLen");
  CHECK(Shop(nc({.profile = "WI1201", .height_mm = 1201})).codes() == "MaxSection");
}

TEST_CASE("square parts after a mitred one get a square start") {
  Shop(nc({.length_mm = 900, .mitres_deg = {0, 30, 0, 0}}) + nc({.length_mm = 500, .count = 2})).check_made();
}

}  // namespace
}  // namespace steelpost::test
