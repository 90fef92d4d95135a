#include "drivers/parts/part_work.hpp"
#include "drivers/parts/task_tour.hpp"
#include "drivers/parts/travel.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "optimise/random.hpp"
#include "tests/support/sections.hpp"
#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using kernel::OperationKind;
using optimise::Effort;

std::string hole(char face, double x_mm, double y_mm, double diameter_mm) {
  return std::string("  ") + face + " " + std::to_string(x_mm) + " " + std::to_string(y_mm) + " " +
         std::to_string(diameter_mm) + "\n";
}

struct Planned {
  double seconds = 0;
  double claimed_s = 0;
};

// Only the tasks' order differs: the stock is always planned plainly.
Planned planned(Shop& shop, Effort effort) {
  shop.plant.rules->effort = effort;
  const std::vector<postproc::Assignment> assignments = postproc::assign_machines(shop.plant, shop.order);
  shop.plant.rules->effort = Effort::none;
  const postproc::JobPlan plan = postproc::group_into_jobs(shop.plant, shop.order, assignments, false).at(0);
  drivers::JobWriter job(plan.machine->describe());
  drivers::PlanContext context;
  postproc::write_job(plan, shop.order, assignments, job, context);
  job.finish();
  Planned result{static_cast<double>(job.planned_ticks()) * plan.machine->tick_us / 1e6};
  for (const drivers::Saving& saving : context.savings)
    result.claimed_s += saving.optimiser == "tours" ? saving.plain - saving.optimised : 0;
  return result;
}

// By planned ticks, which the report's figure must come close to.
double saved_s(Shop& shop, double claimed_within_s) {
  const Planned plain = planned(shop, Effort::none);
  const Planned toured = planned(shop, Effort::normal);
  CHECK(plain.claimed_s == 0);
  CHECK(toured.claimed_s == Near{plain.seconds - toured.seconds, claimed_within_s});
  return plain.seconds - toured.seconds;
}

const char* const kTable = "[[machine]]\nkind = 'plate-table'\ntick_us = 4000\n";

TEST_CASE("a move takes the time of its slower axis, with its ramps") {
  // 1,650 mm/s² and 60,000 mm/s³ are planned, so the jerk lasts 0.0275 s.
  CHECK(drivers::travel_s({1000, -300}, {500, 500}) == Near{2 + 500.0 / 1650 + 0.0275});
  CHECK(drivers::travel_s({-1000, 800}, {800, 400}) == Near{2 + 500.0 / 1650 + 0.0275});
  CHECK(drivers::travel_s({0, 66}, {500, 500}) == Near{0.0275 + std::sqrt(0.0275 * 0.0275 + 0.16)});
  CHECK(drivers::travel_s({}, {500, 500}) == 0);
}

TEST_CASE("two far rows of holes in a plate are drilled row by row, and inner contours before the outline") {
  std::string blocks = "BO\n";
  for (int column = 0; column < 6; ++column)
    blocks += hole('v', 50 + 60 * column, 50, 14) + hole('v', 50 + 60 * column, 1050, 14);
  for (const double y_mm : {200.0, 900.0, 300.0, 800.0})
    blocks += nc_rectangle("IK", 'v', {100, y_mm}, {160, y_mm + 40});
  Shop shop(nc(plate(400, 1100, 8), blocks), kTable);
  shop.check_made(0.5);
  const std::vector<drivers::Task>& tasks = dynamic_cast<const drivers::PartRecipe&>(shop.recipe()).tasks;
  REQUIRE(tasks.size() == 17);
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    CHECK(std::holds_alternative<drivers::Drilling>(tasks[index].work) == (index < 12));
    CHECK(tasks[index].frees_steel == (index == 16));
    if (index < 12) CHECK(tasks[index].start().value().y == (index < 6 ? 50 : 1050));
  }
  // Ten crossings of 2.33 s become steps of 0.41 s.
  CHECK(saved_s(shop, 0.3) > 19);
}

TEST_CASE("a beam's holes of two sizes are drilled size by size, also on pieces that follow each other") {
  std::string blocks = "BO\n";
  for (int index = 0; index < 8; ++index) blocks += hole('v', 900 + 60 * index, 100, index % 2 == 0 ? 14 : 18);
  for (const int count : {1, 3}) {
    Shop shop(nc({.length_mm = 1500, .count = count}, blocks), beam_line());
    shop.check_made();
    const std::vector<kernel::Operation> drills = shop.operations(OperationKind::drill);
    REQUIRE(drills.size() == 8);
    for (std::size_t index = 0; index < 8; ++index) {
      const auto& recipe = dynamic_cast<const drivers::PartRecipe&>(shop.recipe());
      CHECK(std::get<drivers::Drilling>(recipe.tasks[index].work).diameter.mm == (index < 4 ? 14 : 18));
    }
    // Six changes fewer, each 6.6 s less the 1.9 s that the bar needs anyway; and a little more travel.
    CHECK(saved_s(shop, 0.5 * count) > 25 * count);
  }
}

TEST_CASE("the holes of one stop are drilled along their line") {
  std::string blocks = "BO\n";
  for (const double y_mm : {100.0, 500.0, 200.0, 400.0, 300.0}) blocks += hole('v', 900, y_mm, 18);
  Shop shop(nc({.profile = "IPE600", .height_mm = 600}, blocks), beam_line());
  // 1,000 mm across the web become 400, and the way home is 200 mm longer, at 400 mm/s.
  CHECK(saved_s(shop, 0.1) == Near{1, 0.1});
}

TEST_CASE("a text's strokes are all drawn, in less time") {
  const std::string text = "SI\n  v 100 60 0 40 EHF-4471/KTE\n";
  for (const bool is_plate : {true, false}) {
    Shop shop(nc(is_plate ? plate(700, 200, 8) : NcHeader{}, text), is_plate ? kTable : beam_line());
    shop.check_made(0.5);
    CHECK(saved_s(shop, 0.15) > 0.2);
  }
}

TEST_CASE("a tour that fails its check gives way to the plain order, with a finding") {
  const postproc::Plant plant = postproc::built_in_plant();
  optimise::tours::Problem problem{.stops = {{{200, 0}}, {{100, 0}}, {{300, 0}}},
                                   .travel = drivers::slides_of({500, 500}),
                                   .start = optimise::tours::Place{}};
  drivers::Remarks remarks;
  const auto tour = [&] {
    return drivers::checked_tour(problem, Effort::normal, *plant.machines[0].driver, remarks).tour;
  };
  CHECK(tour() == optimise::tours::Tour{1, 0, 2});
  CHECK(remarks.list().empty());
  // No order keeps both.
  problem.rules = {{0, 1}, {1, 0}};
  CHECK(tour() == optimise::tours::Tour{0, 1, 2});
  CHECK(std::string(remarks.list().at(0).code) == "TourRejected");
}

TEST_CASE("random holes and cut-outs are all made, and never take longer than in the plain order") {
  optimise::Random random(3);
  int shorter = 0;
  for (int round = 0; round < 24; ++round) {
    CAPTURE(round);
    const bool is_plate = round % 2 == 0;
    std::string holes = "BO\n";
    std::string openings;
    for (int cell = 0; cell < 30; ++cell) {
      const auto row = cell / 10;
      const kernel::Point at{60.0 + 130 * (cell % 10), 60.0 + 90 * row};
      const std::size_t what = random.below(12);
      if (what < 3) holes += hole('v', at.x, at.y, what == 0 ? 10 : 14);
      if (what == 3) openings += nc_rectangle("IK", 'v', at, at + kernel::Point{30, 30});
      if (what == 4 && !is_plate && cell < 10) holes += hole('o', at.x, 25, 12);
    }
    const NcHeader header =
        is_plate ? plate(1400, 340, 8, 2) : NcHeader{.profile = "X", .length_mm = 1400, .height_mm = 340, .count = 2};
    Shop shop(nc(header, holes + openings), is_plate ? kTable : beam_line());
    CHECK(shop.codes() == "");
    if (round < 6) shop.check_made(0.5);
    const double saving_s = planned(shop, Effort::none).seconds - planned(shop, Effort::normal).seconds;
    CHECK(saving_s > -0.02);
    shorter += saving_s > 0.1 ? 1 : 0;
  }
  CHECK(shorter >= 16);
}

}  // namespace
}  // namespace steelpost::test
