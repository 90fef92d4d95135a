#include "tests/support/floor.hpp"

namespace steelpost::test {

using namespace kernel::link;
using kernel::CommandKind;

Floor::Floor(JobBytes job_bytes) : bytes(std::move(job_bytes)) {
  restart_controller(1, job.spec());
  restart_host(1);
  // Until each tool has had its time since the boot.
  tick(static_cast<int>(2'100'000 / job.spec().tick_us));
}

void Floor::restart_host(std::uint32_t id) {
  feeder.emplace(job.job(), job.spec(), host.emplace(id, Host::Tuning{.poll_us = 20'000}, to_controller), journal,
                 journal.last);
}

void Floor::restart_controller(std::uint32_t boot, const kernel::MachineSpec& spec) {
  node = std::make_unique<Node>(spec, Node::Board{boot}, to_host);
  monitor.power_cut();
}

void Floor::tick(int count) {
  for (; count > 0; --count, now_us += job.spec().tick_us) {
    if (host) host->advance(now_us);
    for (; !to_controller.frames.empty(); to_controller.frames.pop_front()) node->receive(to_controller.frames.front());
    const kernel::Status before = status();
    outputs = node->tick(machine.inputs());
    monitor.see({machine.inputs(), outputs, status(), machine.scene().arrived});
    if (!monitor.broken().empty()) FAIL(monitor.broken());
    machine.step(outputs);
    if (before.pieces_started == 0) model->forget_defects();
    for (auto done = before.pieces_done; done < status().pieces_done; ++done) {
      good_pieces += inspection.inspect(status().last_piece_done) ? 1 : 0;
    }
    for (; !to_host.frames.empty(); to_host.frames.pop_front()) {
      if (!host) continue;
      FrameReader reader;
      kernel::Bytes frame = to_host.frames.front();
      host->receive(reader.next(frame).value());
      feeder->update();
    }
  }
}

void Floor::until(const std::function<bool()>& condition) {
  for (int ticks = 0; !condition(); ++ticks, tick()) {
    if (ticks > 400'000) FAIL("it stays ", name_of(status().state), ": ", job.describe(status().fault));
  }
}

void Floor::until(kernel::State state) {
  until([&] { return status().state == state && (!host || host->report().status.state == state); });
}

bool Floor::command(CommandKind kind, std::int32_t value, std::uint8_t axis) {
  const std::uint32_t refused = status().commands_refused;
  REQUIRE(host->command({kind, value, axis}));
  monitor.allow_motion();
  until([&] { return host->commands_obeyed(); });
  return status().commands_refused == refused;
}

void Floor::load(RestartPoint start) {
  until([&] { return host->commands_obeyed(); });
  REQUIRE(feeder->begin(start));
  until([&] { return feeder->ready() && host->report().status.state == kernel::State::idle; });
}

std::uint8_t Floor::axis(const std::string& name) const {
  sim::Wiring wiring(job.job());
  REQUIRE_MESSAGE(wiring.has_axis(name), name);
  return static_cast<std::uint8_t>(wiring.axis(name));
}

double Floor::position(const std::string& name) const { return machine.scene().at(axis(name)); }

}  // namespace steelpost::test
