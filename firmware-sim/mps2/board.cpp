#include "firmware-sim/bare_metal/board.hpp"

#include <algorithm>
#include <cstring>
#include <optional>

#include "firmware-sim/common/dry_run.hpp"
#include "firmware-sim/mps2/registers.hpp"
#include "kernel/control/handover.hpp"

extern "C" {
extern const std::uint8_t machine_flash[], machine_flash_end[];
extern std::array<std::uint8_t, 256> boot_noise;
}

// This board has no drives and no valves, so its I/O is a dry run.
namespace steelpost::board {
namespace {

using namespace mps2;

constexpr std::uint32_t kBaud = 115'200;
constexpr std::uint32_t kWatchdogTicks = 5;
constexpr std::uint32_t kTransmitFull = 1;
constexpr std::uint32_t kReceiveFull = 2;

std::optional<firmware::DryRun> machine;
// Holds what a host may send before it waits for an answer.
kernel::Queue<std::uint8_t, 4096> received;

void start_uart() {
  uart0.divider = kClockMhz * 1'000'000 / kBaud;
  uart0.control = 0b1011;  // transmit, receive, and interrupt on receiving
  // QEMU offers no byte until the data register has been read once.
  [[maybe_unused]] const std::uint32_t nothing = uart0.data;
  interrupts_enabled = 1;
}

void start_watchdog(std::uint32_t tick_us) {
  watchdog_lock = 0x1ACCE551;
  watchdog.load = kWatchdogTicks * tick_us * kClockMhz;
  watchdog.control = 0b11;  // first the NMI, and then a reset
}

}  // namespace

kernel::Bytes machine_description() {
  const kernel::Bytes flash(machine_flash, machine_flash_end);
  std::uint32_t size = 0;
  std::memcpy(&size, flash.data(), sizeof size);
  return flash.first(std::min<std::size_t>(size, flash.size() - sizeof size) + sizeof size);
}

// Memory that start-up leaves alone holds noise after a power cut, and the last number after a reset.
std::uint32_t boot_number() {
  const std::uint32_t number = kernel::crc32(boot_noise);
  std::memcpy(boot_noise.data(), &number, sizeof number);
  return number;
}

bool is_dry_run() { return true; }

void start(const kernel::MachineSpec& spec) {
  machine.emplace(spec);
  start_uart();
  start_watchdog(spec.tick_us);
  // Below the UART, which holds only one byte.
  systick_priority = 0x80;
  systick.reload = spec.tick_us * kClockMhz - 1;
  systick.value = 0;
  systick.control = 0b111;
}

const kernel::Inputs& read_inputs() { return machine->inputs(); }

void write_outputs(const kernel::Outputs& outputs) {
  if (machine) machine->follow(outputs);
}

void feed_watchdog() { watchdog.clear = 1; }

std::size_t receive(std::span<std::uint8_t> room) {
  if (received.empty()) sleep_until_interrupt();
  std::size_t count = 0;
  for (; count < room.size() && !received.empty(); received.pop()) room[count++] = received.front();
  return count;
}

void send(kernel::Bytes bytes) {
  for (const std::uint8_t byte : bytes) {
    while ((uart0.state & kTransmitFull) != 0) {
    }
    uart0.data = byte;
  }
}

std::uint32_t nanoseconds() { return ~timer0.value * (1000 / kClockMhz); }

extern "C" void start_firmware() {
  timer0.reload = ~0U;
  timer0.value = ~0U;
  timer0.control = 1;
  firmware::run();
}

extern "C" void tick_interrupt() { firmware::on_tick(); }

extern "C" void uart_interrupt() {
  uart0.interrupts = kReceiveFull;
  // A byte that finds no room is lost, and the host sends its frame again.
  while ((uart0.state & kReceiveFull) != 0) received.push(static_cast<std::uint8_t>(uart0.data));
}

extern "C" void crash_interrupt() {
  firmware::on_crash();
  reset_control = 0x05FA0004;
  for (;;) sleep_until_interrupt();
}

}  // namespace steelpost::board
