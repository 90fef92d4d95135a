#include "tests/support/folds.hpp"
#include "tests/support/tamper.hpp"

namespace steelpost::test {
namespace {

using fb::OperationKind;
using kernel::to_counts;

constexpr double kRadiansInDegree = std::numbers::pi / 180;

// A Z. Its second fold, at 200, has a flange of 100.
JobBytes z_job() { return Shop(folded(300, fold_at(50, 90) + fold_at(200, -90)), quick_press_brake()).jobs.at(1); }

TEST_CASE("a press brake's job with one instruction changed") {
  Tamper job(z_job());
  // Approach, pinch, press, release and return, for each of the two folds.
  fb::Instruction* press = job.moves("ram", OperationKind::fold).at(7);
  const auto run = [&] {
    job.retime(press);
    Simulated simulated = simulate(job.sealed());
    CHECK(simulated.formed == 1);
    return simulated;
  };
  SUBCASE("nothing") { CHECK(run().deviation_mm < 0.001); }
  SUBCASE("the plate not turned over gives a channel, whose flange ends twice its length away") {
    Tamper::set_value(job.sets("lay_over", OperationKind::fold).at(0), 0);
    CHECK(run().deviation_mm == Near{2 * (100 - 5.6 * std::numbers::pi / 4 + 6), 0.1});
  }
  SUBCASE("the ram 0.1 mm deeper") {
    // At 45 degrees the depth changes by (12.5 - 8 sin) / cos² = 13.8 mm for each radian of each wing.
    job.targets(press)[0] -= to_counts(0.1);
    CHECK(run().deviation_mm == Near{2 * 0.1 / 13.8 * 100, 0.05});
  }
  SUBCASE("the gauge 2 mm further back moves the fold, and so the flange both ways") {
    fb::Instruction* gauge = job.moves("left_gauge", OperationKind::fold).at(1);
    for (std::int64_t& target : job.targets(gauge)) target += target == to_counts(100) ? to_counts(2) : 0;
    // The arc's outside is 8 / 5.6 times as long as the flat steel in it, and moves a little more.
    const double deviation_mm = run().deviation_mm;
    CHECK((deviation_mm >= 2 * std::sqrt(2) && deviation_mm <= 2 * std::hypot(1, 8 / 5.6)));
  }
  SUBCASE("the screen 3 mm off changes nothing, as the gauge places the plate") {
    fb::Instruction* shown = job.sets("lay_x_um", OperationKind::fold).at(0);
    Tamper::set_value(shown, shown->value() + 3000);
    CHECK(run().deviation_mm < 0.001);
  }
  SUBCASE("a stroke that stops above the plate") {
    job.targets(press)[0] = to_counts(5);
    job.targets(job.moves("ram", OperationKind::fold).at(8))[0] = to_counts(8);
    CHECK(run().defects == "1 fold is missing; ");
  }
}

TEST_CASE("a gooseneck the wrong way round runs into the channel") {
  Tamper job(Shop(folded(320, fold_at(110, 90) + fold_at(210, 90)), quick_press_brake()).jobs.at(1));
  fb::Instruction* neck = job.sets("punch_neck", OperationKind::fold).at(0);
  Tamper::set_value(neck, 3 - neck->value());
  CHECK(simulate(job.sealed()).defects == "the plate ran into the punch; ");
}

TEST_CASE("more springback opens each fold") {
  const Shop shop(folded(200, fold_at(60, 90)), quick_press_brake());
  const Simulated run = simulate(shop.jobs.at(1), {{sim::FaultKind::springback, 2}});
  CHECK(run.deviation_mm == Near{60 * 2 * kRadiansInDegree, 0.1});
  CHECK(run.out_of_tolerance == 1);
}

}  // namespace
}  // namespace steelpost::test
