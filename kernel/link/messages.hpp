#pragma once

#include "kernel/control/signals.hpp"
#include "kernel/job/refusal.hpp"
#include "kernel/link/payload.hpp"

namespace steelpost::kernel::link {

// A host that has not polled for this long has fallen silent.
inline constexpr std::uint32_t kSilenceUs = 2'000'000;
inline constexpr std::uint32_t kNoSample = 0xFFFFFFFF;
// The boot number in a rig's recording, and so of each controller that replays one.
inline constexpr std::uint32_t kRecordedBoot = 1;

// The host's heartbeat, and the only frame that gets a report. It also asks for the session, where that is free and
// the frame has the controller's present boot number and session.
struct Poll {
  std::uint32_t host = 0;  // differs each time that a host starts, and is never 0
  std::uint32_t sample = kNoSample;

  void fields(auto& visit) { visit(host, sample); }
};

struct CommandMessage {
  Command command;

  void fields(auto& visit) { visit(command.kind, command.value, command.axis); }
};

// The block's bytes follow.
struct BlockPart {
  std::uint32_t run = 0;
  std::uint32_t block_bytes = 0;
  std::uint32_t offset = 0;
  bool ends_job = false;
  bool needs_approach = false;

  void fields(auto& visit) { visit(run, block_bytes, offset, ends_job, needs_approach); }
};

// Running totals only, so the newest report says it all.
struct Report {
  std::uint32_t asker = 0;
  std::uint32_t owner = 0;  // the host that has the session
  std::uint32_t machine_fingerprint = 0;
  // In this session.
  std::uint32_t commands_taken = 0;
  std::uint32_t commands_obeyed = 0;  // or refused: `status` shows their effect
  std::uint32_t parts_taken = 0;
  // In this run.
  std::uint32_t blocks_taken = 0;
  Refusal refusal = Refusal::none;  // of the block after those; none is taken after it
  Status status;
  // Since the boot.
  std::uint32_t damaged_frames = 0;
  std::uint32_t samples = 0;  // of the last seconds before a fault; 0 without one
  std::uint32_t worst_tick_ns = 0;
  std::uint64_t all_ticks_ns = 0;
  std::uint64_t timed_ticks = 0;
  bool is_dry_run = false;

  void fields(auto& visit) {
    visit(asker, owner, machine_fingerprint, commands_taken, commands_obeyed, parts_taken, blocks_taken, refusal);
    visit(status.state, status.fault.kind, status.fault.subject, status.override_percent, status.manual,
          status.single_step, status.at_home, status.commands_refused, status.run, status.pieces_granted,
          status.pieces_started, status.pieces_done, status.last_piece_started, status.last_piece_done,
          status.blocks_done, status.operation, status.probed_position, status.ticks, status.trace_hash);
    visit(damaged_frames, samples, worst_tick_ns, all_ticks_ns, timed_ticks, is_dry_run);
  }
};

// One moment of the time before a fault. Positions are in thousandths of a millimetre or degree.
struct Sample {
  std::uint32_t index = 0;  // from the oldest
  std::uint32_t tick = 0;   // of the job
  std::uint32_t operation = 0;
  SignalMask inputs = 0;
  SignalMask outputs_on = 0;
  std::array<std::int32_t, kMaxAxes> setpoints{};
  std::array<std::int16_t, kMaxAxes> errors{};  // setpoint less position

  void fields(auto& visit) {
    visit(index, tick, operation, inputs, outputs_on);
    for (std::int32_t& setpoint : setpoints) visit(setpoint);
    for (std::int16_t& error : errors) visit(error);
  }
};

// Lock step. A `step` frame holds the inputs of one or more ticks, and its answer the outputs after the last, each as
// the change from the one before.
inline constexpr std::size_t kMostInputBytes = 12 + 10 * kMaxAxes;

void write_change(const Inputs& before, const Inputs& now, PayloadWriter& writer);
void read_change(PayloadReader& reader, Inputs& inputs);
void write_change(const Outputs& before, const Outputs& now, PayloadWriter& writer);
void read_change(PayloadReader& reader, Outputs& outputs);

}  // namespace steelpost::kernel::link
