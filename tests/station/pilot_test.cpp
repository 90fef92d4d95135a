#include "app/station/floor/pilot.hpp"

#include <utility>

#include "app/station/floor/grants.hpp"
#include "firmware-sim/common/dry_run.hpp"
#include "kernel/link/node.hpp"
#include "tests/rig/controller.hpp"
#include "tests/station/order_files.hpp"

namespace steelpost::test {
namespace {

using namespace station::shop;

struct Line final : kernel::link::Wire {
  void send(kernel::Bytes more) override { bytes.insert(bytes.end(), more.begin(), more.end()); }

  std::vector<std::uint8_t> bytes;
};

// A pilot and a controller, tick by tick, on a line that never closes. The job makes two bars.
class Bench {
 public:
  explicit Bench(std::shared_ptr<const Job> job) : spec(job->loaded.spec()), job_(std::move(job)) {
    board.fingerprint = spec.fingerprint;
    boot();
  }

  void boot() { node_ = std::make_unique<kernel::link::Node>(spec, kernel::link::Node::Board{.boot = ++boots_}, up_); }
  // As the operator and the clerk would.
  void start() {
    board.come_to_rest(Mode::running, {});
    board.run = Run{.job = job_, .granted = job_->size()};
  }
  void reset() {
    board.come_to_rest(Mode::idle, {});
    board.clears = true;
  }
  bool run_until(const std::function<bool()>& condition, int most_ticks = 60'000) {
    for (int ticks = 0; ticks < most_ticks && !condition(); ++ticks) tick();
    return condition();
  }
  bool run_to_end() {
    return run_until([&] { return board.run->is_closed; });
  }
  bool run_into_piece() {
    return run_until([&] { return board.run->started == 1; });
  }
  void let_a_second_pass() {
    run_until([] { return false; }, 1000);
  }

  kernel::MachineSpec spec;  // the controller's
  Situation board;
  bool stop_is_pressed = false;
  kernel::FaultKind board_fault = kernel::FaultKind::none;

 private:
  void tick() {
    host_.advance(now_us_ += spec.tick_us);
    node_->receive(std::exchange(down_.bytes, {}));
    kernel::Inputs inputs = machine_.inputs();
    inputs.emergency_stop = stop_is_pressed;
    inputs.board_fault = board_fault;
    machine_.follow(node_->tick(inputs));
    const std::vector<std::uint8_t> heard = std::exchange(up_.bytes, {});
    for (kernel::Bytes rest = heard; const auto frame = reader_.next(rest);) host_.receive(*frame);
    if (host_.has_session()) pilot_.update();
  }

  std::shared_ptr<const Job> job_;
  Line down_;
  Line up_;
  std::unique_ptr<kernel::link::Node> node_;
  firmware::DryRun machine_{job_->loaded.spec()};
  kernel::link::FrameReader reader_;
  kernel::link::Host host_{1, {.poll_us = 10'000}, down_};
  hil::MemoryJournal journal_;
  Pilot pilot_{board, host_, journal_, false};
  std::uint32_t boots_ = 0;
  std::uint64_t now_us_ = 0;
};

std::shared_ptr<const Job> two_bars() {
  static const std::shared_ptr<const Job> kJob = [] {
    const std::string file = Workshop().read("bar.job");
    return std::make_shared<Job>(std::vector<std::uint8_t>(file.begin(), file.end()), std::vector<Share>{{.pieces = 2}},
                                 Feed("stirrup-bender"));
  }();
  return kJob;
}

TEST_CASE("a controller's fault raises its alarm, and a reset holds only once the cause is gone") {
  for (const std::string code : {"EmergencyStop", "MachineFault"}) {
    CAPTURE(code);
    Bench bench(two_bars());
    bench.start();
    REQUIRE(bench.run_into_piece());
    bench.stop_is_pressed = code == "EmergencyStop";
    if (code == "MachineFault") bench.board_fault = kernel::FaultKind::stale_inputs;
    REQUIRE(bench.run_to_end());
    CHECK(bench.board.alarm.code == code);
    CHECK(bench.board.run->started == 1);
    CHECK(bench.board.run->progress.done == 0);
    CHECK(!bench.board.run->was_ended);

    bench.reset();
    bench.let_a_second_pass();
    CHECK(bench.board.alarm.code == code);
    bench.stop_is_pressed = false;
    bench.board_fault = kernel::FaultKind::none;
    bench.let_a_second_pass();
    CHECK(bench.board.controller == kernel::State::aborted);
    bench.reset();
    bench.let_a_second_pass();
    CHECK(bench.board.controller == kernel::State::stopped);
    bench.start();
    REQUIRE(bench.run_to_end());
    CHECK(bench.board.run->progress.done == 2);
  }
}

TEST_CASE("a block that the controller refuses aborts the machine, and starts no piece") {
  Bench bench(two_bars());
  for (kernel::OutputSpec& output : bench.spec.outputs) output.most = 0;
  bench.start();
  REQUIRE(bench.run_to_end());
  CHECK(bench.board.alarm.code == "JobRefused");
  CHECK(bench.board.run->started == 0);
}

TEST_CASE("a controller that restarts between two jobs gets no further one without a person") {
  Bench bench(two_bars());
  bench.start();
  REQUIRE(bench.run_to_end());
  REQUIRE(bench.board.mode == Mode::running);
  bench.boot();
  bench.let_a_second_pass();
  CHECK(bench.board.alarm.code == "ControllerRestarted");
  CHECK(bench.board.mode == Mode::stopped);
}

// No order is known whose nest fails its check.
TEST_CASE("a job's warning becomes a finding of its order, once") {
  const Scratch scratch;
  const Station station(scratch);
  const std::string order = station.load("a.pxml", document(element("E1", straight(500, 2))));
  Job job(two_bars()->bytes, {{.item_id = 1, .pieces = 2}}, Feed("stirrup-bender"));
  job.warnings = {{"NestRefused", "The nest fails its check."}};
  station::Database database(scratch.path("data/station.db"));
  for (int round = 0; round < 2; ++round)
    database.write([&](station::Sql& sql) { record_warnings(sql, "table", job); });
  const Reply shown = station.get(order);
  CHECK(column(shown["/findings"], "code") == "NestRefused");
  CHECK(shown["/findings/0/severity"].text() + " " + shown["/findings/0/source"].text() == "warning table");
}

}  // namespace
}  // namespace steelpost::test
