#include <algorithm>
#include <bit>

#include "firmware-sim/bare_metal/board.hpp"
#include "firmware-sim/common/replay.hpp"
#include "firmware-sim/mps2/semihosting.hpp"

extern "C" std::uint8_t stack_begin[], stack_end[];

// Replays the file "recording", writes the last report to "report" and the stack's greatest depth to "stack". No
// interrupt runs, so the report's tick times count the tick's instructions alone.
namespace steelpost::firmware {

void run() {
  using mps2::HostFile;
  constexpr std::uint8_t kPaint = 0xA5;
  constexpr std::ptrdiff_t kInUseBytes = 2048;
  std::fill(stack_begin, stack_begin + (stack_end - stack_begin - kInUseBytes), kPaint);

  static kernel::MachineSpec spec;
  if (read_machine(board::machine_description(), spec) != kernel::Refusal::none) {
    mps2::print("The machine's description is damaged.\n");
    mps2::leave(2);
  }
  static Replay replay(spec, board::nanoseconds);
  static std::array<std::uint8_t, 8192> bytes;
  const HostFile recording("recording", HostFile::Mode::read);
  while (const std::size_t count = recording.read(bytes)) replay.feed(std::span(bytes).first(count));

  const std::uint8_t* deepest = std::find_if(stack_begin, stack_end, [](std::uint8_t byte) { return byte != kPaint; });
  const auto depth = std::bit_cast<std::array<std::uint8_t, 4>>(static_cast<std::uint32_t>(stack_end - deepest));
  const bool written = HostFile("report", HostFile::Mode::write).write(replay.last_report()) &&
                       HostFile("stack", HostFile::Mode::write).write(depth);
  mps2::leave(written ? 0 : 2);
}

void on_tick() {}

void on_crash() {
  mps2::print("The processor has faulted.\n");
  mps2::leave(3);
}

}  // namespace steelpost::firmware
