#include "tests/support/tamper.hpp"

namespace steelpost::test {
namespace {

using kernel::CommandKind;
using kernel::FaultKind;
using kernel::State;

bool actions_are_off(const kernel::MachineSpec& spec, const kernel::Outputs& outputs) {
  for (std::size_t output = 0; output < spec.output_count; ++output) {
    if (spec.outputs[output].kind != kernel::OutputKind::setting && outputs.signals[output] != 0) return false;
  }
  return true;
}

// Holds at each of those ticks, stays held for a while, and goes on to the end.
std::string run_with_holds(const sim::LoadedJob& job, const std::vector<std::uint64_t>& ticks) {
  sim::Simulation simulation(job);
  LimitWatch watch(job.spec());
  int held_for = 0;
  while (!simulation.finished()) {
    kernel::Command command;
    if (std::ranges::count(ticks, simulation.status().ticks) > 0) command.kind = CommandKind::hold;
    held_for = simulation.status().state == State::held ? held_for + 1 : 0;
    if (held_for > 200) command.kind = CommandKind::unhold;
    const kernel::Outputs& outputs = simulation.tick(command);
    watch.see(outputs.setpoints);
    for (std::size_t output = 0; output < job.spec().output_count && held_for == 100; ++output) {
      const kernel::OutputSpec& spec = job.spec().outputs[output];
      // The saw's blade runs on; all else with a time limit is a stroke or a torch.
      const bool must_be_off =
          spec.kind == kernel::OutputKind::paused_action || (spec.most_on_ticks > 0 && spec.most_on_ticks < 60'000);
      if (must_be_off && outputs.signals[output] != 0) return "output " + std::to_string(output) + " is on while held";
    }
  }
  const Simulated run = summary_of(simulation, job);
  if (run.status.fault) return job.describe(run.status.fault);
  if (run.formed != 1 || run.deviation_mm > 0.05) return "the piece is wrong";
  return watch.broken() + run.defects;
}

TEST_CASE("a hold at any tick keeps each machine's limits, and the piece comes out right") {
  const std::string holes = "BO\n  v 30 30 14\n  v 60 30 12 0l 10 0 0\nSI\n  v 10 5 0 8 A\n";
  for (const std::string& text :
       {zigzag_bar(), small_mesh(), nc(plate(90, 60, 3), holes), nc({"L50", "L", 100, 50, 50, 5, 5}, holes)}) {
    const Shop shop(text);
    const sim::LoadedJob job(shop.job());
    const std::uint64_t planned = job.job().planned_ticks();
    for (std::uint64_t first = 1; first < 14; first += 4) {
      std::vector<std::uint64_t> ticks;
      for (std::uint64_t tick = first * 97; tick < 2 * planned; tick += 1300 + first) ticks.push_back(tick);
      CHECK(run_with_holds(job, ticks) == "");
    }
  }
  const Shop shop(zigzag_bar());
  const sim::LoadedJob job(shop.job());
  for_all("one hold in a bar", [&] {
    return run_with_holds(job, {static_cast<std::uint64_t>(pick(4000, static_cast<int>(job.job().planned_ticks())))});
  });
}

TEST_CASE("half the override doubles the time of moves, and of nothing else") {
  const Shop shop(zigzag_bar());
  Tamper code(shop.job());
  std::uint64_t moving = 0;
  for (const auto kind : {fb::OperationKind::feed, fb::OperationKind::bend}) {
    for (const fb::Instruction* move : code.find(fb::Opcode::line, kind)) moving += move->ticks();
  }
  const sim::LoadedJob job(shop.job());
  sim::Simulation simulation(job);
  while (simulation.status().blocks_done == 0) simulation.tick();
  simulation.tick({CommandKind::set_override, 50});
  simulation.run();
  CHECK(simulation.status().ticks == job.job().planned_ticks() + moving);
  CHECK(summary_of(simulation, job).deviation_mm < 0.05);
}

TEST_CASE("a late sensor lengthens the run by its lateness at each wait") {
  // A straight bar has two cuts, the trim and its own, and each waits for the blade there and back.
  const Simulated run = simulate(Shop(pxml(bar(8, {{0, 500}}))).job(), {{sim::FaultKind::late_sensor, 25, 0}});
  CHECK(run.status.ticks == run.planned_ticks + 4 * 25);
  CHECK(run.out_of_tolerance == 0);
}

TEST_CASE("a fault latches, makes the outputs safe on its own tick, and nothing starts again unasked") {
  struct Row {
    std::string name;
    sim::InjectedFault fault;
    FaultKind kind;
  };
  // The bender's inputs 2 and 3 are cutter_on and cutter_off, and its axis 1 is the pin.
  const std::vector<Row> rows{{"emergency stop", {sim::FaultKind::estop, 0, 5500}, FaultKind::emergency_stop},
                              {"sensor stuck off", {sim::FaultKind::stuck_sensor, 2, 0}, FaultKind::wait_timed_out},
                              {"sensor stuck on", {sim::FaultKind::stuck_sensor, 3, 0}, FaultKind::sensor_stuck},
                              {"stalled pin", {sim::FaultKind::stalled_axis, 1, 0}, FaultKind::following_error}};
  const Shop shop(zigzag_bar());
  const sim::LoadedJob job(shop.job());
  for (const Row& row : rows) {
    CAPTURE(row.name);
    sim::Simulation simulation(job, {&row.fault, 1});
    const kernel::Outputs* outputs = nullptr;
    while (!simulation.finished()) outputs = &simulation.tick();
    CHECK(simulation.status().fault.kind == row.kind);
    CHECK(actions_are_off(job.spec(), *outputs));
    CHECK(!outputs->drives_on);
    const kernel::Positions stopped_at = simulation.machine().inputs().positions;
    for (const CommandKind kind : {CommandKind::start, CommandKind::unhold, CommandKind::reset})
      simulation.tick({kind});
    CHECK(simulation.status().commands_refused == 3);
    CHECK(simulation.status().state == State::aborted);
    CHECK(simulation.machine().inputs().positions == stopped_at);
    CHECK(simulation.status().pieces_done == 0);
    simulation.tick({CommandKind::clear});
    simulation.tick();
    CHECK(simulation.status().state == (row.kind == FaultKind::emergency_stop ? State::aborted : State::stopped));
  }
}

TEST_CASE("an interlock stops a head that would fire while open") {
  Tamper job(Shop(small_mesh()).job());
  // With its press left open, the head waits for a sensor that is on all the time.
  fb::Instruction* close = job.sets("head1_press", fb::OperationKind::weld).at(0);
  Tamper::set_value(close, 0);
  for (fb::Instruction* wait : job.find(fb::Opcode::wait, fb::OperationKind::weld)) {
    if (wait->operation() == close->operation()) *wait = {fb::Opcode::dwell, true, 0, wait->operation(), 0, 1};
  }
  const Simulated run = simulate(job.sealed());
  CHECK(run.status.fault.kind == FaultKind::interlock);
  CHECK(run.formed == 0);
}

TEST_CASE("a stop ramps down within the limits, and ends with the outputs safe") {
  const Shop shop(pxml(bar(8, {{0, 6000}})));
  const sim::LoadedJob job(shop.job());
  sim::Simulation simulation(job);
  LimitWatch watch(job.spec());
  while (!simulation.finished()) {
    watch.see(simulation.tick({simulation.status().ticks == 1500 ? CommandKind::stop : CommandKind::none}).setpoints);
  }
  watch.see(simulation.tick().setpoints);
  CHECK(simulation.status().state == State::stopped);
  CHECK(watch.broken() == "");
  CHECK(actions_are_off(job.spec(), simulation.tick()));
  CHECK(simulation.status().pieces_done == 0);
}

}  // namespace
}  // namespace steelpost::test
