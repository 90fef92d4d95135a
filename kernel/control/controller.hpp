#pragma once

#include "kernel/control/block_runner.hpp"
#include "kernel/control/handover.hpp"
#include "kernel/control/positioner.hpp"

namespace steelpost::kernel {

// A block's bytes must stay in place until it has left the queue.
struct QueuedBlock {
  Block block;
  std::uint32_t run = 0;  // a block of another run than the last reset's is dropped
  bool ends_job = false;
  bool needs_approach = false;  // a restart point that does not follow on from the block before it
};

using BlockQueue = Queue<QueuedBlock, 4>;

// The control loop. The tick is its only clock. It is no safety controller.
class Controller {
 public:
  // `spec` must outlive the controller.
  explicit Controller(const MachineSpec& spec);
  Controller(const Controller&) = delete;
  Controller& operator=(const Controller&) = delete;

  // A command that does not fit the state is counted in the status, and dropped.
  const Outputs& tick(const Inputs& inputs, const Command& command);

  // As the command of that name, for a controller that has lost its host. False where nothing runs.
  bool halt();

  // Before the first tick: the settings as the machine has kept them, so that starting up changes no tool.
  void adopt_settings(const OutputValues& values);

  BlockQueue& blocks() { return blocks_; }
  [[nodiscard]] const Status& status() const { return status_; }

 private:
  enum class Work : std::uint8_t { none, job, positioning };

  bool obey(Command command, const Inputs& inputs);
  bool obey_setting(Command command);
  void reset(const Inputs& inputs, std::uint32_t run);
  bool start();
  void follow_runner();
  Fault work_and_watch(const Inputs& inputs);
  Fault run();
  Fault begin_block();
  void end_block();
  void lack_work();
  Fault check_following(const Inputs& inputs);
  void trip(Fault fault);
  void end_work();
  void trace();

  const MachineSpec& spec_;
  Outputs outputs_;
  Status status_;
  OutputBank bank_;
  BlockRunner runner_;
  Positioner positioner_;
  BlockQueue blocks_;
  Positions home_;
  Work work_ = Work::none;
  bool in_queued_block_ = false;
  bool approached_ = false;
  bool halting_ = false;
  std::uint32_t hold_after_ = 0;
  // For each axis that is off its setpoint: that setpoint, and the ticks for which it has not changed.
  Positions trailed_setpoints_{};
  std::array<std::uint32_t, kMaxAxes> trailed_ticks_{};
};

}  // namespace steelpost::kernel
