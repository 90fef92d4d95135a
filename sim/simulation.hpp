#pragma once

#include <optional>

#include "kernel/control/controller.hpp"
#include "kernel/job/job_file.hpp"
#include "sim/inspection.hpp"
#include "sim/machine.hpp"

namespace steelpost::sim {

// A verified job, and the model of its machine.
class LoadedJob {
 public:
  // `bytes` must be aligned to 8, and outlive this.
  explicit LoadedJob(kernel::Bytes bytes);

  // Why the job is refused; empty for one that can run. Nothing else may be used on a refused job.
  [[nodiscard]] const std::string& refusal() const { return refusal_; }
  [[nodiscard]] const fb::Job& job() const { return *job_; }
  [[nodiscard]] const kernel::MachineSpec& spec() const { return spec_; }
  [[nodiscard]] kernel::Block block(std::size_t index) const;
  // The steel is untouched in each new one.
  [[nodiscard]] std::unique_ptr<Model> new_model() const;
  // "a sensor did not answer in time (cutter_on)"
  [[nodiscard]] std::string describe(kernel::Fault fault) const;

 private:
  const fb::Job* job_ = nullptr;
  kernel::MachineSpec spec_;
  std::string refusal_;
};

// The controller's own `tick` against a simulated machine, one control cycle at a time.
class Simulation {
 public:
  explicit Simulation(const LoadedJob& job, std::span<const InjectedFault> faults = {});

  // Before the first tick: the pieces of an item as the machine before formed them, in place of its nominal blank.
  void hand_in(std::size_t item, std::vector<Stack> pieces) { model_->hand_in(item, std::move(pieces)); }
  // The first tick starts the job, so a `command` belongs to a later one.
  const kernel::Outputs& tick(kernel::Command command = {});
  // Up to `most_ticks` more.
  void run(std::uint64_t most_ticks = ~std::uint64_t{0});
  // The job is complete, stopped or aborted.
  [[nodiscard]] bool finished() const;

  [[nodiscard]] const kernel::Status& status() const { return controller_.status(); }
  [[nodiscard]] const Machine& machine() const { return machine_; }
  [[nodiscard]] std::vector<ItemResult>& items() { return inspection_.items(); }

 private:
  const kernel::Outputs& cycle(const kernel::Command& command);
  void feed_blocks();

  const LoadedJob& job_;
  std::unique_ptr<Model> model_;
  Machine machine_;
  Inspection inspection_;
  kernel::Controller controller_;
  kernel::BlockSequence sequence_;
  bool started_ = false;
  std::uint32_t blocks_seen_ = 0;
  std::uint32_t pieces_seen_ = 0;
};

}  // namespace steelpost::sim
