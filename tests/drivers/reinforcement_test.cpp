#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using kernel::OperationKind;

TEST_CASE("a bar's operations are nominal, and add up to its length") {
  const Shop shop(pxml(bar(8, {{0, 96}, {135, 232}, {-90, 60}}, tag("BendingDevice", 32), 3), "none", 4));
  const std::vector<kernel::Operation>& operations = shop.recipe().operations;
  REQUIRE(operations.size() == 6);
  CHECK(operations[0].figures[0] == Near{76});
  CHECK(operations[1].figures == std::array<double, 4>{135, 20});
  CHECK(operations[2].figures[0] == Near{192});
  CHECK(operations[3].figures == std::array<double, 4>{-90, 20});
  CHECK(operations[4].figures[0] == Near{40});
  CHECK(operations[5].kind == OperationKind::cut);
  CHECK(shop.recipe().length.mm == Near{308 + 20 * std::numbers::pi * 1.25});
  CHECK(shop.recipe().weight_kg == Near{0.395 * 0.3865, 0.0005});
  CHECK(shop.item().count == 12);
  shop.check_made();
}

TEST_CASE("a last leg shorter than the way from cutter to mandrel is pulled back") {
  const auto runs_backwards = [](double last_leg_mm) {
    const Shop shop(pxml(bar(10, {{0, 25 + last_leg_mm}, {90, 25 + last_leg_mm}})));
    shop.check_made();
    const sim::LoadedJob job(shop.job());
    sim::Simulation simulation(job);
    std::int64_t farthest = 0;
    std::int64_t feed = 0;
    while (!simulation.finished()) farthest = std::max(farthest, feed = simulation.tick().setpoints[0]);
    return kernel::to_units(farthest - feed);
  };
  CHECK(runs_backwards(40) == Near{110});
  CHECK(runs_backwards(151) == 0);
}

TEST_CASE("the larger of R and the mandrel holds, and a plant's next mandrel keeps the outer dimensions") {
  const auto radius_mm = [](const Shop& shop) { return shop.operations(OperationKind::bend).at(0).figures[1]; };
  CHECK(radius_mm(Shop(pxml(bar(10, {{0, 300}, {90, 300}})))) == 25);
  CHECK(radius_mm(Shop(pxml(bar(10, {{0, 300}, {90, 300, 30}}, tag("BendingDevice", 70))))) == 40);
  CHECK(radius_mm(Shop(pxml(bar(10, {{0, 300}, {90, 300, 60}}, tag("BendingDevice", 70))))) == 60);
  const Shop listed(pxml(bar(10, {{0, 300}, {90, 300}})),
                    "[[machine]]\nkind = 'stirrup-bender'\nmandrels_mm = [64, 32, 48]\n");
  CHECK(listed.codes() == "MandrelChanged");
  // A U on a mandrel of 100 is at least 108 wide along its centre line.
  const auto u_bar = [](double width_mm) {
    return Shop(pxml(bar(8, {{0, 400}, {90, width_mm}, {90, 400}}, tag("BendingDevice", 32))),
                "[[machine]]\nkind = \"stirrup-bender\"\nmandrels_mm = [100]");
  };
  CHECK(u_bar(108).item().is_to_be_made());
  CHECK(!u_bar(107).item().is_to_be_made());
  CHECK(has(u_bar(72).finding("MinSegLen").message, "36 mm too short"));
  CHECK(radius_mm(listed) == 29);
  CHECK(listed.operations(OperationKind::feed).at(0).figures[0] == Near{271});
  listed.check_made();
}

TEST_CASE("a bar is refused on the far side of each limit") {
  struct Row {
    std::string bar;
    std::string codes;
  };
  const std::vector<Row> rows{
      {bar(5, {{0, 12'000}}), ""},
      {bar(16, {{0, 12'000.1}}), "MaxBarLen"},
      {bar(4.5, {{0, 500}}), "MinDiameter"},
      {bar(8, {{0, 29}}), "MinBarLen"},
      {bar(10, {{0, 300}, {180, 300}}), ""},
      {bar(10, {{0, 300}, {180.3, 300}}), ""},
      {bar(10, {{0, 300}, {181, 300}}), "MaxBendAngle"},
      {bar(10, {{0, 300}, {90, 45}}), ""},
      {bar(10, {{0, 300}, {90, 44}}), "MinSegLen"},
      // The pin touches sqrt(46^2 - 40^2) = 22.7 past the arc, which springback lengthens by 1; 1 more must overlap.
      {bar(10, {{0, 25 + 24.8}, {90, 45}}), ""},
      {bar(10, {{0, 25 + 24.6}, {90, 45}}), "MinSegLen"},
      {bar(10, {{0, 300}, {90, 300, 20}}), "SmallMandrel"},
      {bar(10, {{0, 300}, {90, 300, 9}}), "MinMandrel"},
      {bar(10, {{0, 300}, {90, 300}, {90, 300, 0, 90}}), ""},
  };
  for (const Row& row : rows) {
    CAPTURE(row.bar);
    const Shop shop(pxml(row.bar), "[[machine]]\nkind = 'stirrup-bender'");
    CHECK(shop.codes() == row.codes);
    if (shop.item().is_to_be_made()) shop.check_made();
    CHECK(shop.jobs.empty() == !shop.item().is_to_be_made());
  }
  CHECK(Shop(pxml(bar(8, {{0, 19'200}}))).finding("MaxBarLen").message ==
        "Bar 0.0.0.0.0 is 19,200 mm long; stirrup-bender takes at most 12,000 mm. Split it with a lap.");
}

TEST_CASE("every plane bar that is accepted is formed within tolerance") {
  int made = 0;
  for_all("random bars", [&]() -> std::string {
    const double diameter_mm = pick(5, 16);
    std::vector<Segment> segments{{0, pick_scale(60, 3000)}};
    for (int count = pick(1, 6); count > 0; --count) {
      segments.push_back({pick_real(-180, 180), pick_scale(60, 2000),
                          pick(0, 5) == 0 ? pick_real(3, 9) * diameter_mm : 0, 180.0 * pick(0, 1)});
    }
    const Shop shop(pxml(bar(diameter_mm, segments, "", 2)));
    if (shop.jobs.empty()) return "";
    ++made;
    const Simulated run = simulate(shop.job());
    return run.formed == 2 && run.deviation_mm < 0.2 && run.status.ticks == run.planned_ticks ? run.defects : "wrong";
  });
  CHECK(made > 75);
}

TEST_CASE("a bar with more bends than a block holds") {
  std::vector<Segment> segments{{0, 55}};
  for (int count = 0; count < 150; ++count) segments.push_back({2, 55});
  Shop(pxml(bar(6, segments))).check_made(0.5);
}

TEST_CASE("a mesh is welded at each crossing, in the Steel block's coordinates") {
  const Shop shop(small_mesh(2));
  std::vector<std::pair<double, double>> welds;
  for (const kernel::Operation& weld : shop.recipe().operations) welds.emplace_back(weld.figures[0], weld.figures[1]);
  std::ranges::sort(welds);
  CHECK(welds ==
        decltype(welds){
            {50, 50}, {50, 250}, {50, 450}, {350, 50}, {350, 250}, {350, 450}, {650, 50}, {650, 250}, {650, 450}});
  CHECK(shop.recipe().weight_kg == Near{2.1 * 0.395 + 1.5 * 0.222, 0.003});
  shop.check_made();
}

TEST_CASE("the example wall has no welds in its window") {
  const Shop shop(read_whole(project_path("examples/reinforcement/wall.pxml")));
  // 14 full columns cross 13 rows; the 6 short ones cross the 5 rows below the window and the 3 above.
  CHECK(shop.recipe().operations.size() == 14 * 13 + 6 * (5 + 3));
  shop.check_made();
}

TEST_CASE("a mesh is turned or laid upside down so that it fits, and its layers stay as ordered") {
  const auto mesh = [](double x_mm, double y_mm, const std::string& cross_height) {
    return replaced_everywhere(pxml(wire_along_x(0, 100, x_mm) + wire_along_x(0, 400, x_mm) +
                                        wire_along_y(50, 0, y_mm) + wire_along_y(500, 0, y_mm),
                                    "mesh"),
                               "<Z>7</Z>", cross_height);
  };
  for (const std::string height : {"<Z>7</Z>", "<Z>-7</Z>", ""}) {
    Shop(mesh(5000, 600, height)).check_made();
    Shop(mesh(600, 5000, height)).check_made();
  }
  const Shop plain(mesh(600, 5000, "<Z>7</Z>"), "[[machine]]\nkind = 'mesh-welder'\ncross_wires_below = false");
  CHECK(has(plain.finding("UpsideDown").message, "other side up"));
  plain.check_made();
  CHECK(Shop(mesh(14'000, 4000, "")).codes() == "");
  CHECK(Shop(mesh(4001, 4001, "")).codes() == "MaxMeshSize");
  CHECK(Shop(mesh(600, 600, "<Z>90</Z>")).codes() == "WiresApart");
}

TEST_CASE("a mesh that would not hold, or cannot be laid, has a finding at its wire") {
  const std::string frame =
      wire_along_x(0, 100, 600) + wire_along_x(0, 400, 600) + wire_along_y(50, 0, 500) + wire_along_y(500, 0, 500);
  CHECK(Shop(pxml(frame + wire_along_x(100, 250, 300), "mesh")).finding("LooseWire").line == 8);
  CHECK(Shop(pxml(frame + wire_along_x(0, 250, 300), "mesh")).codes() == "SingleWeld");
  CHECK(Shop(pxml(frame + wire_along_x(0, 125, 600), "mesh")).codes() == "");
  CHECK(Shop(pxml(frame + wire_along_x(0, 124, 600), "mesh")).codes() == "MinWireSpacing");
  CHECK(Shop(pxml(frame + wire_along_x(0, 250, 600, 20), "mesh")).codes() == "MaxDiameter");
  CHECK(Shop(pxml(wire_along_x(0, 100, 600), "mesh")).codes() == "NoCrossing");
}

TEST_CASE("a welder with one head, or with eight, makes the same mesh") {
  for (const std::string heads : {"1", "8"})
    Shop(small_mesh(), "[[machine]]\nkind = 'mesh-welder'\nheads = " + heads).check_made();
}

}  // namespace
}  // namespace steelpost::test
