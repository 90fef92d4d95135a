#include "tests/support/bent.hpp"

// The shape codes of BS 8666:2005. Their length formulas owe nothing to this project's geometry.
namespace steelpost::test {
namespace {

using std::numbers::pi;

// A bar from the outer dimensions of a drawing.
std::string shape(double diameter_mm, double inner_radius_mm, const std::vector<double>& outer_mm,
                  const std::vector<double>& bends_deg, const std::vector<double>& twists_deg = {}) {
  const auto half_bar = [&](double deg) {
    return diameter_mm / 2 * std::tan(std::min(std::abs(deg), 90.0) * pi / 360);
  };
  std::vector<Segment> segments;
  for (std::size_t leg = 0; leg < outer_mm.size(); ++leg) {
    const double before = leg > 0 ? bends_deg[leg - 1] : 0;
    segments.push_back({before,
                        outer_mm[leg] - half_bar(before) - half_bar(leg < bends_deg.size() ? bends_deg[leg] : 0), 0,
                        leg < twists_deg.size() ? twists_deg[leg] : 0});
  }
  return pxml(bar(diameter_mm, segments, tag("BendingDevice", 2 * inner_radius_mm)));
}

TEST_CASE("the worked shapes of BS 8666 have their centre-line lengths, and are made") {
  struct Row {
    std::string code;
    std::string order;
    double length_mm;
  };
  const std::vector<Row> rows{
      {"11", shape(12, 24, {400, 600}, {90}), 975.1},
      {"11, thick", shape(20, 70, {500, 1500}, {90}), 1945.7},
      {"13", shape(12, 48, {600, 120, 300}, {90, 90}), 949.6},
      {"21", shape(16, 32, {300, 1000, 300}, {90, 90}), 1533.7},
      {"26", shape(12, 24, {500, 300, 500}, {45, -45}), 1287.5},
      {"31", shape(10, 20, {200, 400, 600, 200}, {90, 90, 90}), 1337.8},
      {"41", shape(12, 24, {150, 300, 500, 300, 150}, {90, 90, 90, 90}), 1300.5},
      {"51", shape(10, 20, {130, 300, 500, 300, 500, 130}, {90, 90, 90, 90, 90}), 1756.3},
      {"63", shape(8, 16, {115, 500, 300, 500, 300, 500, 115}, {90, 90, 90, 90, 90, 90}), 2230.5},
      {"75, a ring of 600 with a lap of 400", pxml(bar(10, {{0, 0}, {360 + 400 / 295.0 * 180 / pi, 0, 295}})), 2253.5},
  };
  for (const Row& row : rows) {
    CAPTURE(row.code);
    const Shop shop(row.order);
    CHECK(shop.codes() == "");
    CHECK(shop.recipe().length.mm == Near{row.length_mm, 0.05});
    shop.check_made();
  }
}

TEST_CASE("shape 77, a helix of 20 turns, is longer than the built-in bender takes, and is made where it may be") {
  const drivers::Bar helix = coil_of(10, 195, 20 * 360, 75);
  CHECK(has(Bent("stirrup-bender", helix).message(), "is 24,550."));
  const Bent bent("stirrup-bender", helix, {{"max_length_mm", 30'000}});
  CHECK(bent.fault() == "");
  CHECK(bent.recipe->length.mm == Near{24'550.3, 0.05});
}

TEST_CASE("each right-angled shape of BS 8666 is longer by its formula than it is by 0.215 d - 0.071 r a bend") {
  struct Row {
    std::string code;
    std::vector<double> outer_mm;
    std::vector<double> bends_deg;
    double radii;  // the formula is the sum of the legs, less so many r and twice as many d
    std::vector<double> twists_deg;
  };
  const std::vector<Row> rows{
      {"00", {3000}, {}, 0},
      {"11", {600, 1500}, {90}, 0.5},
      {"21", {600, 1500, 700}, {90, 90}, 1},
      {"23", {600, 1500, 700}, {90, -90}, 1},
      {"31", {600, 900, 1500, 600}, {90, 90, 90}, 1.5},
      {"32", {600, 900, 1500, 600}, {90, 90, -90}, 1.5},
      {"41", {600, 900, 1500, 900, 600}, {90, 90, 90, 90}, 2},
      {"44", {600, 900, 1500, 900, 600}, {90, -90, -90, 90}, 2},
      {"51", {580, 900, 1400, 900, 1400, 580}, {90, 90, 90, 90, 90}, 2.5},
      {"63", {580, 1400, 900, 1400, 900, 1400, 580}, {90, 90, 90, 90, 90, 90}, 3},
      {"64", {600, 700, 900, 700, 1500, 700, 600}, {90, 90, 90, -90, -90, -90}, 3},
      {"98", {400, 250, 500, 250, 400}, {90, 90, 90, 90}, 2, {0, 0, 90, 0, 90}},
  };
  for (const auto& [diameter_mm, radius_mm] : {std::pair{10.0, 20.0}, {25.0, 87.0}}) {
    for (const Row& row : rows) {
      CAPTURE(row.code);
      const Shop shop(shape(diameter_mm, radius_mm, row.outer_mm, row.bends_deg, row.twists_deg));
      if (diameter_mm > 16 && !row.twists_deg.empty()) {
        CHECK(has(shop.codes(), "NotPlane"));
        continue;
      }
      double formula_mm = -row.radii * (radius_mm + 2 * diameter_mm);
      for (const double leg_mm : row.outer_mm) formula_mm += leg_mm;
      const auto bends = static_cast<double>(row.bends_deg.size());
      CHECK(formula_mm - shop.recipe().length.mm ==
            Near{bends * (0.215 * diameter_mm - 0.071 * radius_mm), 0.01 * bends});
      shop.check_made();
    }
  }
}

}  // namespace
}  // namespace steelpost::test
