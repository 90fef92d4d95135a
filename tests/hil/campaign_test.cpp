#include <sstream>

#include "hil/campaign/monitor.hpp"
#include "hil/campaign/tally.hpp"
#include "hil/campaign/trial.hpp"
#include "tests/support/tamper.hpp"

// The campaign's checks must be able to fail.
namespace steelpost::test {
namespace {

using kernel::State;

struct Terminals {
  kernel::Inputs inputs;
  kernel::Outputs outputs{.drives_on = true};
  kernel::Status status{.state = State::execute};
  kernel::SignalMask arrived = 1;
};

TEST_CASE("the monitor sees each broken promise") {
  kernel::MachineSpec spec{.axis_count = 3, .output_count = 1, .input_count = 1, .spacing_count = 1};
  spec.axes = {{{.least = 0, .most = 1000, .needs_inputs = 1}, {.least = -99, .most = 99}, {.least = -99, .most = 99}}};
  spec.limits = {{{50, 20, 10}, {50, 20, 10}, {50, 20, 10}}};
  spec.outputs[0] = {.most_on_ticks = 3, .needs_inputs = 1};
  spec.spacings[0] = {1, 2, 0};
  struct Row {
    std::string broken;
    std::function<void(Terminals&)> change;
    bool is_asked = true;
  };
  const std::vector<Row> rows{
      {"", [](Terminals& now) { now.outputs.setpoints[0] += 10; }},
      {"went to work unasked", [](Terminals&) {}, false},
      {"speed", [](Terminals& now) { now.outputs.setpoints[0] += 51; }},
      {"acceleration", [](Terminals& now) { now.outputs.setpoints[0] += 21; }},
      {"jerk", [](Terminals& now) { now.outputs.setpoints[0] += 11; }},
      {"travel", [](Terminals& now) { now.outputs.setpoints[0] -= 1; }},
      {"gap", [](Terminals& now) { now.outputs.setpoints[1] += 5; }},
      {"interlock was broken by axis", [](Terminals& now) { now.outputs.setpoints[0] += 1, now.arrived = 0; }},
      {"interlock was broken by output", [](Terminals& now) { now.outputs.signals[0] = 1, now.arrived = 0; }},
      {"time limit", [](Terminals& now) { now.outputs.signals[0] = 1; }},
      {"out of range", [](Terminals& now) { now.outputs.signals[0] = 2; }},
      {"moved unasked", [](Terminals& now) { now.outputs.setpoints[0] += 1, now.status.state = State::held; }},
      {"not safe", [](Terminals& now) { now.inputs.emergency_stop = true; }},
      {"not safe", [](Terminals& now) {
         now = {.outputs = {.signals = {1}},
                .status = {.state = State::execute, .fault = {kernel::FaultKind::interlock}}};
       }}};
  for (const Row& row : rows) {
    hil::Monitor monitor(spec);
    Terminals now;
    if (row.is_asked) monitor.allow_motion();
    for (int tick = 0; tick < 6; ++tick) {
      monitor.see({now.inputs, now.outputs, now.status, now.arrived});
      row.change(now);
    }
    CHECK_MESSAGE((row.broken.empty() ? monitor.broken().empty() : has(monitor.broken(), row.broken)), row.broken,
                  " / ", monitor.broken());
  }
}

TEST_CASE("the tally sees a count that hides a piece or invents one") {
  const Shop shop(zigzag_bar(3));
  const sim::LoadedJob job(shop.job());
  const std::unique_ptr<sim::Model> model = job.new_model();
  const auto broken_by = [&](std::uint32_t done, std::uint32_t in_doubt) {
    hil::Tally tally(job, *model);
    tally.see({.run = 1, .pieces_started = 1});
    CHECK(tally.settle({.done = done, .in_doubt = in_doubt}) == 0);
    return tally.broken();
  };
  CHECK(broken_by(0, 1) == "");
  CHECK(has(broken_by(0, 0), "0 are formed and 1 more begun"));
  CHECK(has(broken_by(0, 2), "2 in doubt"));
  CHECK(has(broken_by(1, 0), "counts 1 done"));
  hil::Tally idle(job, *model);
  idle.check_whole();
  CHECK(idle.broken() == "an item of 3 pieces was formed 0 times");
}

TEST_CASE("a trial repeats from its seed, and fails where the job makes a wrong piece") {
  const Shop shop(zigzag_bar(2));
  const sim::LoadedJob job(shop.job());
  std::ostringstream first;
  std::ostringstream second;
  const hil::Outcome outcome = hil::run_trial(job, 5, &first);
  hil::run_trial(job, 5, &second);
  CHECK(outcome.failure == "");
  CHECK(outcome.good == 2);
  CHECK(first.str() == second.str());

  Tamper wrong(shop.job());
  fb::Instruction* feed = wrong.moves("feed", fb::OperationKind::feed).at(1);
  wrong.targets(feed)[0] += kernel::to_counts(5);
  wrong.retime(feed);
  const JobBytes bytes = wrong.sealed();
  CHECK(has(hil::run_trial(sim::LoadedJob(bytes), 5).failure, "was called done"));
}

}  // namespace
}  // namespace steelpost::test
