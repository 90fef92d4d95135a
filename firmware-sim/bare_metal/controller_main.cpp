#include "firmware-sim/bare_metal/board.hpp"
#include "kernel/link/node.hpp"

// The controller on a board without an operating system: the tick in an interrupt, the link in the main loop.
namespace steelpost::firmware {
namespace {

class SerialWire final : public kernel::link::Wire {
 public:
  void send(kernel::Bytes bytes) override { board::send(bytes); }
};

constexpr kernel::Outputs kSafe;

kernel::link::Node* ticking_node = nullptr;

}  // namespace

void run() {
  static kernel::MachineSpec spec;
  if (read_machine(board::machine_description(), spec) != kernel::Refusal::none) {
    // Without its limits it must drive nothing.
    for (;;) board::write_outputs(kSafe);
  }
  static SerialWire wire;
  static kernel::link::Node node(spec, {board::boot_number(), true, board::nanoseconds, board::is_dry_run()}, wire);
  ticking_node = &node;
  board::start(spec);
  for (std::array<std::uint8_t, 128> bytes{};;) node.receive(std::span(bytes).first(board::receive(bytes)));
}

// A main loop that hangs needs no watchdog: to the tick, that is a silent host.
void on_tick() {
  board::write_outputs(ticking_node->rig_has_clock() ? kSafe : ticking_node->tick(board::read_inputs()));
  board::feed_watchdog();
}

void on_crash() { board::write_outputs(kSafe); }

}  // namespace steelpost::firmware
