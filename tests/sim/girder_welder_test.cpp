#include "hil/campaign/trial.hpp"
#include "tests/support/girders.hpp"
#include "tests/support/tamper.hpp"

namespace steelpost::test {
namespace {

using fb::OperationKind;
using kernel::to_counts;

TEST_CASE("a girder welder's job with one instruction changed") {
  Tamper job(Shop(pxml(girder(600)), short_girder_welder()).job());
  // The second stop moves the feed and the diagonals alone, as the blade stands right already.
  fb::Instruction* advance = job.moves("diagonal", OperationKind::weld).at(1);
  const auto run = [&] {
    job.retime(advance);
    Simulated simulated = simulate(job.sealed());
    CHECK(simulated.formed == 1);
    return simulated;
  };
  SUBCASE("nothing") { CHECK(run().out_of_tolerance == 0); }
  SUBCASE("a top weld left out") {
    Tamper::set_value(job.sets("top_current_a", OperationKind::weld).at(2), 0);
    CHECK(run().defects == "1 weld is missing; ");
  }
  SUBCASE("too little current on one bottom chord") {
    Tamper::set_value(job.sets("right_current_a", OperationKind::weld).at(2), 2000);
    CHECK(run().defects == "1 weld is missing; ");
  }
  SUBCASE("4 mm more wire raise a peak by half of that over the sine of its flanks' 55 degrees") {
    job.targets(advance)[1] += to_counts(4);
    CHECK(run().deviation_mm == Near{2.4, 0.1});
  }
  SUBCASE("40 mm less keep the peak off the top chord") {
    job.targets(advance)[1] -= to_counts(40);
    CHECK(has(run().defects, "an electrode fired on no node"));
  }
  SUBCASE("the cut 3 mm early") {
    Tamper longer(Shop(pxml(girder(650)), short_girder_welder()).job());
    fb::Instruction* feed = longer.moves("feed", OperationKind::cut).at(0);
    longer.targets(feed)[0] -= to_counts(3);
    longer.retime(feed);
    CHECK(simulate(longer.sealed()).deviation_mm == Near{3, 0.01});
  }
}

TEST_CASE("a girder welder's faults show in the girder") {
  const Shop shop(pxml(girder(600)), short_girder_welder());
  CHECK(simulate(shop.job(), {{sim::FaultKind::dead_electrode, 1}}).defects == "3 welds are missing; ");
  CHECK(simulate(shop.job(), {{sim::FaultKind::dead_electrode}}).out_of_tolerance == 1);
  CHECK(simulate(shop.job(), {{sim::FaultKind::slip, 1}}).deviation_mm >= 5.99);
}

TEST_CASE("with several girders in the machine, a mishap loses and doubles none") {
  const Shop shop(pxml(girder(250, "", 11) + girder(400, section(200, -100, 40), 2)), short_girder_welder());
  const sim::LoadedJob job(shop.job());
  std::uint64_t runs = 0;
  for (std::uint64_t seed = 1; seed <= 24; ++seed) {
    const hil::Outcome outcome = hil::run_trial(job, seed, nullptr);
    CHECK(outcome.failure == "");
    CHECK(outcome.good == 13);
    runs += outcome.runs;
  }
  // Some were restarted.
  CHECK(runs > 24);
}

}  // namespace
}  // namespace steelpost::test
