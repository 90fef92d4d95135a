#pragma once

#include <cstdint>

namespace steelpost::kernel {

// PackML's states, with its numbers.
enum class State : std::uint8_t {
  clearing = 1,
  stopped = 2,
  starting = 3,
  idle = 4,
  suspended = 5,
  execute = 6,
  stopping = 7,
  aborting = 8,
  aborted = 9,
  holding = 10,
  held = 11,
  unholding = 12,
  suspending = 13,
  unsuspending = 14,
  resetting = 15,
  completing = 16,
  complete = 17,
};

enum class CommandKind : std::uint8_t {
  none,
  reset,  // value: the number of the run that it begins
  start,
  hold,
  unhold,
  stop,
  abort,
  clear,
  set_override,     // value: 0 to 100 per cent
  grant,            // value: how many pieces of this run may be started, in all
  halt,             // hold at the next restart point
  hold_after,       // value: hold once that many pieces of this run are done; 0 for never
  set_single_step,  // value 1: hold before each operation
  set_manual,       // value 1: jogs are allowed, and jobs are not
  home,
  jog,  // value: thousandths of a millimetre or degree, along `axis`
};

struct Command {
  CommandKind kind = CommandKind::none;
  std::int32_t value = 0;
  std::uint8_t axis = 0;
};

enum class FaultKind : std::uint8_t {
  none,
  emergency_stop,
  aborted_by_command,
  wait_timed_out,   // subject: the input
  sensor_stuck,     // the input
  probe_missed,     // the input
  interlock,        // the input
  following_error,  // the axis
  output_overtime,  // the output
  wrong_start_state,
  missed_deadline,
  stale_inputs,
  bad_gauge,      // the axis
  tool_went_out,  // the input
};

struct Fault {
  FaultKind kind = FaultKind::none;
  std::uint8_t subject = 0;

  explicit operator bool() const { return kind != FaultKind::none; }
};

// Running totals since the run's reset, so a reader that misses one loses nothing.
struct Status {
  State state = State::stopped;
  Fault fault;
  std::uint8_t override_percent = 100;
  bool manual = false;
  bool single_step = false;
  bool at_home = false;  // known while Idle
  std::uint32_t commands_refused = 0;
  std::uint32_t run = 0;
  std::uint32_t pieces_granted = 0;
  std::uint32_t pieces_started = 0;
  std::uint32_t pieces_done = 0;
  std::uint32_t last_piece_started = 0;  // in the job's list of pieces
  std::uint32_t last_piece_done = 0;
  std::uint32_t blocks_done = 0;
  std::uint32_t operation = 0xFFFFFFFF;
  std::int64_t probed_position = 0;
  std::uint64_t ticks = 0;
  std::uint64_t trace_hash = 0;
};

const char* name_of(State state);
const char* describe(FaultKind fault);

}  // namespace steelpost::kernel
