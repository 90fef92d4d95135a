#pragma once

#include "kernel/control/controller.hpp"
#include "kernel/link/recorder.hpp"

namespace steelpost::kernel::link {

// A controller at its end of a link. `tick` belongs to the loop; everything else to one other thread, or to the main
// loop under the tick's interrupt. It takes frames in order only, and never sends one unasked or again.
class Node {
 public:
  struct Board {
    std::uint32_t boot = 0;
    // A rig may take the clock for good, as long as no host has sent a command.
    bool allows_rig = false;
    // For the report's tick times. It may wrap round, and may be null.
    std::uint32_t (*nanoseconds)() = nullptr;
    // No machine is wired, so its pieces are none.
    bool is_dry_run = false;
    // What the outputs of the kind `setting` hold at the start, where the machine keeps them.
    OutputValues settings{};
  };

  // `spec` and `wire` must outlive it.
  Node(const MachineSpec& spec, Board board, Wire& wire);

  const Outputs& tick(const Inputs& inputs);
  // For the loop's side only.
  [[nodiscard]] const Status& status() const { return controller_.status(); }

  // Blocks are verified here, outside the tick.
  void receive(Bytes bytes);
  // The connection has closed, so its host is silent from now on, and the next one need not wait.
  void lose_host();
  // From then on `receive` calls `tick`, and the board must not. Its own outputs stay safe.
  [[nodiscard]] bool rig_has_clock() const { return rig_has_clock_.load(std::memory_order_acquire); }

 private:
  // What the loop tells the other side.
  struct Published {
    Status status;
    std::uint32_t commands_obeyed = 0;
    std::uint32_t samples = 0;
    std::uint32_t worst_tick_ns = 0;
    std::uint64_t all_ticks_ns = 0;
    std::uint64_t timed_ticks = 0;
  };

  const Inputs& without_early_sensors(const Inputs& inputs);
  void answer_poll(const Frame& frame);
  void take_command(const Frame& frame);
  void take_part(const Frame& frame);
  void follow_run(std::uint32_t run);
  void step(const Frame& frame);
  [[nodiscard]] bool host_is_silent() const { return silent_us_.load(std::memory_order_relaxed) >= kSilenceUs; }

  const MachineSpec& spec_;
  Board board_;
  Wire& wire_;

  // The loop's.
  Controller controller_;
  Recorder recorder_;
  Published own_;
  std::uint32_t early_ticks_ = 0;
  bool is_early_ = true;
  Inputs early_inputs_;

  // Shared.
  Queue<Command, 8> commands_;
  Latest<Published> published_;
  std::atomic<std::uint32_t> silent_us_{kSilenceUs};
  std::atomic<bool> host_was_lost_{false};
  std::atomic<bool> rig_has_clock_{false};

  // The link's.
  FrameReader reader_;
  std::uint32_t session_ = 0;
  std::uint32_t owner_ = 0;
  std::uint32_t commands_before_session_ = 0;
  std::uint32_t parts_taken_ = 0;
  std::uint32_t run_ = 0;
  std::uint32_t blocks_taken_ = 0;
  std::uint32_t bytes_of_block_ = 0;
  Refusal refusal_ = Refusal::none;
  alignas(8) std::array<std::array<std::uint8_t, kMostBlockBytes>, BlockQueue::kCapacity> block_bytes_;

  std::uint32_t steps_taken_ = 0;
  Inputs rig_inputs_;
  Outputs rig_outputs_;
  PayloadWriter last_stepped_;
};

}  // namespace steelpost::kernel::link
