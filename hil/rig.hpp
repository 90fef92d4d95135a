#pragma once

#include <functional>

#include "hil/memory_journal.hpp"
#include "sim/simulation.hpp"
#include "transport/channel.hpp"

namespace steelpost::hil {

// The controller will not run a block of the job. The text is its reason.
class Refused : public transport::Failure {
 public:
  using Failure::Failure;
};

// Plays the simulated machine, and the host, against a controller at the far end of a channel. Each tick is one
// question and its answer, and no tick passes while a block or a grant is on its way. So a run takes the simulator's
// ticks on any line. Whatever keeps it from going on is thrown as a transport::Failure.
class Rig {
 public:
  Rig(const sim::LoadedJob& job, transport::Channel& channel);

  // Until the job is complete or aborted. `progress` hears of the ticks since its last call.
  void run(kernel::link::RestartPoint start, std::span<const sim::InjectedFault> faults,
           const std::function<void(std::uint64_t)>& progress);
  // The last seconds before a fault.
  std::vector<kernel::link::Sample> fetch_samples();
  // Leaves the controller Stopped and without a host, as the next rig needs it.
  void leave();

  [[nodiscard]] const kernel::link::Report& report() const { return host_.report(); }
  [[nodiscard]] std::vector<sim::ItemResult>& items() { return inspection_.items(); }

 private:
  void get_ready(kernel::link::RestartPoint start);
  // True where the controller has news.
  bool step();
  // True where there is a new report.
  bool step_and_listen();
  void exchange(kernel::Bytes inputs);
  void obey(kernel::CommandKind command);
  // Gets a new report, and talks until there is nothing more to send.
  void settle();
  // False where nothing came in time. `silences` counts those in a row.
  bool listen(int& silences);
  [[nodiscard]] kernel::State state() const { return report().status.state; }

  const sim::LoadedJob& job_;
  transport::Channel& channel_;
  std::unique_ptr<sim::Model> model_;
  sim::Machine machine_;
  sim::Inspection inspection_;
  kernel::link::FrameReader reader_;
  kernel::link::Host host_;
  MemoryJournal journal_;
  kernel::link::Feeder feeder_;

  std::uint64_t now_us_ = 0;
  std::uint32_t steps_ = 0;
  kernel::Inputs inputs_sent_;
  kernel::Outputs outputs_;
  bool has_news_ = false;
  bool is_leaving_ = false;
  int noise_ = 0;
};

}  // namespace steelpost::hil
