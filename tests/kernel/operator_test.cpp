#include <bit>

#include "kernel/job/job_generated.h"
#include "tests/support/floor.hpp"

namespace steelpost::test {
namespace {

using kernel::CommandKind;
using kernel::FaultKind;
using kernel::State;

TEST_CASE("a jog needs manual mode, keeps to the soft limits, and a job then needs homing") {
  Floor floor(Shop(small_mesh()).job());
  floor.load();
  const std::uint8_t placer = floor.axis("line_placer");
  const double home_mm = floor.position("line_placer");
  CHECK(!floor.command(CommandKind::jog, 12'500, placer));
  CHECK(floor.command(CommandKind::set_manual, 1));
  CHECK(!floor.command(CommandKind::start));
  CHECK(floor.command(CommandKind::jog, 12'500, placer));
  floor.until(State::idle);
  CHECK(floor.position("line_placer") == Near{home_mm + 12.5});

  const auto to_limit =
      static_cast<std::int32_t>((floor.job.spec().axes[placer].least - floor.outputs.setpoints[placer]) / 1000);
  CHECK(!floor.command(CommandKind::jog, to_limit - 1, placer));
  CHECK(!floor.command(CommandKind::jog, 1000, floor.axis("head1")));  // towards head2, which stands at the least gap
  CHECK(!floor.command(CommandKind::jog, 1000, 15));

  CHECK(floor.command(CommandKind::set_manual, 0));
  CHECK(!floor.command(CommandKind::start));
  CHECK(floor.command(CommandKind::home));
  floor.until(State::idle);
  CHECK(floor.position("line_placer") == Near{home_mm});
  CHECK(floor.command(CommandKind::start));
  floor.until(State::complete);
  CHECK(floor.good_pieces == 1);
}

TEST_CASE("a jog holds as soon as its host is lost") {
  Floor floor(Shop(zigzag_bar()).job());
  floor.load();
  floor.command(CommandKind::set_manual, 1);
  floor.command(CommandKind::jog, 5'000'000, floor.axis("feed"));
  floor.tick(500);
  floor.host.reset();
  floor.node->lose_host();
  floor.until(State::held);
  // A tenth of 1,800 mm/s, for half a second and the ramp of a hold.
  CHECK(floor.position("feed") < 250);
}

TEST_CASE("single step holds before each operation") {
  const Shop shop(zigzag_bar());
  Floor floor(shop.job());
  floor.load();
  floor.command(CommandKind::set_single_step, 1);
  floor.command(CommandKind::start);
  std::size_t holds = 0;
  for (;; ++holds) {
    floor.until([&] { return floor.status().state == State::held || floor.status().state == State::complete; });
    if (floor.status().state == State::complete) break;
    floor.command(CommandKind::unhold);
  }
  // Four feeds, three bends and the cut.
  CHECK(holds == 8);
  CHECK(floor.good_pieces == 1);
}

TEST_CASE("a first-piece stop holds before the second piece is begun") {
  Floor floor(Shop(zigzag_bar(3), "[[machine]]\nkind = 'stirrup-bender'\nmax_twin_diameter_mm = 0").job());
  floor.load();
  floor.command(CommandKind::hold_after, 1);
  floor.command(CommandKind::start);
  floor.until(State::held);
  CHECK(floor.status().pieces_started == 1);
  CHECK(floor.good_pieces == 1);
  floor.command(CommandKind::unhold);
  floor.until(State::complete);
  CHECK(floor.good_pieces == 3);
}

TEST_CASE("a reset changes no tool, and the next start does") {
  Floor floor(Shop(zigzag_bar()).job());
  const std::size_t mandrel = sim::Wiring(floor.job.job()).output("mandrel_um");
  for (int turn = 1; turn <= 2; ++turn) {
    const kernel::OutputValues before = floor.outputs.signals;
    CHECK((before[mandrel] != 0) == (turn == 2));
    floor.load();
    CHECK(floor.outputs.signals == before);
    CHECK(floor.command(CommandKind::start));
    floor.until(State::complete);
    CHECK(floor.good_pieces == turn);
  }
}

TEST_CASE("a roller that stalls a hundredth of a millimetre short is a fault") {
  Floor floor(Shop(zigzag_bar()).job());
  floor.load();
  for (const auto& [axis, state] : {std::pair("mandrel_side", State::idle), {"roller", State::aborted}}) {
    kernel::Inputs inputs = floor.machine.inputs();
    inputs.positions[floor.axis(axis)] += kernel::to_counts(0.01);
    for (int tick = 0; tick < 70; ++tick) floor.node->tick(inputs);
    CHECK(floor.status().state == state);
  }
}

TEST_CASE("a welding head that stalls a hundredth of a millimetre short is a fault") {
  Floor floor(Shop(small_mesh()).job());
  floor.load();
  kernel::Inputs inputs = floor.machine.inputs();
  inputs.positions[floor.axis("head2")] += kernel::to_counts(0.01);
  for (int tick = 0; tick < 70; ++tick) floor.node->tick(inputs);
  CHECK(has(floor.job.describe(floor.status().fault), "does not follow its setpoint (head2)"));
}

TEST_CASE("just after a boot, a sensor that is on does not pass for a released tool") {
  Floor floor(Shop(small_mesh()).job());
  floor.restart_controller(2, floor.job.spec());
  floor.tick(100);
  floor.load();
  floor.command(CommandKind::start);
  // The ejector takes a second to go back.
  floor.tick(600);
  CHECK(floor.outputs.signals == kernel::OutputValues{});
  floor.until(State::complete);
  CHECK(floor.good_pieces == 1);
}

TEST_CASE("a job starts at any of its restart points, and at no other place") {
  const JobBytes job = Shop(pxml(bar(14, {{0, 300}, {90, 300}}, tag("BendingDevice", 56), 2) +
                                 bar(14, {{0, 200}, {-90, 200}}, tag("BendingDevice", 64), 2)))
                           .job();
  for (std::uint32_t passed = 0; passed < 4; ++passed) {
    Floor floor(job);
    CHECK(!floor.feeder->begin({4}));
    floor.load({passed});
    floor.command(CommandKind::start);
    floor.until(State::complete);
    CHECK(floor.good_pieces == 4 - passed);
    CHECK(floor.journal.last.done == 4);
  }
}

TEST_CASE("a stopped beam line goes on with the bar that is in it") {
  Floor floor(
      Shop(nc({"L50", "L", 100, 50, 50, 5, 5, {0, 0, 0, 0}, 2}), "[[machine]]\nkind = \"beam-line\"\ntick_us = 4000")
          .job());
  floor.load();
  floor.command(CommandKind::start);
  floor.until([&] { return floor.status().pieces_started == 1; });
  floor.command(CommandKind::halt);
  floor.until(State::held);
  floor.command(CommandKind::stop);
  floor.until(State::stopped);
  floor.load({1, true});
  floor.command(CommandKind::start);
  floor.until(State::complete);
  CHECK(floor.good_pieces == 2);
  // Loading a bar alone takes 20 s, and the first run had that and a piece.
  CHECK(floor.status().ticks < (floor.job.job().planned_ticks() - 5000) / 2);
}

TEST_CASE("an output that stays on past its limit is a fault") {
  Floor floor(Shop(zigzag_bar()).job());
  kernel::MachineSpec strict = floor.job.spec();
  const std::size_t cutter = sim::Wiring(floor.job.job()).output("cutter");
  strict.outputs[cutter].most_on_ticks = 300;
  floor.restart_controller(2, strict);
  floor.tick(100);
  floor.load();
  floor.machine.inject({sim::FaultKind::late_sensor, 400});
  floor.command(CommandKind::start);
  int on_ticks = 0;
  floor.until([&] { return on_ticks += floor.outputs.signals[cutter], static_cast<bool>(floor.status().fault); });
  CHECK(floor.status().fault.kind == FaultKind::output_overtime);
  CHECK(on_ticks == Near{300, 1});
}

TEST_CASE("nothing feeds with a head closed") {
  Floor floor(Shop(small_mesh()).job());
  floor.load();
  floor.command(CommandKind::start);
  floor.until([&] { return floor.status().pieces_started == 1 && floor.position("feed") > 1; });
  kernel::Inputs inputs = floor.machine.inputs();
  inputs.signals &= ~sim::Wiring(floor.job.job()).input("head3_press_off");
  CHECK(!floor.node->tick(inputs).drives_on);
  CHECK(floor.status().fault.kind == FaultKind::interlock);
  CHECK(has(floor.job.describe(floor.status().fault), "head3_press_off"));
}

TEST_CASE("the three seconds before a fault can be fetched, and the machine homes once its sensor is mended") {
  Floor floor(Shop(pxml(bar(8, {{0, 9000}}))).job());
  floor.load();
  floor.command(CommandKind::start);
  floor.machine.inject({sim::FaultKind::stalled_axis, static_cast<double>(floor.axis("feed")), 4000});
  floor.until(State::aborted);
  REQUIRE(floor.host->report().samples == 300);
  const auto sample = [&](std::uint32_t index) {
    floor.host->ask_sample(index);
    floor.until([&] { return floor.host->sample().has_value(); });
    return *floor.host->sample();
  };
  CHECK(sample(299).tick == floor.status().ticks);
  CHECK(sample(298).tick - sample(0).tick == 2980);
  // At its top speed of 1,800 mm/s.
  CHECK(sample(290).setpoints[floor.axis("feed")] - sample(280).setpoints[floor.axis("feed")] == Near{180'000, 500});

  const auto recover = [&] {
    floor.machine.repair();
    floor.tick(1000);
    floor.command(CommandKind::clear);
    floor.until(State::stopped);
    floor.load();
    floor.command(CommandKind::home);
    floor.until(State::idle);
  };
  recover();
  const int cutter_off = std::countr_zero(sim::Wiring(floor.job.job()).input("cutter_off"));
  floor.machine.inject({sim::FaultKind::stuck_sensor, static_cast<double>(cutter_off)});
  floor.command(CommandKind::start);
  floor.until(State::aborted);
  CHECK(floor.status().fault.kind == FaultKind::sensor_stuck);
  recover();
  floor.command(CommandKind::start);
  floor.until(State::complete);
  CHECK(floor.good_pieces == 1);
}

}  // namespace
}  // namespace steelpost::test
