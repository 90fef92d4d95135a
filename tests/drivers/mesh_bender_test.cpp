#include <random>

#include "kernel/job/job_generated.h"
#include "tests/support/bent_meshes.hpp"
#include "tests/support/tamper.hpp"

namespace steelpost::test {
namespace {

using fb::OperationKind;
using kernel::to_counts;

std::string plant_with(const std::string& keys = "") {
  return "[[machine]]\nkind = 'mesh-welder'\ntick_us = 4000\n[[machine]]\nkind = 'mesh-bender'\ntick_us = 4000\n" +
         keys;
}

Shop made(const std::string& steel, const std::string& keys = "") {
  return Shop(pxml(steel, "mesh"), plant_with(keys));
}

std::string floor_slaves() { return slave(100, 7) + slave(300, 7); }

TEST_CASE("bends go from the edge inwards, by beam or head, and come out as ordered") {
  struct Row {
    std::string name;
    std::string steel;
    std::string strokes;
  };
  const std::string hooks = masters({{0, 500}, {90, 200}}) + floor_slaves();
  const std::vector<Row> rows{
      {"a trough", trough(), "90×3 90×3"},
      {"a hook that comes back", masters({{0, 500}, {90, 85}, {60, 100}}) + floor_slaves(), "60×3 90×3"},
      {"a half turn", masters({{0, 500}, {180, 120}}) + floor_slaves(), "180×3"},
      {"a step", masters({{0, 500}, {60, 300}, {-60, 200}}) + floor_slaves(), "-60×3 60×3"},
      {"a hat, with a wire on its far brim",
       masters({{0, 400}, {90, 200}, {-90, 200}, {-90, 200}, {90, 200}}) + floor_slaves() + slave(700, 7),
       "90×3 -90×3 -90×3 90×3"},
      {"a hook within the sheet's plane",
       masters({{0, 500}}) + floor_slaves() + slave(400, 7, {{0, 580}, {90, 80, 0, -90}}), "90×1"},
      {"a wish for the head", tag("MeshType", 3) + hooks, "90×1 90×1 90×1"},
      {"tilted planes", masters({{0, 500}, {90, 200, 0, 30}}) + floor_slaves(), "90×1 90×1 90×1"},
      {"a straight wire passes the line", hooks + wire_along_x(0, 400, 900), "90×2 90×1"},
      {"the carried layer first", trough() + slave(500, 250, {{0, 600}, {45, 80, 0, -90}}), "45×1 90×3 90×3"},
      {"a closed cage",
       masters({{-90, 250}, {90, 500}, {90, 300}, {90, 450}}, 0, 250) + floor_slaves() + slave(250, 293),
       "90×3 90×3 90×3"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.name);
    const Shop shop = made(row.steel);
    CHECK(shop.codes() == "");
    CHECK(strokes_of(shop) == row.strokes);
    shop.check_made();
  }
}

// A hook of layer 1 that comes back over the sheet at `height_mm`, across one of layer 2 that does so at 107.
std::string corner(double height_mm) {
  return masters({{0, 500}, {90, height_mm}, {90, 150}}) + slave(100, 7) +
         slave(400, 7, {{0, 560}, {90, 100}, {90, 120}});
}

TEST_CASE("at a corner, the hook that ends up lower is bent first") {
  CHECK(strokes_of(made(corner(120))) == "90×1 90×1 90×3 90×3");
  const Shop against_the_layers = made(corner(90));
  CHECK(strokes_of(against_the_layers).ends_with("90×3 90×3 90×1"));
  against_the_layers.check_made();
  // The wires touch at 7 apart, and give 3.
  made(corner(111.5)).check_made();
  const Shop clash = made(corner(110.5));
  REQUIRE(clash.codes() == "BendCollision");
  for (const char* wire : {"line 6 ", "line 8 "}) CHECK(has(clash.finding("BendCollision").message, wire));
  CHECK(clash.jobs.empty());
}

TEST_CASE("what the bender cannot do keeps the mesh from being welded") {
  struct Row {
    std::string steel;
    std::string keys;
    std::string codes;
  };
  const std::string hooks = masters({{0, 500}, {90, 200}}) + floor_slaves();
  const std::string thicker =
      bar(10, {{0, 500}, {90, 300}}, tag("ReinforcementType", 1) + tag("Y", 400) + tag("Z", -1));
  const std::vector<Row> rows{
      // The arc begins at 480, and the cross wire is 6 thick.
      {hooks + slave(476.9, 7), "", ""},
      {hooks + slave(477.5, 7), "", "DistCBar"},
      {masters({{0, 500}, {90, 30}}) + floor_slaves(), "", ""},
      {masters({{0, 500}, {90, 29}}) + floor_slaves(), "", "MinSegLen"},
      {hooks, "max_bend_deg = 89", "MaxBendAngle"},
      {hooks, "mandrels_mm = [32]", ""},
      {hooks, "mandrels_mm = [40]", "NoMandrel"},
      {hooks, "max_flap_mm = 200", "MaxFlap"},
      {hooks, "max_beam_mm = 300", ""},
      {trough(), "max_beam_mm = 300", "MaxBeamLength"},
      {hooks, "max_length_mm = 590", "MaxMeshSize"},
      {hooks, "tools = ['head']", ""},
      {trough(), "tools = ['head']", "NoBendingTool"},
      {masters({{0, 500}, {90, 200, 0, 30}}) + floor_slaves(), "tools = ['beam']", "NoBendingTool"},
      {masters({{0, 500}, {90, 60}, {90, 100}}) + floor_slaves(), "tool_diameter_mm = 60", "BendCollision"},
      {masters({{0, 500}, {90, 300}}) + thicker + floor_slaves() + slave(493, 150), "", "BendCollision"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.keys);
    CAPTURE(row.steel);
    const Shop shop = made(row.steel, row.keys);
    std::string errors;
    for (const postproc::Finding& finding : shop.order.findings)
      errors += finding.severity == postproc::Severity::error ? finding.code : "";
    CHECK(errors == row.codes);
    CHECK(shop.jobs.size() == (row.codes.empty() ? 2 : 0));
  }
  const Shop without(pxml(hooks, "mesh"), "[[machine]]\nkind = 'mesh-welder'\n");
  CHECK(has(without.finding("NoMachine").message, "needs a mesh-bender"));
  CHECK(without.jobs.empty());
}

TEST_CASE("a sheet that fits the table only crosswise is turned, and measured springback is made up for") {
  made(trough(), "max_length_mm = 700\n[[machine.springback]]\ndirection = 'positive'\nextra_deg = 2\n").check_made();
}

TEST_CASE("a mesh that is to be delivered turned is bent upside down") {
  const Shop shop = made(tag("ToTurn", "true") + trough() + slave(500, 250, {{0, 600}, {45, 80, 0, -60}}));
  const sim::LoadedJob job(shop.jobs.at(1));
  CHECK(sim::placement_of(*job.job().pieces()->Get(0)).upside_down());
  shop.check_made();
}

TEST_CASE("seeded meshes with hooks in both directions are made, or name two wires") {
  const auto hooked = [](double main_mm, std::mt19937& dice) {
    std::vector<Segment> segments{{0, main_mm}};
    const double hand = dice() % 4 == 0 ? -1 : 1;
    for (auto bends = 1 + dice() % 2; bends > 0; --bends)
      segments.push_back({hand * 30 * static_cast<double>(2 + dice() % 3), 60 + static_cast<double>(dice() % 120)});
    return segments;
  };
  int refused = 0;
  constexpr int kSeeds = 60;
  for (int seed = 0; seed < kSeeds; ++seed) {
    CAPTURE(seed);
    std::mt19937 dice(static_cast<std::uint32_t>(seed));
    std::string steel = masters(hooked(500, dice));
    for (const double x_mm : {100, 380, 430}) steel += slave(x_mm, 7, hooked(560, dice));
    const Shop shop = made(steel);
    if (shop.jobs.empty()) {
      CHECK(shop.codes() == "BendCollision");
      ++refused;
    } else {
      const Simulated run = simulate(shop.jobs.back());
      CHECK(run.defects == "");
      CHECK(run.deviation_mm < 0.05);
    }
  }
  CHECK(refused > 0);
  CHECK(refused < kSeeds / 2);
}

TEST_CASE("the simulator catches a mesh bender's job with one instruction changed") {
  const auto run_changed = [](const Shop& shop, const char* axis, std::size_t move, std::size_t target, double by) {
    Tamper job(shop.jobs.at(1));
    fb::Instruction* changed = job.moves(axis, OperationKind::bend_wires).at(move);
    job.targets(changed)[target] += to_counts(by);
    job.retime(changed);
    const Simulated run = simulate(job.sealed());
    CHECK(run.out_of_tolerance == 1);
    return run;
  };
  const Shop hooks = made(masters({{0, 500}, {90, 200}}) + floor_slaves());
  // 180 of straight is left, and the steel keeps about 97 % of a degree.
  CHECK(run_changed(hooks, "fold", 0, 0, 1).deviation_mm == Near{180 * 0.975 * std::numbers::pi / 180, 0.05});
  CHECK(run_changed(hooks, "x", 0, 0, 2).deviation_mm == Near{2 * std::sqrt(2), 0.02});
  // Beside the middle, the beam misses an outer wire.
  CHECK(run_changed(hooks, "y", 0, 1, 10).deviation_mm > 200);
  CHECK(has(run_changed(made(trough()), "y", 0, 1, 10).defects, "welded to the sheet"));
  CHECK(has(run_changed(made(corner(120)), "fold", 6, 0, 15).defects, "a flap hit another wire"));
  CHECK(simulate(hooks.jobs[1], {{sim::FaultKind::springback, 3, 0}}).deviation_mm ==
        Near{180 * 3 * std::numbers::pi / 180, 0.05});
}

}  // namespace
}  // namespace steelpost::test
