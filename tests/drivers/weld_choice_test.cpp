#include "tests/support/meshes.hpp"

namespace steelpost::test {
namespace {

using kernel::Point;

std::vector<TestWire> with(std::vector<TestWire> wires, const std::vector<TestWire>& more) {
  wires.insert(wires.end(), more.begin(), more.end());
  return wires;
}

std::string point(double position_mm, int type, const std::string& more = "") {
  return tag("WeldingPoint", tag("Position", position_mm) + tag("WeldingPointType", type) + more);
}

// Every pair of neighbouring layers.
Places brute_force(const std::vector<TestWire>& wires) {
  std::vector<Point> points;
  for (const TestWire& a : wires) {
    for (const TestWire& b : wires) {
      if (b.type != 2 * a.type) continue;
      const double from_side = cross(b.to() - b.from, a.from - b.from);
      const double to_side = cross(b.to() - b.from, a.to() - b.from);
      if (from_side * to_side < 0 &&
          cross(a.to() - a.from, b.from - a.from) * cross(a.to() - a.from, b.to() - a.from) < 0)
        points.push_back(a.from + (a.to() - a.from) * (from_side / (from_side - to_side)));
    }
  }
  return places_of(points);
}

// A frame, and in it wires that are whole, short, in two pieces or double. Some have a skew third layer.
std::vector<TestWire> random_mesh() {
  std::vector<TestWire> wires = grid(2, 2, 600, 6);
  for (const int type : {1, 2}) {
    for (int line = 1; line <= 5; ++line) {
      const auto add = [&](double at_mm, double from_mm, double to_mm) {
        wires.push_back({type == 1 ? Point{from_mm, at_mm} : Point{at_mm, from_mm}, to_mm - from_mm,
                         type == 1 ? 0.0 : 90.0, type, 6});
      };
      const double at_mm = 50 + 100 * line + 5 * pick(-2, 2);
      const int sort = pick(0, 4);
      if (sort <= 1) add(at_mm, 0, 700);
      if (sort == 1) add(at_mm + 6, 0, 100 * pick(3, 7));
      if (sort == 2 || sort == 3) add(at_mm, 0, 100 * pick(1, 3));
      if (sort == 3) add(at_mm, 100 * pick(4, 6), 700);
    }
  }
  if (pick(0, 1) == 0) wires.push_back({{3, 101}, 680, 1.0 * pick(1, 35), 4, 6});
  return wires;
}

TEST_CASE("a random mesh is welded just where a count of every pair finds crossings") {
  int count = 0;
  for_all("meshes", [&]() -> std::string {
    const std::vector<TestWire> wires = random_mesh();
    const Shop shop(mesh_text(wires), welder_with("tick_us = 4000"));
    if (shop.jobs.empty()) return shop.codes();
    if (welds_of(shop) != brute_force(wires)) return "other welds";
    if (++count % 4 != 0) return "";
    const Simulated run = simulate(shop.job());
    return run.formed == 1 && run.deviation_mm < 0.05 && run.status.ticks == run.planned_ticks ? run.defects : "wrong";
  });
}

TEST_CASE("at any density each wire has two welds, or a finding says that it cannot") {
  int count = 0;
  for_all("meshes", [&]() -> std::string {
    const std::vector<TestWire> wires = random_mesh();
    const Shop shop(mesh_text(wires, tag("WeldingDensity", pick(1, 99))),
                    welder_with("tick_us = 4000\nborder_rows = 0"));
    const Places welds = welds_of(shop);
    if (!std::ranges::includes(brute_force(wires), welds)) return "a weld is on no crossing";
    for (const TestWire& wire : wires) {
      const auto count_on = [&](const Places& places) {
        return std::ranges::count_if(places, [&](auto place) {
          return kernel::distance_to_segment(
                     Point{static_cast<double>(place.first), static_cast<double>(place.second)} * 0.1, wire.from,
                     wire.to()) < 0.1;
        });
      };
      const auto possible = count_on(brute_force(wires));
      if (count_on(welds) < std::min<std::ptrdiff_t>(2, possible)) return "too few welds";
      if (possible == 1 && !has(shop.codes(), "SingleWeld")) return "no finding";
    }
    return ++count % 8 == 0 ? simulate(shop.job()).defects : "";
  });
}

TEST_CASE("the density is of the crossings inside the border") {
  struct Row {
    int density, border;
    std::size_t welds;
  };
  // Of 10 by 8 crossings, one row of border has 32 and two have 56.
  for (const Row row : {Row{0, 0, 80}, Row{100, 1, 80}, Row{50, 0, 32 + 24}, Row{25, 1, 32 + 12}, Row{1, 1, 32 + 1},
                        Row{50, 2, 56 + 12}, Row{3050, 1, 32 + 24}, Row{10, 4, 80}}) {
    CAPTURE(row.density);
    const Shop shop(mesh_text(grid(10, 8), tag("WeldingDensity", row.density) + tag("BorderStrength", row.border)));
    CHECK(shop.codes() == "");
    CHECK(welds_of(shop).size() == row.welds);
  }
  const Shop half(mesh_text(grid(10, 8), tag("WeldingDensity", 50)));
  half.check_made();
  for (const double x_mm : {150, 250, 350}) {
    CHECK(is_welded(half, {x_mm, 250}) != is_welded(half, {x_mm + 100, 250}));
    CHECK(is_welded(half, {x_mm, 250}) != is_welded(half, {x_mm, 350}));
  }
  CHECK(welds_of(Shop(mesh_text(grid(10, 8)), welder_with("welding_density_percent = 0\nborder_rows = 2"))).size() ==
        56);
  CHECK(Shop(mesh_text(grid(3, 3), tag("WeldingDensity", 101))).codes() == "BadValue");
}

TEST_CASE("an opening has a border, corners and all") {
  // Of 11 by 11 wires, the middle three each way stop short of the middle.
  std::vector<TestWire> wires = grid(11, 11);
  for (const std::size_t index : {4, 5, 6, 15, 16, 17}) {
    wires[index].length_mm = 400;
    TestWire far = wires[index];
    (index < 11 ? far.from.x : far.from.y) = 700;
    wires.push_back(far);
  }
  const Shop shop(mesh_text(wires), welder_with("welding_density_percent = 0"));
  CHECK(welds_of(shop).size() == 40 + 16);
  CHECK((is_welded(shop, {350, 350}) && is_welded(shop, {550, 750}) && !is_welded(shop, {250, 350})));
  CHECK(welds_of(Shop(mesh_text(wires, tag("BorderStrength", 2)), welder_with("welding_density_percent = 0"))).size() ==
        121 - 9);
}

TEST_CASE("layers touch their neighbours, in each set by itself") {
  std::vector<TestWire> upper = grid(3, 2);
  for (TestWire& wire : upper) wire.type += 4;
  CHECK(welds_of(Shop(mesh_text(upper))).size() == 6);
  for (const double z_mm : {0, 120}) {
    for (TestWire& wire : upper) wire.z_mm = z_mm;
    const Shop both(mesh_text(with(grid(3, 3), upper), "", 2));
    CHECK((both.codes().empty() && both.order.items.size() == 1));
    CHECK(welds_of(both).size() == 9 + 6);
    both.check_made();
  }
  // One third-layer wire lies over a first-layer one, and one between two.
  const Shop three(mesh_text(with(grid(3, 3), {{{0, 50}, 300, 0, 4}, {{0, 100}, 300, 0, 4}})));
  CHECK(welds_of(three).size() == 9 + 6);
  three.check_made();
  // At the second layer's height, type 4 is just other steel.
  std::vector<TestWire> real = with(grid(3, 3), {{{100, 0}, 300, 90, 4}});
  for (TestWire& wire : real) wire.z_mm = wire.type == 1 ? 0 : 8;
  CHECK(welds_of(Shop(mesh_text(real))).size() == 12);
  const Shop loose(mesh_text(with(grid(3, 3), {{{100, 0}, 300, 90, 8}})));
  CHECK((welds_of(loose).size() == 9 && loose.item(1).kind == postproc::ItemKind::bar));
  real.insert(real.end(), {{{0, 100}, 300, 0, 0, 8, 16}, {{200, 0}, 300, 90, 0, 8, 24}});
  CHECK(Shop(mesh_text(real)).codes() == "TooManyLayers");
}

TEST_CASE("skew wires are welded to the other layer") {
  const std::vector<TestWire> wires = with(grid(2, 3, 300), {{{100, 0}, 700, 75, 2}});
  const Shop shop(mesh_text(wires));
  CHECK(shop.codes() == "");
  CHECK(welds_of(shop) == brute_force(wires));
  shop.check_made();
  CHECK(Shop(mesh_text(wires), welder_with("skew_wires = false")).finding("SkewWire").line == 9);
  const std::vector<TestWire> over = with(grid(2, 3, 300), {{{0, 20}, 800, 55, 2}});
  CHECK(Shop(mesh_text(over)).codes() == "WiresOverlap");
  CHECK(welds_of(Shop(mesh_text(over))) == brute_force(over));
  // A mesh that is skew as a whole is square to the machine.
  std::vector<TestWire> turned = grid(3, 3);
  for (TestWire& wire : turned)
    wire = {kernel::turned(wire.from, {30}), wire.length_mm, wire.angle_deg + 30, wire.type};
  const Shop square(mesh_text(turned), welder_with("skew_wires = false"));
  CHECK(welds_of(square).size() == 9);
  square.check_made();
}

TEST_CASE("a skew wire with no type does not go under the first layer") {
  // On top it meets the wires along y, at x = 50 and 150. Below it would meet those along x.
  const Shop shop(mesh_text(with(grid(3, 3), {{{0, 30}, 260, 45, 0}})));
  CHECK(is_welded(shop, {50, 80}));
  CHECK(is_welded(shop, {150, 180}));
  CHECK(welds_of(shop).size() == 9 + 2);
}

TEST_CASE("double wires touch, and keep their spacing between their middles") {
  const auto shop = [](const std::vector<double>& more_mm, double cross_mm = 8) {
    std::vector<TestWire> wires = grid(2, 2, 300);
    wires[2].diameter_mm = wires[3].diameter_mm = cross_mm;
    for (const double y_mm : more_mm) wires.push_back({{0, y_mm}, 400});
    return Shop(mesh_text(wires));
  };
  CHECK(shop({58, 75, 83}).codes() == "");
  CHECK(welds_of(shop({58, 75, 83})).size() == 10);
  shop({58, 75, 83}).check_made();
  CHECK(shop({58, 74, 82}).codes() == "MinWireSpacing");
  CHECK(shop({58, 66}).codes() == "MinWireSpacing");
  CHECK(shop({62}).codes() == "MinWireSpacing");
  CHECK(has(shop({52}).finding("MinWireSpacing").message, "lie in each other for 400 mm"));
  // 8 over 12 is enough for single wires, and below the 0.7 of a double one.
  CHECK(shop({}, 12).codes() == "");
  CHECK(shop({58}, 12).codes() == "DiameterRatio");
  const Shop twice = shop({50});
  CHECK((twice.codes() == "Assumed" && is_welded(twice, {50, 46}) && is_welded(twice, {50, 54})));
}

TEST_CASE("what lies beside a double wire's crossing is welded once, and only if it touches") {
  const std::vector<TestWire> doubled = with(grid(2, 2, 300), {{{0, 58}, 400}, {{358, 0}, 400, 90, 2}});
  const Shop between(mesh_text(with(doubled, {{{0, 54}, 400, 0, 4}})));
  CHECK(welds_of(between).size() == 9 + 3);
  between.check_made();
  const Shop just_short(mesh_text(with(doubled, {{{0, 200}, 357.8}})));
  CHECK(welds_of(just_short).size() == 9 + 2);
  just_short.check_made();
}

TEST_CASE("given points win over the density") {
  std::vector<TestWire> wires = grid(5, 5);
  wires[2].more = point(252, 1) + point(50, -1);
  wires[6].more = point(150, 0);
  const Shop sparse(mesh_text(wires), welder_with("welding_density_percent = 0"));
  CHECK(sparse.codes() == "");
  CHECK((is_welded(sparse, {250, 250}) && is_welded(sparse, {150, 150}) && !is_welded(sparse, {50, 250})));
  sparse.check_made();
  CHECK(welds_of(Shop(mesh_text(wires))).size() == 24);

  wires[7].more = point(250, -1);
  CHECK(Shop(mesh_text(wires)).finding("WeldPointsDiffer").severity == postproc::Severity::error);
  wires[7].more = point(200, 1);
  CHECK(Shop(mesh_text(wires)).finding("StrayWeldPoint").at == Point{250, 200});
  wires[7].more = point(200, -1);
  CHECK(has(Shop(mesh_text(wires)).finding("StrayWeldPoint").message, "forbids nothing"));

  wires = grid(2, 3);
  wires[1].more = point(50, -1);
  CHECK(Shop(mesh_text(wires)).finding("SingleWeld").line == 5);
  wires[1].more += point(150, -1);
  CHECK(Shop(mesh_text(wires)).finding("LooseWire").line == 5);
}

TEST_CASE("a group names the two wires of a weld") {
  std::vector<TestWire> wires = grid(5, 5);
  wires[2].more = point(150, 1, tag("GroupID", "w1"));
  wires[6].more = point(250, 1, tag("GroupID", "w1"));
  const std::string plant = welder_with("welding_density_percent = 0");
  CHECK(Shop(mesh_text(wires), plant).codes() == "");
  wires[2].more = point(350, 1, tag("GroupID", "w1"));
  const Shop shop(mesh_text(wires), plant);
  CHECK((shop.codes() == "StrayWeldPoint" && is_welded(shop, {150, 250}) && !is_welded(shop, {350, 250})));
}

TEST_CASE("a part that hangs on one weld is named, though each wire has two") {
  // Two squares, and a wire of the first that reaches one of the second.
  std::vector<TestWire> wires = grid(2, 2);
  for (TestWire wire : grid(2, 2)) {
    wire.from = wire.from + Point{300, 140};
    wires.push_back(wire);
  }
  CHECK(has(Shop(mesh_text(wires)).finding("LooseWire").message, "a part of 4 wires"));
  wires[1].length_mm = 380;
  const Shop shop(mesh_text(wires));
  CHECK(shop.codes() == "SingleWeld");
  CHECK(shop.finding("SingleWeld").at == Point{350, 150});
}

TEST_CASE("a poor ratio and a wire in a cut-out are warnings with a place") {
  std::vector<TestWire> wires = grid(3, 3, 100, 6);
  wires[1].diameter_mm = 10;
  CHECK(Shop(mesh_text(wires)).codes() == "");
  wires[1].diameter_mm = 12;
  CHECK(Shop(mesh_text(wires)).finding("DiameterRatio").at == Point{50, 150});

  const auto with_window = [](double from_x_mm) {
    std::string corners;
    for (const Point at : {Point{from_x_mm, 100}, Point{1500, 100}, Point{1500, 200}, Point{from_x_mm, 200}})
      corners += tag("SVertex", tag("X", at.x) + tag("Y", at.y));
    const std::string outline = "<Outline Type=\"lot\">" + tag("Shape", tag("Cutout", "true") + corners) + "</Outline>";
    return Shop(replaced(mesh_text(grid(3, 3), tag("X", 1000)), "<Slab>", "<Slab>" + outline));
  };
  CHECK(with_window(1300).codes() == "");
  const Shop shop = with_window(1260);
  CHECK((shop.finding("WireInCutout").at == Point{280, 150} && shop.finding("WireInCutout").line == 5));
  CHECK(has(shop.finding("WireInCutout").message, "reaches 40 mm"));
}

TEST_CASE("a weld nearer to a bend than four diameters is a warning") {
  // On a mandrel of 32 the bend starts 20 before the corner, so at 580.
  const auto shop = [](double x_mm) {
    std::string bars = wire_along_y(50, 0, 400) + wire_along_y(x_mm, 0, 400);
    for (const double y_mm : {50, 350})
      bars += bar(8, {{0, 600}, {90, 150}}, tag("ReinforcementType", 1) + tag("Y", y_mm) + tag("BendingDevice", 32));
    return Shop(pxml(bars, "mesh"));
  };
  CHECK(!has(shop(548).codes(), "WeldNearBend"));
  CHECK(has(shop(549).finding("WeldNearBend").message, "31 mm from a bend"));
}

}  // namespace
}  // namespace steelpost::test
