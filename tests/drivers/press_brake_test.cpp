#include "drivers/press_brake/fold_recipe.hpp"
#include "tests/support/folds.hpp"
#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using Strokes = std::vector<drivers::FoldRecipe::Stroke>;

const Strokes& strokes_of(const Shop& shop) {
  REQUIRE_MESSAGE(shop.assignments.at(0).later.size() == 1, shop.codes());
  return dynamic_cast<const drivers::FoldRecipe&>(*shop.assignments[0].later[0].recipe).strokes;
}

std::vector<double> order_of(const Shop& shop) {
  std::vector<double> places;
  for (const auto& stroke : strokes_of(shop)) places.push_back(stroke.line.middle.x);
  return places;
}

std::string fault_in(const Shop& shop) {
  if (shop.jobs.size() != 2) return shop.codes();
  const Simulated run = simulate(shop.jobs[1]);
  if (run.formed != 1 || run.status.ticks != run.planned_ticks) return "the job did not run as planned";
  return run.deviation_mm > 0.05 ? "it is " + std::to_string(run.deviation_mm) + " mm off; " + run.defects
                                 : run.defects;
}

std::string outline(const std::vector<kernel::Point>& corners) {
  std::string block = "AK\n";
  for (std::size_t index = 0; index <= corners.size(); ++index) {
    const kernel::Point corner = corners[index % corners.size()];
    block += "  v " + std::to_string(corner.x) + " " + std::to_string(corner.y) + " 0\n";
  }
  return block;
}

// 300 by 240, with flanges of 40 and its corners notched to `notch_mm`.
std::string tray(double notch_mm) {
  const double n = notch_mm;
  return nc(plate(300, 240, 3), outline({{n, 0},
                                         {300 - n, 0},
                                         {300 - n, n},
                                         {300, n},
                                         {300, 240 - n},
                                         {300 - n, 240 - n},
                                         {300 - n, 240},
                                         {n, 240},
                                         {n, 240 - n},
                                         {0, 240 - n},
                                         {0, n},
                                         {n, n}}) +
                                    "KA\n  40 0 40 9 90 3\n  260 0 260 9 90 3\n  0 40 9 40 90 3\n  0 200 9 200 90 3\n");
}

TEST_CASE("a fold's die, gauge, depth and force") {
  const Shop shop(folded(200, fold_at(60, 90)), quick_press_brake());
  CHECK(shop.codes() == "");
  const auto& stroke = strokes_of(shop).at(0);
  CHECK(stroke.tools.die.mm == Near{4 / 0.16});
  CHECK(stroke.step.fingers[0].y == Near{60});
  CHECK(stroke.force_kn == Near{1.42 * 540 * 16 * 100 / 25 / 1000});
  // S355 yields at 400 MPa, and the middle plane's radius is 1.5 thicknesses: 0.9 % of the fold springs back.
  CHECK(stroke.tools.loaded.deg == Near{90 / 0.991, 1e-4});
  // The outer arc of radius 8 touches a line through the shoulder, 12.5 from the centre.
  const double wing = 45 / 0.991 * std::numbers::pi / 180;
  CHECK(stroke.depth.mm == Near{12.5 * std::tan(wing) - 8 / std::cos(wing) + 8, 1e-4});
  CHECK(fault_in(shop) == "");
}

TEST_CASE("the tools follow the radius") {
  struct Row {
    double ordered_mm;
    std::string keys;
    double die_mm;
    double radius_mm;
    std::string codes;
  };
  const std::vector<Row> rows{
      {0, "", 32, 5.12, ""},
      {10, "", 32, 10, ""},
      {20, "", 48 * std::sin(52.5 * std::numbers::pi / 180), 20, ""},
      {1, "", 16, 2.56, "FoldRadius"},
      {4, "dies_mm = [20, 32]", 20, 4, ""},
      {4, "dies_mm = [40]", 40, 6.4, "FoldRadius"},
      {10, "punch_radii_mm = [1, 8]", 32, 8, "FoldRadius"},
      {0, "max_force_kn = 30", 1.42 * 540 * 16 * 100 / 30'000, 0.16 * 1.42 * 540 * 16 * 100 / 30'000, ""},
  };
  for (const Row& row : rows) {
    CAPTURE(row.keys);
    const Shop shop(folded(200, fold_at(100, -75, row.ordered_mm)), quick_press_brake() + row.keys);
    CHECK(shop.codes() == row.codes);
    CHECK(strokes_of(shop).at(0).tools.die.mm == Near{row.die_mm});
    CHECK(strokes_of(shop).at(0).line.inner_radius.mm == Near{row.radius_mm});
    CHECK(fault_in(shop) == "");
  }
}

TEST_CASE("folds are put in an order that clears the tools and leaves an edge to gauge on") {
  SUBCASE("a lipped channel has its lips first, whatever the file's order") {
    const Shop shop(folded(400, fold_at(100, 90) + fold_at(300, 90) + fold_at(25, 90) + fold_at(375, 90)),
                    quick_press_brake());
    CHECK(order_of(shop) == std::vector<double>{25, 375, 100, 300});
    CHECK(fault_in(shop) == "");
  }
  SUBCASE("a long flange that would hang into the floor is folded last") {
    const std::string part = folded(1500, fold_at(600, 90) + fold_at(800, -90));
    CHECK(order_of(Shop(part, quick_press_brake())) == std::vector<double>{600, 800});
    CHECK(Shop(part, quick_press_brake() + "work_height_mm = 500").codes() == "FoldCollision");
    const Shop shop(folded(1100, fold_at(600, 90) + fold_at(400, -90) + fold_at(1000, 30)), quick_press_brake());
    CHECK(fault_in(shop) == "");
  }
  SUBCASE("a short gauge reaches the inner fold only from the flange of the outer one") {
    const Shop shop(folded(600, fold_at(150, 90) + fold_at(330, 90)), quick_press_brake() + "max_gauge_mm = 200");
    CHECK(order_of(shop) == std::vector<double>{150, 330});
    // To the end of the flat, and then the outer radius. The arc takes 90 degrees of a fibre of radius 5.6.
    CHECK(strokes_of(shop).at(1).step.fingers[0].y == Near{180 - 5.6 * std::numbers::pi / 4 + 8, 1e-3});
    CHECK(fault_in(shop) == "");
  }
  SUBCASE("a deep channel takes the gooseneck") {
    const std::string part = folded(320, fold_at(110, 90) + fold_at(210, 90));
    const Shop shop(part, quick_press_brake());
    CHECK((strokes_of(shop).at(0).step.neck == 0 && strokes_of(shop).at(1).step.neck != 0));
    CHECK(fault_in(shop) == "");
    CHECK(Shop(part, quick_press_brake() + "gooseneck_mm = 0").codes() == "FoldCollision");
  }
  SUBCASE("a fold through tabs on two wings comes before the wings' own, which would part them") {
    const std::string shape = outline({{0, 0}, {50, 0}, {70, 60}, {170, 60}, {190, 0}, {240, 0}, {240, 150}, {0, 150}});
    const Shop shop(
        nc(plate(240, 150, 4), shape + "KA\n  75 60 75 150 90 4\n  165 60 165 150 90 4\n  0 50 240 50 -90 4\n"),
        quick_press_brake());
    CHECK(shop.codes() == "");
    CHECK(strokes_of(shop).at(0).line.angle.deg == -90);
    CHECK(fault_in(shop) == "");
  }
  SUBCASE("a strap with round ends is gauged on one of them") {
    const std::string strap = "AK\n  v 50 0 0\n  v 250 0 50\n  v 250 100 0\n  v 50 100 50\n  v 50 0 0\n";
    CHECK(fault_in(Shop(folded(300, fold_at(150, 90), strap), quick_press_brake())) == "");
  }
  SUBCASE("a tray, and a fold that is askew to every edge") {
    CHECK(Shop(tray(45), quick_press_brake()).codes() == "");
    CHECK(fault_in(Shop(tray(45), quick_press_brake())) == "");
    CHECK(fault_in(Shop(tray(40), quick_press_brake())) == "");
    CHECK(fault_in(Shop(folded(300, "  120 0 170 100 -45 4\n"), quick_press_brake())) == "");
  }
}

TEST_CASE("what cannot be folded, or needs a look, is a finding") {
  const std::string disc = "AK\n  v 0 50 50\n  v 100 50 50\n  v 0 50 0\n";
  const std::string fork = outline({{0, 0}, {200, 0}, {200, 30}, {80, 30}, {80, 70}, {200, 70}, {200, 100}, {0, 100}});
  const std::vector<std::pair<std::string, std::string>> rows{
      {folded(200, "  150 0 150 100 90 4\n", fork), ""},
      {folded(200, "  150 0 150 30 90 4\n", fork), "Assumed"},
      // The narrowest die is 16, and a flange 0.7 of that.
      {folded(200, fold_at(11.3, 90, 0)), ""},
      {folded(200, fold_at(11.1, 90, 0)), "MinFlange"},
      {folded(200, fold_at(100, 90) + fold_at(108, -90)), "MinFlange"},
      {folded(200, fold_at(100, 148)), ""},
      {folded(200, fold_at(100, 149)), "MaxFoldAngle"},
      {folded(900, fold_at(450, 90, 120)), "MaxFoldAngle"},
      {folded(200, fold_at(250, 90)), "BadFold"},
      {folded(200, fold_at(100, 90) + fold_at(100, 90)), ""},
      {folded(200, fold_at(100, 90) + fold_at(100, -90)), "BadFold"},
      {folded(200, fold_at(100, 90) + "  0 50 200 50 90 4\n"), "FoldsCross"},
      {folded(500, fold_at(230, 90) + fold_at(270, 90)), "FoldCollision"},
      {folded(100, fold_at(50, 90), disc), "NoGaugeEdge"},
      {nc(plate(9000, 200, 4), "KA\n  0 100 9 100 90\n"), "MaxFoldLen"},
      {nc(plate(7000, 400, 40), "KA\n  0 200 9 200 90\n"), "MaxForce"},
      {nc(plate(900, 400, 45), "KA\n" + fold_at(450, 90, 0)), "MaxThickness"},
      {nc({}, "KA\n" + fold_at(450, 10)), "NotSupported"},
      // 2.5 thicknesses and the radius are 14, to the hole's edge.
      {folded(200, fold_at(100, 90), "BO\n  v 120 50 12\n"), ""},
      {folded(200, fold_at(100, 90), "BO\n  v 119.9 50 12\n"), "HoleInFold"},
      {folded(200, fold_at(100, 90), "BO\n  v 100 50 12\n"), "HoleInFold"},
  };
  for (const auto& [text, codes] : rows) CHECK_MESSAGE(Shop(text).codes() == codes, text);
  CHECK(has(Shop(tray(40)).codes(), "NoRelief"));
  CHECK(Shop(folded(200, fold_at(100, 90)), quick_press_brake() + "dies_mm = [10]").codes() == "NoDie");
  const Shop without(folded(200, fold_at(100, 90)), "[[machine]]\nkind = 'plate-table'");
  CHECK((without.codes() == "NoMachine" && without.jobs.empty()));
}

TEST_CASE("a random plate that gets a job comes out as ordered") {
  int made = 0;
  for_all("without a collision", [&] {
    std::string folds;
    int x_mm = 0;
    for (int fold = pick(1, 4); fold > 0; --fold) {
      x_mm += pick(30, 120);
      const int lean_mm = pick(0, 3) == 0 ? pick(-10, 10) : 0;
      folds += "  " + std::to_string(x_mm) + " 0 " + std::to_string(x_mm + lean_mm) + " 100 " +
               std::to_string(pick(10, 125) * (pick(0, 1) * 2 - 1)) + " " + std::to_string(pick(3, 8)) + "\n";
    }
    const Shop shop(folded(x_mm + pick(30, 120), folds), quick_press_brake());
    if (shop.jobs.empty()) return std::string();
    ++made;
    const std::string fault = fault_in(shop);
    return fault.empty() ? fault : folds + fault;
  });
  CHECK(made > 50);
}

}  // namespace
}  // namespace steelpost::test
