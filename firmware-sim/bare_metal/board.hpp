#pragma once

#include "kernel/control/signals.hpp"

// All that a port to another board has to write. docs/porting.md explains each function.
namespace steelpost::board {

// What "steelpost-rig machine" wrote, aligned to 8.
kernel::Bytes machine_description();
// Differs each time that the board starts.
std::uint32_t boot_number();
// No machine is wired, so that a host must not count its pieces.
bool is_dry_run();
// Starts the serial port, the machine's I/O with its outputs safe, and the watchdog. From then on an interrupt calls
// `firmware::on_tick` every `spec.tick_us`.
void start(const kernel::MachineSpec& spec);

// These three are called in the tick.
const kernel::Inputs& read_inputs();
void write_outputs(const kernel::Outputs& outputs);
void feed_watchdog();

// Fills the front of `room` with what has come, and returns how much. It may sleep until the next interrupt.
std::size_t receive(std::span<std::uint8_t> room);
void send(kernel::Bytes bytes);
// Wraps round.
std::uint32_t nanoseconds();

}  // namespace steelpost::board

// What the board calls.
namespace steelpost::firmware {

// Once memory and the floating-point unit are ready.
[[noreturn]] void run();
void on_tick();
// On the watchdog's alarm, and on a processor fault. The board restarts afterwards.
void on_crash();

}  // namespace steelpost::firmware
