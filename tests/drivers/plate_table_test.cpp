#include <absl/strings/str_format.h>

#include "drivers/parts/part_work.hpp"
#include "tests/support/tamper.hpp"

namespace steelpost::test {
namespace {

using drivers::Burning;
using fb::OperationKind;

const std::string kTable = "[[machine]]\nkind = 'plate-table'\n";

const Burning& burning_of(const Shop& shop, std::size_t task) {
  return std::get<Burning>(dynamic_cast<const drivers::PartRecipe&>(shop.recipe()).tasks.at(task).work);
}

// 80 x 60, with these bevels on its first and second edge.
std::string bevelled(const std::string& first, const std::string& second = "", const std::string& more = "") {
  return nc(plate(80, 60, 12),
            "AK\n  v 0 0 0 " + first + "\n  80 0 0 " + second + "\n  80 60 0\n  0 60 0\n  0 0 0\n" + more);
}

TEST_CASE("the cut charts come from the plant file") {
  const std::string row =
      "[[machine.plasma_chart]]\nthickness_mm = 8\nspeed_mm_min = 1200\npierce_s = 1\nkerf_mm = 3\n";
  const Shop plasma(nc(plate(80, 60, 6)), kTable + row);
  CHECK(burning_of(plasma, 0).speed_mm_min == 1200);
  CHECK(kernel::bounds_of(std::span(burning_of(plasma, 0).paths.at(0)).subspan(1)).size().x == Near{83});
  plasma.check_made();
  const Shop flame(nc(plate(80, 60, 10)), kTable + row);
  CHECK(burning_of(flame, 0).speed_mm_min == 500);
  CHECK(burning_of(flame, 0).follow_from_mm_min == 0);
  CHECK(Shop(nc(plate(80, 60, 10)), kTable + "tools = ['plasma']\n" + row).codes() == "MaxThickness");
}

TEST_CASE("a small hole is burnt from its middle, slowly and at a locked height") {
  const Shop shop(nc(plate(120, 60, 10), "BO\n  v 30 30 31\n  v 80 30 32\n"), kTable + "holes = ['burn']\n");
  CHECK(burning_of(shop, 0).paths.at(0).at(0).from == kernel::Point{30, 30});
  CHECK(burning_of(shop, 0).speed_mm_min == Near{0.6 * 1810});
  CHECK(burning_of(shop, 0).follow_from_mm_min == 0);
  CHECK(burning_of(shop, 1).speed_mm_min == 1810);
  CHECK(burning_of(shop, 1).follow_from_mm_min == Near{0.9 * 1810});
  shop.check_made();
}

TEST_CASE("without its lock, the height control drives a slowed torch into the plate") {
  const auto defects_at_half_speed = [](const JobBytes& bytes) {
    const sim::LoadedJob job(bytes);
    sim::Simulation simulation(job);
    simulation.run(10);
    simulation.tick({kernel::CommandKind::set_override, 50});
    simulation.run(1'000'000);
    return summary_of(simulation, job).defects;
  };
  const Shop shop(nc(plate(80, 60, 10)));
  CHECK(defects_at_half_speed(shop.job()) == "");
  Tamper job(shop.job());
  Tamper::set_value(job.sets("torch_follow_mm_min", OperationKind::burn).at(0), 1);
  CHECK(has(defects_at_half_speed(job.sealed()), "height control"));
}

TEST_CASE("a row of the chart that pierces more slowly than the job waits spoils the piece") {
  Tamper job(Shop(nc(plate(80, 60, 10))).job());
  Tamper::set_value(job.sets("torch", OperationKind::burn).at(0), 8);
  const std::string defects = simulate(job.sealed()).defects;
  CHECK(has(defects, "before it had pierced"));
  CHECK(has(defects, "too fast"));
}

TEST_CASE("holes that touch each other or the edge are made, or reported") {
  for (const char* plant : {"", "holes = ['burn']\n"}) {
    for (const double gap_mm : {-0.5, -0.01, 0.0, 0.01, 0.5}) {
      for (const std::string& holes : {absl::StrFormat("  v 30 30 20\n  v %.2f 30 20\n", 50 + gap_mm),
                                       absl::StrFormat("  v 30 %.2f 20\n", 10 + gap_mm)}) {
        CAPTURE(holes + plant);
        const Shop shop(nc(plate(80, 60, 6), "BO\n" + holes), kTable + plant);
        CHECK(shop.jobs.empty() == (shop.item().status == postproc::ItemStatus::error));
        if (std::abs(gap_mm) == 0.5) CHECK(!shop.jobs.empty());
        if (!shop.jobs.empty()) shop.check_made(0.5);
      }
    }
  }
}

TEST_CASE("bevels are burnt on either side, round corners and round holes") {
  const std::string round = "AK\n  v 0 40 40 30 4\n  80 40 40 30 4\n  0 40 0\n";
  const std::string hole = "IK\n  v 20 30 -20 25 4\n  60 30 -20 25 4\n  20 30 0\n";
  for (const std::string& text :
       {bevelled("45 0"), bevelled("-30 12"), bevelled("30 8 -45 5"), bevelled("35 2", "35 2"),
        bevelled("35 2", "-20 9"), bevelled("30 4", "", "BO\n  h 20 40 10 4\n"), bevelled("", "", hole),
        nc(plate(80, 80, 12), round), nc({"PL12", "B", 80, 60, 0, 0, 12, {10, 0, 20, 30}})}) {
    CAPTURE(text);
    const Shop shop(text);
    CHECK(shop.codes() == "");
    CHECK(shop.operations(kernel::OperationKind::burn).size() > 1);
    shop.check_made(0.1);
  }
}

TEST_CASE("a bevel's torch stands over its face, by half a kerf along the surface") {
  // 8 mm at 45° are set back by 8. The cut is 17 mm deep, so its kerf is the 2.72 of the row for 20.
  const Shop shop(bevelled("45 4"));
  CHECK(burning_of(shop, 0).paths.at(0).at(0).from.y == Near{8 - 1.36 * std::numbers::sqrt2});
  CHECK(burning_of(shop, 0).tilt.deg == 45);
}

TEST_CASE("a bevel that the table cannot burn has a finding") {
  CHECK(Shop(bevelled("61 0")).codes() == "NoTool");
  CHECK(Shop(bevelled("30 0"), kTable + "tools = ['plasma']\n").codes() == "NoTool");
  CHECK(Shop(bevelled("30 0"), kTable + "tools = ['plasma']\nby_hand = ['bevels']\n").codes() == "ManualWork");
  // The jet comes out 10 mm beside the edge, across a slot of 6.
  CHECK(Shop(bevelled("", "", "IK\n  v 20 20 0\n  20 26 0 45 10\n  60 26 0\n  60 20 0\n  20 20 0\n")).codes() ==
        "NoTool");
  // Its wedge has 20 x 20 / 2 mm², and the strip only 20 x 8.
  CHECK(Shop(nc(plate(80, 8, 20), "AK\n  v 0 0 0 45 0\n  80 0 0\n  80 8 0\n  0 8 0\n  0 0 0\n")).codes() == "BadBevel");
  const Shop half(nc(plate(80, 60, 12), "AK\n  v 0 0 0 30 4\n  40 0 0\n  80 0 0\n  80 60 0\n  0 60 0\n  0 0 0\n"));
  CHECK(half.codes() == "BevelEndsInSteel");
  half.check_made(0.1);
}

TEST_CASE("the measure sees a bevel's side and its angle") {
  const Shop shop(bevelled("30 4"));
  const auto tilted = [&](std::int32_t mdeg) {
    Tamper job(shop.job());
    Tamper::set_value(job.sets("torch_tilt_mdeg", OperationKind::burn).at(0), mdeg);
    return simulate(job.sealed());
  };
  CHECK(tilted(30'000).out_of_tolerance == 0);
  CHECK(tilted(330'000).deviation_mm > 4);
  // 8 mm down, the face is off by 8 (tan 35° - tan 30°) cos 30°, and the wider kerf gives 0.06 back.
  CHECK(tilted(35'000).deviation_mm == Near{0.85 - 0.06, 0.03});
}

TEST_CASE("the measure sees a countersink's depth and a thread's hand") {
  Tamper job(Shop(nc(plate(80, 60, 12), "BO\n  v 30 30g 12\n  v 30 30s 16 3 0 0 90\n  v 60 30l 16\n")).job());
  SUBCASE("1 mm too deep at 90° is 1 mm too wide all round") {
    fb::Instruction* plunge = job.moves("lift", OperationKind::countersink).at(1);
    job.targets(plunge)[0] -= kernel::to_counts(1);
    job.retime(plunge);
    CHECK(simulate(job.sealed()).deviation_mm == Near{1, 0.02});
  }
  SUBCASE("a left-hand tap") {
    Tamper::set_value(job.sets("tool_form", OperationKind::tap).at(0), 4);
    CHECK(simulate(job.sealed()).defects == "1 thread is missing; 1 thread is extra; ");
  }
}

TEST_CASE("after a lost arc the torch goes back, lights again, and leaves no gap") {
  for (const std::string& text : {nc(plate(60, 40, 3), "BO\n  v 20 20 12 0l 15 0 0\n"), bevelled("30 4")}) {
    const Shop shop(text);
    const sim::LoadedJob job(shop.job());
    const std::uint64_t planned = job.job().planned_ticks();
    int restarted = 0;
    // Loading and probing take the first 36 s.
    for (std::uint64_t tick = 37'000; tick < planned; tick += (planned - 37'000) / 23) {
      CAPTURE(tick);
      const std::array faults{sim::InjectedFault{sim::FaultKind::lost_arc, 1.0 + static_cast<double>(tick % 3), tick}};
      sim::Simulation simulation(job, faults);
      LimitWatch watch(job.spec());
      while (!simulation.finished()) watch.see(simulation.tick().setpoints);
      const Simulated run = summary_of(simulation, job);
      CHECK(watch.broken() + run.defects == "");
      CHECK(run.formed == 1);
      CHECK(run.deviation_mm < 0.1);
      restarted += run.status.ticks > planned ? 1 : 0;
    }
    CHECK(restarted > 15);
  }
}

TEST_CASE("an arc that is lost a fourth time in one cut is a fault") {
  const Simulated run = simulate(Shop(nc(plate(60, 40, 3))).job(), {{sim::FaultKind::lost_arc, 4, 0}});
  CHECK(run.status.fault.kind == kernel::FaultKind::tool_went_out);
  CHECK(run.formed == 0);
}

TEST_CASE("stock plate matches by thickness and grade, not by name") {
  const auto shop = [](double thickness_mm, const std::string& grade) {
    return Shop(nc(plate(80, 60, thickness_mm)), kTable + "[[machine.stock]]\ngrade = '" + grade +
                                                     "'\nthicknesses_mm = [9.5, 12]\nsheets_mm = [[2400, 1200]]\n");
  };
  const std::string grade = Shop(nc(plate(80, 60, 10))).item().workpiece.as<drivers::Part>().grade;
  const Shop near = shop(9.6, grade);
  CHECK(near.stock.at(0).material == "PL9.5 " + grade);
  CHECK(near.stock.at(0).length.mm == 2400);
  near.check_made();
  CHECK(has(shop(10, grade).finding("NoMaterial").message, "only in 9.5, 12 mm"));
  CHECK(shop(9.5, "A36").codes() == "NoMaterial");
}

TEST_CASE("a plate's estimate is near the time that one more piece takes") {
  const std::string work = "BO\n  v 30 30 14\n  v 70 30 14\n  v 130 40 14 0l 20 0 0\nSI\n  v 20 70 0 10 P12\n";
  const auto seconds = [&](int count) {
    return static_cast<double>(sim::LoadedJob(Shop(nc(plate(200, 100, 10, count), work)).job()).job().planned_ticks()) /
           1000;
  };
  CHECK(Shop(nc(plate(200, 100, 10), work)).recipe().seconds / (seconds(2) - seconds(1)) == Near{1, 0.25});
}

}  // namespace
}  // namespace steelpost::test
