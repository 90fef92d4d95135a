#include <algorithm>

#include "drivers/parts/part_work.hpp"
#include "drivers/stock/plan_context.hpp"
#include "tests/support/floor.hpp"
#include "tests/support/sections.hpp"
#include "tests/support/tamper.hpp"

// The beam line at work on whole bars.
namespace steelpost::test {
namespace {

using kernel::State;
using sim::FaultKind;

// What the outputs of a run show.
struct Watched {
  explicit Watched(const JobBytes& bytes) {
    const sim::LoadedJob job(bytes);
    sim::Wiring wiring(job.job());
    const std::size_t bar = wiring.axis("bar");
    const std::size_t blade = wiring.output("blade");
    const std::size_t clamp = wiring.output("clamp");
    const std::size_t tool = wiring.output("top_drill_um");
    const std::array lifts{wiring.axis("top_lift"), wiring.axis("o_lift"), wiring.axis("u_lift")};
    sim::Simulation simulation(job, {});
    for (kernel::Outputs last; !simulation.finished();) {
      const kernel::Outputs& now = simulation.tick();
      if (now.signals[clamp] > last.signals[clamp]) stops_mm.push_back(kernel::to_units(now.setpoints[bar]));
      cuts += now.signals[blade] > last.signals[blade] ? 1 : 0;
      tool_changes += now.signals[tool] != last.signals[tool] ? 1 : 0;
      // A drill is fed at less than 20 mm/s.
      const auto is_fed = [&](std::size_t lift) {
        const std::int64_t step = last.setpoints[lift] - now.setpoints[lift];
        return now.signals[clamp] != 0 && step > 0 && step < kernel::to_counts(0.08);
      };
      ++ticks_by_spindles[static_cast<std::size_t>(std::ranges::count_if(lifts, is_fed))];
      most_under_way = std::max(most_under_way, simulation.status().pieces_started - simulation.status().pieces_done);
      last = now;
    }
    CHECK(summary_of(simulation, job).out_of_tolerance == 0);
  }

  std::vector<double> stops_mm;
  int cuts = 0;
  int tool_changes = 0;
  std::array<int, 4> ticks_by_spindles{};
  std::uint32_t most_under_way = 0;
};

// Makes one part, and holds it against the order of another.
Simulated made_against(const std::string& made, const std::string& ordered) {
  const Shop shop(made, beam_line());
  auto& recipe = const_cast<drivers::PartRecipe&>(static_cast<const drivers::PartRecipe&>(shop.recipe()));
  recipe.shape = static_cast<const drivers::PartRecipe&>(Shop(ordered, beam_line()).recipe()).shape;
  const drivers::Driver& line = *shop.plant.machines.at(0).driver;
  drivers::JobWriter job(line.describe());
  const drivers::Lot lot{{"1", "order"}, &shop.item().workpiece, &recipe, 1};
  drivers::PlanContext context;
  line.write({&lot, 1}, job, context);
  const kernel::Bytes bytes = job.finish();
  return simulate({bytes.begin(), bytes.end()});
}

std::string cope(char flange, bool at_start) {
  std::vector<kernel::Point> web{{0, 0}, {500, 0}, {500, 170}, {440, 170}, {440, 200}, {0, 200}};
  for (kernel::Point& point : web)
    point = {at_start ? 500 - point.x : point.x, flange == 'u' ? 200 - point.y : point.y};
  return nc_contour("AK", 'v', web, flange == 'o' ? "o" : "u") +
         nc_rectangle("AK", flange, {at_start ? 60.0 : 0.0, 0}, {at_start ? 500.0 : 440.0, 100});
}

TEST_CASE("the measure sees faces in the part's own system") {
  const auto beam = [](const std::string& work, double mitre_deg = 0) {
    return nc({.length_mm = 500, .mitres_deg = {0, mitre_deg, 0, 0}}, work);
  };
  const auto bevelled = [&](const std::string& pair) {
    return beam("AK\n  o 0 0 0\n  0 100 0\n  500 100 0 " + pair + "\n  500 0 0\n  0 0 0\n");
  };
  struct Row {
    std::string name;
    std::string made;
    std::string ordered;
    double least_mm;
  };
  const std::vector<Row> rows{
      // The hole's rim is 20 + 7 from the flange's edge.
      {"a hole on the wrong flange", beam("BO\n  o 250 20 14\n"), beam("BO\n  u 250 20 14\n"), 26.9},
      {"a hole across the web", beam("BO\n  o 250 20 14\n"), beam("BO\n  o 250 80 14\n"), 26.9},
      {"a cope on the other flange", beam(cope('o', false)), beam(cope('u', false)), 30},
      {"a cope at the other end", beam(cope('o', false)), beam(cope('o', true)), 30},
      {"a mitre's sign", beam("", 10), beam("", -10), 15},
      // Each face is 8.5 sin(30 degrees) from the square edge.
      {"a bevel's side", bevelled("30 0"), bevelled("-30 8.5"), 4}};
  for (const Row& row : rows) {
    CAPTURE(row.name);
    CHECK(made_against(row.made, row.made).out_of_tolerance == 0);
    const Simulated wrong = made_against(row.made, row.ordered);
    CHECK(wrong.out_of_tolerance == 1);
    CHECK(wrong.deviation_mm >= row.least_mm);
  }
}

TEST_CASE("the measure sees which way round a tube was turned, and which way its torch leant") {
  CHECK(made_against(nc(tube(300, 100, 5), "BO\n  v 100 60 14\n"), nc(tube(300, 100, 5), "BO\n  v 100 254.16 14\n"))
            .out_of_tolerance == 1);
  const auto pipe = [](const std::string& lean) {
    return nc({"PIPE2SCH40", "B", 300, 189.5, 4, 4, 4}, "AK\n  v 0 0 0\n  300 0 0 " + lean + " 0\n  290 94.75 0 " +
                                                            lean + " 0\n  300 189.5 0\n  0 189.5 0\n  0 0 0\n");
  };
  CHECK(made_against(pipe("-30"), pipe("-30")).deviation_mm < 0.2);
  // 2 x 4 tan(30 degrees) apart at the inside, which is 4 mm square to the face.
  CHECK(made_against(pipe("-30"), pipe("30")).deviation_mm == Near{4, 0.1});
}

TEST_CASE("work is ordered by position along the bar") {
  const Shop shop(nc({.length_mm = 500, .count = 4}, "BO\n  v 100 50 14\n  v 400 50 14\n"), beam_line());
  const Watched run(shop.job());
  // After the trim of 10 the parts lie 502.5 apart, and the drills stand 800 behind the saw.
  std::vector<double> expected_mm;
  for (int part = 0; part < 4; ++part) {
    for (const double x_mm : {100 - 800.0, 400 - 800.0, 501.25}) expected_mm.push_back(10 + 502.5 * part + x_mm);
  }
  std::ranges::sort(expected_mm);
  expected_mm.insert(expected_mm.begin(), 8.75);
  CHECK(run.stops_mm == expected_mm);
  CHECK(run.most_under_way == 3);
  CHECK(run.tool_changes == 2);
}

TEST_CASE("a long bar of short parts shares its blocks, and has at most eight under way") {
  const auto short_parts = [](int count) {
    return Shop(nc({"L50", "L", 40, 50, 50, 5, 5, {0, 0, 0, 0}, count}, "BO\n  v 20 30 10\n"), beam_line()).job();
  };
  CHECK(short_parts(120).size() == short_parts(20).size());
  CHECK(Watched(short_parts(12)).most_under_way == 8);
}

TEST_CASE("three spindles drill at once, unless they would meet") {
  const auto spindles = [](const NcHeader& header, const std::string& holes) {
    const Watched run(Shop(nc(header, "BO\n" + holes), beam_line()).job());
    return run.ticks_by_spindles[3] > 100 ? 3 : run.ticks_by_spindles[2] > 100 ? 2 : 1;
  };
  CHECK(spindles({}, "  v 300 100 18\n  o 300 80 18\n  u 300 80 18\n") == 3);
  CHECK(spindles({}, "  v 300 100 18\n  o 301 80 18\n  u 302 80 18\n") == 1);
  CHECK(spindles({}, "  v 300 22 18\n  u 300 80 18\n") == 1);
  CHECK(spindles({}, "  v 300 22 18\n  u 300 20 18\n") == 2);
  CHECK(spindles({"M", "M", 500, 20, 60, 4, 4}, "  o 300 30 20\n  u 300 30 20\n") == 1);
}

TEST_CASE("neighbours share a cut where their planes agree and no tool reaches across it") {
  const auto cuts = [](const std::vector<double>& mitres_deg, const std::string& work = "") {
    return Watched(Shop(nc({.length_mm = 500, .mitres_deg = mitres_deg, .count = 3}, work), beam_line()).job()).cuts -
           1;
  };
  CHECK(cuts({0, 0, 0, 0}) == 3);
  CHECK(cuts({30, 30, 0, 0}) == 4);
  // The second lies turned.
  CHECK(cuts({30, -30, 0, 0}) == 4);
  CHECK(cuts({30, 20, 0, 0}) == 4);
  CHECK(cuts({0, 0, 0, 0}, cope('o', false)) == 5);
  // Each takes 500 - 200 + 2.5 / cos(45 degrees), and the last 200 more: 10 + 18 x 303.54 + 200 + 300 = 5,974.
  const auto bars = [](int count) {
    return Shop(nc({.length_mm = 500, .mitres_deg = {45, 45, 0, 0}, .count = count}),
                beam_line("stock_lengths_mm = [6000]"))
        .stock.size();
  };
  CHECK(bars(18) == 1);
  CHECK(bars(19) == 2);
}

std::string referenced_beam(const std::string& code) {
  return nc({.code = code, .length_mm = 500},
            cope('o', false) +
                "BO\n  v 100u 40 14\n  v 100s 100 14\n  v 100o 160 14\n  o 200u 25 10\n  o 250s 75 10\n"
                "  u 300o 80 10\nSI\n  h 200o 120 0 10 A\n  v 200s 60 0 10 B\n");
}

TEST_CASE("on a section that is rolled off its size, each hole is true to its reference edge") {
  for (const std::string code : {"I", "U"}) {
    const Shop shop(referenced_beam(code), beam_line());
    const double nominal_mm = simulate(shop.job()).deviation_mm;
    for (const double rolling_mm : {3.0, -2.0}) {
      CAPTURE(code);
      CAPTURE(rolling_mm);
      const Simulated run = simulate(shop.job(), {{FaultKind::rolling, rolling_mm, 0}});
      CHECK(run.formed == 1);
      CHECK(run.defects == "");
      CHECK(run.deviation_mm == Near{nominal_mm, 0.05});
    }
  }
  for (const std::string code : {"L", "M", "T"}) {
    CAPTURE(code);
    const Shop shop(nc({.code = code, .length_mm = 300}, "BO\n  v 100o 160 14\n  h 150s 60 14\n  u 200o 60 14\n"),
                    beam_line());
    const Simulated run = simulate(shop.job(), {{FaultKind::rolling, 3, 0}});
    CHECK(run.formed == 1);
    CHECK(run.deviation_mm < 0.1);
  }
}

TEST_CASE("without its trims the same job misses by the rolling") {
  struct Row {
    std::string hole;
    double miss_mm;
  };
  // The web is half of the 2 mm and a quarter more off its place.
  for (const Row& row :
       {Row{"v 100u 40", 0}, Row{"v 100s 100", 1}, Row{"v 100o 160", 2}, Row{"u 100s 20", 1.5}, Row{"u 100o 20", 2}}) {
    CAPTURE(row.hole);
    Tamper job(Shop(nc({.length_mm = 300}, "BO\n  " + row.hole + " 14\n"), beam_line()).job());
    const std::vector<fb::Instruction*> trims = job.find(fb::Opcode::trim, fb::OperationKind::drill);
    // The cross axis is trimmed before the lift, where at all.
    if (row.miss_mm > 0) std::ranges::fill(job.targets(trims.at(0)), 0);
    CHECK(simulate(job.sealed(), {{FaultKind::rolling, 2, 0}}).deviation_mm == Near{row.miss_mm, 0.05});
  }
}

TEST_CASE("the probes stop the line at a bar of another size") {
  for (const double rolling_mm : {6.0, -6.0}) {
    const Simulated run = simulate(Shop(nc({}), beam_line()).job(), {{FaultKind::rolling, rolling_mm, 0}});
    CHECK(run.status.fault.kind == kernel::FaultKind::probe_missed);
    CHECK(run.formed == 0);
  }
}

TEST_CASE("a trim is held to its axis's limits") {
  Tamper job(Shop(nc({}, "BO\n  v 100o 160 14\n"), beam_line()).job());
  fb::Instruction* trim = job.find(fb::Opcode::trim, fb::OperationKind::drill).at(0);
  SUBCASE("one that is too quick for the widest trim is refused") {
    *trim = {trim->opcode(), false, trim->subject(), trim->operation(), trim->value(), trim->ticks() - 2};
    kernel::MachineSpec spec;
    CHECK(kernel::verify_job(job.sealed(), spec).refusal == kernel::Refusal::past_motion_limit);
  }
  SUBCASE("one of more than 10 mm is a fault") {
    job.targets(trim)[0] = kernel::to_counts(4);
    CHECK(simulate(job.sealed(), {{FaultKind::rolling, 3, 0}}).status.fault.kind == kernel::FaultKind::bad_gauge);
  }
  SUBCASE("so is one by a gauge that has not been read") {
    job.targets(trim)[3] = kernel::to_counts(1);
    CHECK(simulate(job.sealed()).status.fault.kind == kernel::FaultKind::bad_gauge);
  }
}

TEST_CASE("the simulator sees tools that collide") {
  SUBCASE("a bar that is not clamped") {
    Tamper job(Shop(nc({}, "BO\n  v 100 100 14\n"), beam_line()).job());
    Tamper::set_value(job.sets("clamp", fb::OperationKind::drill).back(), 0);
    for (fb::Instruction* wait : job.find(fb::Opcode::wait, fb::OperationKind::drill))
      *wait = {fb::Opcode::dwell, wait->committed(), 0, wait->operation(), 0, wait->ticks() + 1};
    CHECK(has(simulate(job.sealed()).defects, "not clamped"));
  }
  for (const auto& [y_mm, defect] : {std::pair(12.0, "ran into a wall"), std::pair(20.0, "ran into each other")}) {
    Tamper job(Shop(nc({}, "BO\n  v 100 100 18\n  u 100 80 18\n"), beam_line()).job());
    fb::Instruction* across = job.moves("top_cross", fb::OperationKind::drill).at(0);
    job.targets(across)[0] = kernel::to_counts(y_mm);
    job.retime(across);
    CHECK(has(simulate(job.sealed()).defects, defect));
  }
}

TEST_CASE("a bar is restarted at any of its pieces, on new stock") {
  const Shop shop(nc({"L50", "L", 300, 50, 50, 5, 5, {20, 20, 0, 0}, 5}, "BO\n  v 60 30 10\n  u 200 30 12\n"),
                  beam_line());
  for (std::uint32_t piece = 0; piece < 5; ++piece) {
    CAPTURE(piece);
    Floor floor(shop.job());
    floor.load({piece});
    REQUIRE(floor.command(kernel::CommandKind::start));
    floor.until(State::complete);
    CHECK(floor.good_pieces == 5 - static_cast<int>(piece));
  }
  const sim::LoadedJob job(shop.job());
  CHECK(!kernel::link::Itinerary::from(job.job(), job.spec(), {.piece = 2, .keeps_stock = true}));
  CHECK(!kernel::link::Itinerary::from(job.job(), job.spec(), {.piece = 5}));
}

TEST_CASE("a recipe's estimate is near its job's time, and two lines share the work") {
  const std::string beam = nc({.length_mm = 2000, .count = 5}, "BO\n  v 100 50 18\n  v 100 150 18\n  o 900 20 18\n");
  const Shop shop(beam, beam_line());
  const double job_s = static_cast<double>(sim::LoadedJob(shop.job()).job().planned_ticks()) * 0.004;
  CHECK(shop.recipe().seconds_for(5) == Near{job_s, 0.3 * job_s});
  CHECK(Shop(beam + replaced(beam, "M1", "M2"), beam_line("name = 'a'") + beam_line("name = 'b'")).jobs.size() == 2);
}

}  // namespace
}  // namespace steelpost::test
