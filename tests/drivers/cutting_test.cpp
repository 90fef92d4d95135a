#include "drivers/bar_bender/layers.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/stock/cutting_check.hpp"
#include "kernel/job/job_generated.h"
#include "kernel/job/sealed.hpp"
#include "optimise/random.hpp"
#include "postproc/plan/stock_names.hpp"
#include "tests/support/floor.hpp"
#include "tests/support/process.hpp"
#include "tests/support/sections.hpp"

// Cutting plans in the jobs of the beam line and the shear line.
namespace steelpost::test {
namespace {

using drivers::CuttingLayout;
using drivers::StockRow;
using drivers::Turn;
using optimise::Effort;

// An order of one job, planned with stock on hand.
struct Planned : Shop {
  Planned(const std::string& text, const std::string& plant_toml, std::vector<StockRow> rows = {},
          Effort effort = Effort::normal)
      : Shop(text, plant_toml), context{{std::move(rows)}} {
    plant.rules->effort = effort;
    const postproc::JobPlan plan = postproc::group_into_jobs(plant, order, assignments, effort != Effort::none).at(0);
    drivers::JobWriter writer(plan.machine->describe());
    stock = postproc::write_job(plan, order, assignments, writer, context);
    const kernel::Bytes bytes = writer.finish();
    jobs = {{bytes.begin(), bytes.end()}};
    CHECK(layout().fault == "");
  }

  [[nodiscard]] const CuttingLayout& layout() const { return *context.cutting_plans.at(0); }
  [[nodiscard]] std::uint64_t turned(Turn turn) const {
    std::uint64_t count = 0;
    for (const CuttingLayout::Bar& bar : layout().bars) {
      for (const CuttingLayout::Cut& cut : bar.cuts)
        count += layout().shapes[cut.shape].turn == turn ? cut.count * bar.repeat : 0;
    }
    return count;
  }

  drivers::PlanContext context;
};

std::string part(int number, const NcHeader& header, const std::string& work = "") {
  return replaced(nc(header, work), "M1", "M" + std::to_string(number));
}

std::string angles(const std::vector<std::pair<double, int>>& lots) {
  std::string text;
  int number = 0;
  for (const auto& [length_mm, count] : lots)
    text += part(++number, {"L50x5", "L", length_mm, 50, 50, 5, 5, {0, 0, 0, 0}, count});
  return text;
}

const std::string kSixMetres = beam_line("stock_lengths_mm = [6000]");

TEST_CASE("the beam line saves bars against the files' order, and proves that no more can be") {
  // 5,690 are of use. The plain plan has three bars of 3,400, one of 2,200 + 2,200 and one of 2,200.
  const std::string order = angles({{3400, 3}, {2200, 3}});
  const Planned plain(order, kSixMetres, {}, Effort::none);
  CHECK(plain.layout().steel_mm == 30'000);
  CHECK(plain.context.savings.empty());
  const Planned best(order, kSixMetres);
  best.check_made();
  CHECK(best.layout().steel_mm == 18'000);
  CHECK(best.layout().bound_mm == 18'000);
  CHECK(best.context.savings.at(0).plain == 30'000);
  CHECK(best.context.savings.at(0).optimised == 18'000);
}

TEST_CASE("a trim or a kerf of 0 takes nothing") {
  for (const double kerf_mm : {0.0, 2.5}) {
    const std::string keys =
        "stock_lengths_mm = [3000]\ntrim_mm = 0\ndead_zone_mm = 0\nshortest_part_mm = 0\nkerf_mm = ";
    const Planned plan(angles({{1000 - kerf_mm, 3}}), beam_line(keys + std::to_string(kerf_mm)));
    plan.check_made();
    CHECK(plan.layout().steel_mm == 3000);
    CHECK(plan.stock.at(0).scrap.mm == Near{3 * kerf_mm});
  }
}

TEST_CASE("each job of one steel gets long and short pieces, even from a sorted list") {
  // 501 pieces of 5 m fit beside 501 of 7 m. Two jobs can split one such pair.
  std::string bars;
  for (int index = 0; index < 1002; ++index) bars += bar(20, {{0, index < 501 ? 7000.0 : 5000.0}});
  const Shop shop(pxml(bars), "[[machine]]\nkind = 'bar-bender'\nstock_lengths_mm = [12000]\n");
  CHECK(shop.jobs.size() == 2);
  std::uint64_t count = 0;
  for (const drivers::StockUse& use : shop.stock) count += use.count;
  CHECK(count >= 501);
  CHECK(count <= 503);
}

TEST_CASE("other machines' items take no work from a cutting plan") {
  // No piece of 6,100 has another beside it, which only the relaxation proves: 10 bars and 10 / 2.
  std::string bars = bar(20, {{0, 6100}}, "", 10) + bar(20, {{0, 6000}}, "", 10);
  for (int index = 0; index < 5000; ++index) bars += bar(6, {{0, 500}});
  const std::string plant =
      "[[machine]]\nkind = 'bar-bender'\nstock_lengths_mm = [12000, 12001]\n[[machine]]\nkind = 'stirrup-bender'\n";
  CHECK(Planned(pxml(bars), plant).layout().bound_mm == 15 * 12'000);
}

TEST_CASE("remnants go first, then bars on hand, and what is left keeps its heat") {
  const std::vector<StockRow> yard{{"S", "L 50x50x5 s235", {7000}, {}, 1, "H2"},
                                   {"R", "L50*5 S 235", {2400}, {}, 1, "H1", true},
                                   {"other", "L50x5 S355", {9000}, {}, 5, "H3", true},
                                   {"short", "L50x5 S235", {2312}, {}, 1, "H4", true}};
  // A part takes 2,002.5, and a bar 310 more: one from R, none from "short", three from S and two from a new bar.
  const Planned six(angles({{2000, 6}}), kSixMetres, yard);
  six.check_made();
  CHECK(six.layout().steel_mm == 13'000);
  CHECK(six.layout().bound_mm <= 13'000);
  std::string left;
  for (const StockRow& row : six.context.yard.rows) left += std::to_string(row.count);
  CHECK(left == "0051");
  CHECK(six.context.yard.rows[0].material == yard[0].material);
  // S alone would hold both.
  const Planned two(angles({{2000, 2}}), kSixMetres, yard);
  two.check_made();
  CHECK(two.context.yard.rows[1].count == 0);
  const StockRow& remnant = two.context.yard.remnants.at(0);
  CHECK(remnant.length.mm == 4987);
  CHECK(remnant.heat == "H2");
  CHECK(remnant.is_remnant);
  CHECK(Planned(angles({{2000, 1}}), kSixMetres, yard, Effort::none).context.yard.rows[1].count == 0);
}

const std::string kWork =
    "BO\n  v 300 50 14\n  o 330 20 12\n  u 350o 75 12\n  v 380 120 14 0l 30 10 20\n  v 450 60s 20 3\n  v 450 60 10\n"
    "SI\n  v 280 140 10 12 L\n  o 400 70 0 10 F\n";

TEST_CASE("bars on hand are kept for a piece that no stock length holds, and no other piece gets them") {
  struct Row {
    std::string order;
    std::string plant;
    double least_mm;  // of a bar for one piece
  };
  // A kerf, the trim and the dead zone are 312.5 mm.
  const std::vector<Row> rows{{angles({{7000, 3}, {2000, 1}}), kSixMetres, 7312.5},
                              {pxml(bar(20, {{0, 7000}}, "", 3) + bar(20, {{0, 2000}})),
                               "[[machine]]\nkind = 'bar-bender'\nstock_lengths_mm = [6000]\n", 7000}};
  for (const Row& row : rows) {
    const Shop shop(row.order, row.plant);
    const auto& cutter = dynamic_cast<const drivers::BarCutter&>(*shop.plant.machines[0].driver);
    drivers::Remarks remarks;
    const auto recipe = cutter.prepare_long(shop.item().workpiece, remarks);
    REQUIRE(recipe != nullptr);
    const std::vector<drivers::Lot> lots{{{}, &shop.item().workpiece, recipe.get(), 3},
                                         {{}, &shop.item(1).workpiece, &shop.recipe(1), 1}};
    const auto yard_with = [&](double length_mm) {
      return drivers::Yard{{{"two", recipe->material, {15'000}, {}, 1}, {"one", recipe->material, {length_mm}, {}, 1}}};
    };
    drivers::Yard too_short = yard_with(row.least_mm - 0.1);
    CHECK(!cutter.keep_bars(lots[0], 0, too_short));
    CHECK(too_short.rows[0].count == 1);
    for (const Effort effort : {Effort::none, Effort::normal}) {
      shop.plant.rules->effort = effort;
      drivers::PlanContext context{yard_with(row.least_mm)};
      REQUIRE(cutter.keep_bars(lots[0], 0, context.yard));
      CHECK(!cutter.keep_bars(lots[0], 2, context.yard));
      drivers::JobWriter writer(cutter.describe());
      cutter.write(lots, writer, context);
      CHECK(!writer.finish().empty());
      CHECK(context.cutting_plans.at(0)->fault == "");
      CHECK(context.cutting_plans.at(0)->steel_mm == 15'000 + row.least_mm + 6000);
      CHECK(context.yard.taken.size() == 2);
      CHECK(context.yard.rows[0].count + context.yard.rows[1].count == 0);
    }
    // For its time alone, it is planned with no yard.
    drivers::JobWriter writer(cutter.describe());
    drivers::PlanContext no_yard;
    cutter.write(lots, writer, no_yard);
    CHECK(!writer.finish().empty());
  }
}

TEST_CASE("long parts are made from the stock file while its bars last") {
  const Scratch folder;
  folder.write("plant.toml", kSixMetres);
  folder.write("a.nc1", angles({{7000, 2}, {7100, 2}, {7200, 1}, {2000, 1}}));
  folder.write("stock.csv", "id,material,length,count\nS,L 50x50x5 s235,8000,3\n");
  // The second item finds one bar of the two that it needs, and leaves it to the third.
  const auto result = folder.run("steelpost run a.nc1 --plant plant.toml --stock stock.csv");
  CHECK(result.status == 1);
  CHECK(folder.run(R"(grep -oE '"status": ?"[a-z]+' out/report.json | cut -d'"' -f4 | xargs)").out ==
        "ok error ok ok\n");
  CHECK(has(folder.read("out/report.json"), "MaxPartLen"));
  CHECK(!has(folder.read("out/report.json"), "PlanRefused"));
}

TEST_CASE("turned parts share their mitres, and come out as they are ordered") {
  struct Row {
    std::string code;
    std::vector<double> mitres_deg;
    Turn turn;
  };
  for (const Row& row : {Row{"I", {45, -45, 0, 0}, Turn::end_for_end}, Row{"U", {30, -30, 0, 0}, Turn::end_for_end},
                         Row{"I", {0, 0, 30, -30}, Turn::over}, Row{"M", {30, -30, 10, -10}, Turn::over}}) {
    CAPTURE(row.code);
    const std::string order = nc({.code = row.code, .length_mm = 750, .mitres_deg = row.mitres_deg, .count = 2}, kWork);
    const Planned plan(order, beam_line());
    CHECK(plan.turned(row.turn) == 1);
    plan.check_made();
    CHECK(simulate(plan.job(), {{sim::FaultKind::rolling, 2, 0}}).out_of_tolerance == 0);
    CHECK(Planned(order, beam_line("turn_parts = false")).turned(Turn::none) == 2);
  }
  // Each takes 1,200 + 2.5 / cos(45 degrees), and the row 200 more: 10 + 4 x 1,203.54 + 200 + 300 = 5,324.
  const std::string four = nc({.length_mm = 1400, .mitres_deg = {45, -45, 0, 0}, .count = 4});
  CHECK(Planned(four, beam_line("stock_lengths_mm = [5325]")).layout().steel_mm == 5325);
  // From the first tip to the last they cover 3 x 1,203.54 + 1,400.
  CHECK(Planned(four, kSixMetres).stock.at(0).scrap.mm == Near{6000 - 5010.61, 0.01});
  CHECK(Planned(four, beam_line("stock_lengths_mm = [5324]")).layout().steel_mm == 2 * 5324);
  CHECK(Planned(nc({"L50", "L", 400, 50, 50, 5, 5, {20, -20, 0, 0}, 2}), beam_line()).turned(Turn::none) == 2);
}

TEST_CASE("the simulator measures a turned piece by its order, and a bar of them restarts at each") {
  const Planned plan(nc({.length_mm = 750, .mitres_deg = {45, -45, 0, 0}, .count = 3}, "BO\n  v 300 50 14\n"),
                     beam_line());
  for (std::uint32_t piece = 1; piece < 3; ++piece) {
    Floor floor(plan.job());
    floor.load({piece});
    REQUIRE(floor.command(kernel::CommandKind::start));
    floor.until(kernel::State::complete);
    CHECK(floor.good_pieces == 3 - static_cast<int>(piece));
  }
  // Said to lie over, it has the same ends, and its hole is at 300 and not at 450.
  JobBytes job = plan.job();
  *const_cast<fb::Piece*>(fb::GetSizePrefixedJob(job.data())->pieces()->Get(1)) = {0, {0, 200}, {1, 0}, {0, -1}};
  kernel::seal<fb::Job>(job);
  CHECK(simulate(plan.job()).out_of_tolerance == 0);
  CHECK(simulate(job).out_of_tolerance == 1);
}

TEST_CASE("any mix of mitres passes the checker, and is never worse than the plain plan") {
  optimise::Random random(5);
  const auto angle = [&] { return std::array{0.0, 0.0, 30.0, -30.0, 45.0, -12.3}[random.below(6)]; };
  for (int round = 0; round < 12; ++round) {
    std::string order;
    for (int number = 1; number <= 5; ++number) {
      order += part(number, {.length_mm = std::round(random.between(600, 2800) * 100) / 100,
                             .height_mm = 200 + 0.1 * static_cast<double>(random.below(4)),
                             .mitres_deg = {angle(), angle(), round % 2 * angle(), 0},
                             .count = 1 + static_cast<int>(random.below(4))});
    }
    const Planned plan(order, beam_line(round % 3 == 0 ? "stock_lengths_mm = [6000]" : ""), {}, Effort::quick);
    CHECK(plan.context.savings.at(0).optimised <= plan.context.savings.at(0).plain);
    if (round < 2) plan.check_made();
  }
}

TEST_CASE("the shear line mixes lots on its bars, within its pockets") {
  const std::string order =
      pxml(bar(20, {{0, 7000}}, "", 4) + bar(20, {{0, 2000}, {90, 500}}, "", 4) + bar(20, {{0, 2500}}, "", 4));
  const std::string line = "[[machine]]\nkind = 'bar-bender'\ntick_us = 4000\nstock_lengths_mm = [12000]\n";
  const Planned three(order, line + "pockets = 3");
  three.check_made();
  // Each piece of 7,000 needs a bar, and any two others fit beside it.
  CHECK(three.layout().steel_mm == 48'000);
  const Planned one(order, line + "pockets = 1");
  CHECK(one.layout().steel_mm > 48'000);
  Floor floor(three.job());
  floor.load({2});
  REQUIRE(floor.command(kernel::CommandKind::start));
  floor.until(kernel::State::complete);
  CHECK(floor.good_pieces == 10);
}

// It tells the optimiser that each piece is half as long as it is.
struct LyingLine final : drivers::BarLine {
  explicit LyingLine(std::span<const drivers::Lot> lots) : line(lots, {12'000}) {}

  [[nodiscard]] std::vector<drivers::StockBar> plain_plan(std::span<const drivers::Lot> lots) const override {
    return line.plain_plan(lots);
  }
  void describe(CuttingLayout& layout) const override { line.describe(layout); }
  [[nodiscard]] optimise::cutting::Way way_of(std::size_t shape) const override {
    return {line.way_of(shape).length_um / 2};
  }
  void lay(const drivers::StockBar& bar, CuttingLayout::Bar& laid) const override { line.lay(bar, laid); }

  drivers::bending::ShearLine line;
};

TEST_CASE("a plan that fails its check gives way to the plain one, with a warning") {
  Shop shop(pxml(bar(20, {{0, 5000}}, "", 4)));
  const drivers::Driver& machine = *shop.assignments.at(0).machine;
  const std::vector<drivers::Lot> lots = postproc::lots_of({"", &machine, {0}}, shop.order, shop.assignments);
  drivers::PlanContext context;
  const drivers::CuttingPlan plan = plan_cutting(machine, {}, lots, {{12'000}}, LyingLine(lots), context);
  REQUIRE(plan.bars.size() == 1);
  CHECK(plan.bars[0].repeat == 2);
  CHECK(plan.bars[0].shares.at(0).count == 2);
  postproc::note_cutting(context, shop.order);
  CHECK(has(shop.finding("PlanRefused").message, "bar 1 is too short for its pieces"));
}

TEST_CASE("the checker refuses each kind of wrong plan") {
  // Two parts of 1,000 with a kerf of 2, on a bar with a trim of 10 and a dead zone of 100.
  const CuttingLayout::Ends ends{{{}, 2}, {{1000, 1000, 1000, 1000}, 2}};
  const CuttingLayout sound{.material = "I",
                            .shapes = {{0, 0, 1000}, {1, 1, 1000}},
                            .ends = {ends, ends},
                            .bars = {{2114, 2, 0, {{0, 1, 10}, {1, 1, 1012}}}}};
  const drivers::CuttingDemand demand{{2, 2}, {3000}, 10, 100, 2};
  const drivers::Yard yard{{{"R", "I", {2114}, {}, 2}}};
  const auto fault = [&](const std::function<void(CuttingLayout&, drivers::CuttingDemand&)>& spoil) {
    CuttingLayout layout = sound;
    drivers::CuttingDemand wanted = demand;
    spoil(layout, wanted);
    return fault_of(layout, wanted, yard);
  };
  using Plan = CuttingLayout&;
  using Wanted = drivers::CuttingDemand&;
  CHECK(fault_of(sound, demand, yard) == "");
  CHECK(has(fault([](Plan, Wanted wanted) { wanted.trim_mm = 10.1; }), "trim"));
  CHECK(has(fault([](Plan, Wanted wanted) { wanted.dead_zone_mm = 100.1; }), "too short"));
  CHECK(has(fault([](Plan, Wanted wanted) { wanted.most_open = 1; }), "2 open bundles"));
  CHECK(has(fault([](Plan, Wanted wanted) { wanted.counts[1] = 3; }), "cut 2 times, and not 3"));
  CHECK(has(fault([](Plan plan, Wanted) { plan.bars[0].cuts[1].front_mm -= 0.1; }), "too near"));
  CHECK(has(fault([](Plan plan, Wanted) { plan.ends[1].start.corners_mm[1] = 1; }), "too near"));
  CHECK(has(fault([](Plan plan, Wanted) { plan.ends[0].finish.reach_mm = 3; }), "too near"));
  CHECK(has(fault([](Plan plan, Wanted) { plan.bars[0].cuts = {{0, 2, 10, 1001}}; }), "too near"));
  CHECK(has(fault([](Plan plan, Wanted) { plan.bars[0].repeat = 3; }), "more often"));
  CHECK(has(fault([](Plan plan, Wanted) { plan.bars[0].row.reset(); }), "cannot be had"));
  CHECK(has(fault([](Plan plan, Wanted) { plan.material = "U"; }), "not the stock"));
}

}  // namespace
}  // namespace steelpost::test
