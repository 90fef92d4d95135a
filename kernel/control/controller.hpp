#pragma once

#include "kernel/control/block_queue.hpp"
#include "kernel/control/block_runner.hpp"

namespace steelpost::kernel {

// The control loop. The tick is its only clock. It is no safety controller.
class Controller {
 public:
  // `spec` must outlive the controller.
  explicit Controller(const MachineSpec& spec);
  Controller(const Controller&) = delete;
  Controller& operator=(const Controller&) = delete;

  // A command that does not fit the state is counted in the status, and dropped.
  const Outputs& tick(const Inputs& inputs, Command command);

  // Fill it once the state is Idle: a reset empties it.
  BlockQueue& blocks() { return blocks_; }
  // How many pieces of this job may be started, in all.
  void grant(std::uint32_t pieces) { pieces_granted_.store(pieces, std::memory_order_release); }

  [[nodiscard]] const Status& status() const { return status_; }

 private:
  bool obey(Command command, const Inputs& inputs);
  void reset(const Inputs& inputs);
  Fault run_job();
  void follow_runner();
  [[nodiscard]] Fault check_following(const Inputs& inputs) const;
  void trip(Fault fault);
  void end_job();
  void trace();

  const MachineSpec& spec_;
  Outputs outputs_;
  Status status_;
  OutputBank bank_;
  BlockRunner runner_;
  BlockQueue blocks_;
  std::atomic<std::uint32_t> pieces_granted_{0};
  bool in_job_ = false;
};

}  // namespace steelpost::kernel
