#include <atomic>

#include "firmware-sim/bare_metal/board.hpp"
#include "firmware-sim/common/self_test.hpp"
#include "firmware-sim/mps2/semihosting.hpp"

// Prints the kernel's self-test. Then the tick runs for a while and hangs, which the watchdog must notice.
namespace steelpost::firmware {
namespace {

constexpr int kSoundTicks = 100;

std::atomic<int> ticks{0};

}  // namespace

void run() {
  print_self_test(mps2::print);
  static const kernel::MachineSpec spec;
  board::start(spec);
  for (std::array<std::uint8_t, 1> bytes{};;) board::receive(bytes);
}

void on_tick() {
  for (++ticks; ticks == kSoundTicks;) {
  }
  board::feed_watchdog();
}

void on_crash() {
  mps2::print(ticks == kSoundTicks ? "The watchdog caught a tick that hung.\n" : "The processor has faulted.\n");
  mps2::leave(ticks == kSoundTicks ? 0 : 3);
}

}  // namespace steelpost::firmware
