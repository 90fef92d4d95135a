#include <absl/strings/str_format.h>

#include <cstdlib>
#include <random>

#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using kernel::OperationKind;
using kernel::Point;
using std::numbers::pi;

constexpr double kKgPerMm2 = 10 * 7.85e-6;

struct Vertex {
  double x_mm = 0;
  double y_mm = 0;
  double radius_mm = 0;
};

std::string contour(const std::string& block, const std::vector<Vertex>& points, char face = 'v') {
  std::string text = block + "\n";
  for (std::size_t index = 0; index <= points.size(); ++index) {
    const Vertex point = points[index % points.size()];
    text += absl::StrFormat("  %c %.2f %.2f %.2f\n", face, point.x_mm, point.y_mm, point.radius_mm);
  }
  return text;
}

std::string window(Point low, Point high, char face = 'v') {
  return contour("IK", {{low.x, low.y}, {low.x, high.y}, {high.x, high.y}, {high.x, low.y}}, face);
}

double burnt_mm(const Shop& shop) {
  double sum = 0;
  for (const kernel::Operation& burn : shop.operations(OperationKind::burn)) sum += burn.figures[0];
  return sum;
}

TEST_CASE("openings that run into each other are burnt and weighed as their union") {
  struct Row {
    std::string name;
    std::string blocks;
    double edge_mm;  // beyond the plate's own 1,200
    double area_mm2;
    std::string codes;
  };
  const std::string big = window({50, 50}, {250, 150});
  const std::vector<Row> rows{
      {"slots in line", "BO\n  v 100 100 14 0l 20 0 0\n  v 110 100 14 0l 20 0 0\n", 60 + 14 * pi, 420 + 49 * pi, ""},
      {"slots crosswise", "BO\n  v 100 100 14 0l 40 0 0\n  v 120 80 14 0l 0 40 0\n", 104 + 28 * pi, 924 + 98 * pi, ""},
      // Each circle loses 120° of its rim.
      {"circles a radius apart", "BO\n  v 100 100 60\n  v 130 100 60\n", 80 * pi, 1200 * pi + 450 * std::sqrt(3.0),
       "HolesOverlap"},
      {"a cut-out twice", big + big, 600, 20'000, ""},
      {"cut-outs side by side", big + window({250, 50}, {300, 150}), 700, 25'000, ""},
      {"cut-outs corner over corner", big + window({200, 100}, {300, 180}), 760, 25'500, ""},
      {"a cut-out in a later one", window({70, 70}, {90, 90}) + big, 600, 20'000, "HoleInOpening"},
      {"a slot in a cut-out", big + "BO\n  v 100 100 14 0l 20 0 0\n", 600, 20'000, "HoleInOpening"},
      {"a hole in a cut-out", big + "BO\n  v 100 100 22\n", 600, 20'000, "HoleInOpening"},
      {"a hole drilled on a cut-out's corner", big + "BO\n  v 50 50 20\n", 600, 20'000 + 75 * pi, ""},
      {"a slot open to the edge", "BO\n  v 200 180 14 0l 0 30 0\n", 26 + 7 * pi, 280 + 24.5 * pi, "HoleBreaksEdge"},
      {"a cut-out over a corner", window({350, 150}, {450, 250}), 0, 2500, "HoleBreaksEdge"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.name);
    const Shop shop(nc(plate(400, 200, 10), row.blocks));
    CHECK(shop.codes() == row.codes);
    CHECK(burnt_mm(shop) == Near{1200 + row.edge_mm, 1e-3});
    CHECK(shop.recipe().weight_kg == Near{(80'000 - row.area_mm2) * kKgPerMm2});
    shop.check_made(0.5);
  }
}

TEST_CASE("cut-outs that are a little out of line are burnt with the steps between them") {
  for (const double step_mm : {0.01, 0.1, 0.3, 0.5, 0.7, 1.0}) {
    CAPTURE(step_mm);
    const Shop shop(
        nc(plate(300, 150, 10), window({50, 50}, {150, 100}) + window({120, 50 - step_mm}, {200, 100 + step_mm})));
    CHECK(burnt_mm(shop) == Near{900 + 400 + 4 * step_mm, 1e-3});
    shop.check_made(0.5);
  }
}

TEST_CASE("each of two slots that overlap keeps its operation, on any face of a section") {
  for (const char face : std::string("vouh")) {
    const Shop shop(nc({.code = "M"}, absl::StrFormat("BO\n  %c 300 50 14 0l 20 0 0\n  310 50 14 0l 20 0 0\n", face)));
    const std::vector<kernel::Operation> burns = shop.operations(OperationKind::burn);
    REQUIRE(burns.size() == 2);
    CHECK(burns[0].figures[1] == 300);
    CHECK(burns[1].figures[1] == 310);
    CHECK(burnt_mm(shop) == Near{60 + 14 * pi, 1e-3});
    shop.check_made();
  }
}

TEST_CASE("a hole at the edge is a warning while it takes steel, and an error once it does not") {
  const auto shop = [](const std::string& x) { return Shop(nc(plate(400, 200, 10), "BO\n  v " + x + " 100 22\n")); };
  CHECK(shop("388").codes() == "");
  CHECK(has(shop("395").finding("HoleBreaksEdge").message, "reaches the part's edge"));
  CHECK(has(shop("405").finding("HoleBreaksEdge").message, "centre is off the part"));
  CHECK(shop("400").recipe().weight_kg == Near{(80'000 - 60.5 * pi) * kKgPerMm2});
  shop("405").check_made(0.5);
  CHECK(shop("412").codes() == "HoleOffPart");
}

TEST_CASE("steel that thins out to nothing between two edges is refused") {
  for (const std::string holes : {"  v 100 100 22\n  v 122.01 100 22\n", "  v 100 11.01 22\n"}) {
    const Shop shop(nc(plate(400, 200, 10), "BO\n" + holes));
    CHECK(shop.codes() == "ThinSteel");
    CHECK(shop.jobs.empty());
  }
  Shop(nc(plate(400, 200, 10), "BO\n  v 100 100 22\n  v 122.2 100 22\n")).check_made();
}

TEST_CASE("under a fine tolerance a corner is refused, or else leaves room for the machine's lag") {
  int made = 0;
  for (const double tolerance_mm : {0.1, 0.15, 0.2}) {
    const Shop shop(nc(plate(200, 100, 3), window({50, 30}, {100, 70})),
                    absl::StrFormat("[[machine]]\nkind = 'plate-table'\ntolerance_mm = %g\n", tolerance_mm));
    if (shop.codes() == "SharpCorner") continue;
    shop.check_made(tolerance_mm);
    ++made;
  }
  CHECK(made > 0);
}

TEST_CASE("a heap of openings in one place is refused") {
  // 201 circles make 20,100 pairs.
  std::string holes = "BO\n";
  for (int index = 0; index < 201; ++index) holes += absl::StrFormat("  v %.2f 100 22\n", 100 + 0.05 * index);
  CHECK(Shop(nc(plate(400, 200, 10), holes)).codes() == "TooLarge");
}

TEST_CASE("the back of a web is marked before an opening frees the steel there") {
  const Shop shop(nc({}, window({300, 50}, {400, 150}) + "SI\n  h 290 100 0 20 AB\n"));
  CHECK(shop.codes() == "MarkOffPart");
  shop.check_made(0.5);
}

TEST_CASE("a cope's length counts a fillet that is too tight for the kerf") {
  const Shop shop(
      nc({}, contour("AK", {{0, 0}, {1000, 0}, {1000, 200}, {60, 200}, {60, 170.5, -0.5}, {59.5, 170}, {0, 170}})));
  CHECK(shop.operations(OperationKind::burn).at(0).figures[0] == Near{29.5 + 0.25 * pi + 59.5, 1e-3});
  shop.check_made(0.5);
}

TEST_CASE("a header's flange mitre beside a contour on the web alone") {
  const auto shop = [](double web_mm) {
    return Shop(nc({.mitres_deg = {0, 0, 0, 45}}, contour("AK", {{0, 0}, {web_mm, 0}, {web_mm, 200}, {0, 200}})));
  };
  // The cut meets the web's nearer face (100 - 5.6) / 2 from its tip.
  const Shop agreeing = shop(952.8);
  CHECK(agreeing.order.findings.empty());
  CHECK(agreeing.recipe().length.mm == Near{1000});
  CHECK(agreeing.operations(OperationKind::saw).at(1).figures[2] == 45);
  agreeing.check_made();
  const Shop longer = shop(1000);
  CHECK(longer.codes() == "MitreDiffers");
  CHECK(has(longer.finding("MitreDiffers").message, "the saw cuts 0°, and the mitre is burnt on o and u only"));
  longer.check_made();
}

// Work near edges and near other work. Round measures make edges run together and touch, which chance does not.
class RandomPart {
 public:
  explicit RandomPart(unsigned seed) : random_(seed), grid_mm_(one_of({0.01, 0.01, 1, 5})) {}

  std::string text() {
    const std::string code(1, "BBBBIULM"[random_() % 8]);
    header_ = code == "B" ? plate(between(150, 300), between(100, 160), one_of({3, 6, 10, 15, 30, 40}))
                          : NcHeader{.code = code, .length_mm = between(400, 600)};
    for (std::size_t index = 0; index < (code == "B" ? 2 : 4); ++index) {
      header_.mitres_deg[index] = random_() % 4 == 0 ? between(-25, 25) : 0;
    }
    const std::string faces = code == "B" ? "v" : code == "L" ? "vu" : "vouh";
    std::string blocks;
    for (const char face : faces) {
      if (random_() % 3 == 0 && (face != 'h' || code == "M")) blocks += outline(face);
    }
    char face = 'v';
    Point at;
    for (std::size_t count = 2 + random_() % 4; count > 0; --count) {
      if (at != Point{} && random_() % 2 == 0) {
        at = at + Point{between(-25, 25), between(-15, 15)};
      } else {
        face = faces[random_() % faces.size()];
        at = {between(0, header_.length_mm), between(0, width_of(face))};
      }
      blocks += work(face, at);
    }
    return nc(header_, blocks);
  }

 private:
  double one_of(const std::vector<double>& values) { return values[random_() % values.size()]; }
  double between(double least, double most) {
    return std::round((least + (most - least) * static_cast<double>(random_() % 10'000) / 10'000) / grid_mm_) *
           grid_mm_;
  }
  [[nodiscard]] double width_of(char face) const {
    return face == 'o' || face == 'u' ? header_.width_mm : header_.height_mm;
  }

  // Anticlockwise. Each corner is whole, chamfered, coped, or coped with a fillet.
  std::string outline(char face) {
    const Point size{header_.length_mm, width_of(face)};
    std::vector<Vertex> points;
    Point along{0, -1};
    for (const Point corner : {Point{}, Point{size.x, 0}, size, Point{0, size.y}}) {
      const Point back = along * -between(12, 40);
      along = left_of(along);
      const Point on = along * between(12, 40);
      const double radius_mm = one_of({0.5, 3, 10});
      const auto add = [&](Point by, double turn_mm = 0) {
        points.push_back({corner.x + by.x, corner.y + by.y, turn_mm});
      };
      const auto kind = random_() % 6;
      add(kind < 3 ? Point{} : back);
      if (kind == 4) add(back + on);
      if (kind == 5) add(back + on - unit(on) * radius_mm, -radius_mm);
      if (kind == 5) add(back + on - unit(back) * radius_mm);
      if (kind >= 3) add(on);
    }
    return contour("AK", points, face);
  }

  std::string work(char face, Point at) {
    const std::string place = absl::StrFormat("  %c %.2f %.2f ", face, at.x, at.y);
    const std::array sizes{one_of({10, 14, 20, 55}), one_of({10, 20, 30}), one_of({0, 0, 10}), one_of({0, 30, 90})};
    switch (random_() % 6) {
      case 0: return "SI\n" + place + absl::StrFormat("%g 10 A1\n", sizes[3]);
      case 1: return "BO\n" + place + absl::StrFormat("%g\n", sizes[0]);
      case 2: return window(at, at + Point{between(10, 50), between(10, 30)}, face);
      default: return "BO\n" + place + absl::StrFormat("%g 0l %g %g %g\n", sizes[0], sizes[1], sizes[2], sizes[3]);
    }
  }

  std::mt19937 random_;
  double grid_mm_;
  NcHeader header_;
};

TEST_CASE("a random part is refused, or else comes out within tolerance") {
  const char* asked = std::getenv("STEELPOST_RANDOM_PARTS");  // NOLINT(concurrency-mt-unsafe)
  const unsigned long count = asked != nullptr ? std::stoul(asked) : 20;
  unsigned long made = 0;
  for (unsigned seed = 0; seed < count; ++seed) {
    const std::string text = RandomPart(seed).text();
    CAPTURE(text);
    const Shop shop(text);
    CHECK(shop.jobs.empty() == (shop.item().status == postproc::ItemStatus::error));
    if (shop.jobs.empty()) continue;
    shop.check_made(0.5);
    ++made;
  }
  CHECK(2 * made > count);
}

}  // namespace
}  // namespace steelpost::test
