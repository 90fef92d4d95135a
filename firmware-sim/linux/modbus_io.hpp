#pragma once

#include <memory>

#include "firmware-sim/linux/io.hpp"
#include "firmware-sim/linux/modbus_map.hpp"

namespace steelpost::firmware {

// A Modbus TCP client on a thread of its own, which connects again whenever it has to. Inputs older than
// `map.stale_ms` are a fault. Before it ends, it writes the last outputs. Throws a Failure where the server does not
// answer at the start.
std::unique_ptr<Io> make_modbus_io(const ModbusMap& map, const kernel::MachineSpec& spec);

}  // namespace steelpost::firmware
