#pragma once

#include <deque>

#include "hil/campaign/monitor.hpp"
#include "hil/memory_journal.hpp"
#include "kernel/link/node.hpp"
#include "tests/support/shop.hpp"

namespace steelpost::test {

// Keeps each frame until the test passes it on.
struct HeldWire final : kernel::link::Wire {
  void send(kernel::Bytes bytes) override { frames.emplace_back(bytes.begin(), bytes.end()); }
  std::deque<JobBytes> frames;
};

// A host, a controller and a simulated machine on a sound line. The monitor watches every tick.
struct Floor {
  explicit Floor(JobBytes job_bytes);

  void tick(int count = 1);
  // Fails the test where that state does not come.
  void until(kernel::State state);
  void until(const std::function<bool()>& condition);
  // False where the controller refuses it.
  bool command(kernel::CommandKind kind, std::int32_t value = 0, std::uint8_t axis = 0);
  // To Idle, with the first block and grant there.
  void load(kernel::link::RestartPoint start = {});
  void restart_host(std::uint32_t id);
  void restart_controller(std::uint32_t boot, const kernel::MachineSpec& spec);

  [[nodiscard]] const kernel::Status& status() const { return node->status(); }
  [[nodiscard]] std::uint8_t axis(const std::string& name) const;
  [[nodiscard]] double position(const std::string& name) const;

  JobBytes bytes;
  sim::LoadedJob job{bytes};
  std::unique_ptr<sim::Model> model = job.new_model();
  sim::Machine machine{job.job(), job.spec(), *model};
  sim::Inspection inspection{job.job(), *model};
  hil::Monitor monitor{job.spec()};
  HeldWire to_controller;
  HeldWire to_host;
  hil::MemoryJournal journal;
  std::unique_ptr<kernel::link::Node> node;
  std::optional<kernel::link::Host> host;
  std::optional<kernel::link::Feeder> feeder;
  kernel::Outputs outputs;
  std::uint64_t now_us = 0;
  int good_pieces = 0;
};

}  // namespace steelpost::test
