#pragma once

#include <string>
#include <vector>

#include "kernel/job/machine_spec.hpp"

namespace steelpost::firmware {

// A machine's `[machine.modbus]` table. Addresses count from 0. A number takes two registers, the high word first.
struct ModbusMap {
  std::string host = "127.0.0.1";
  int port = 502;
  int unit = 1;
  int stale_ms = 50;
  int drives_on = 0;          // coil
  int heartbeat = 0;          // holding register
  int emergency_stop_ok = 0;  // discrete input
  // In the order of the machine's description.
  std::vector<int> setpoints;  // holding registers
  std::vector<int> positions;  // input registers
  std::vector<int> outputs;    // a coil, or holding registers
  std::vector<int> inputs;     // discrete inputs
};

constexpr bool is_coil(const kernel::OutputSpec& output) { return output.most == 1; }

// Throws a Failure that names file, line and cause, unless every signal of `machine` has an address of its own.
ModbusMap read_modbus_map(const std::string& plant_file, const fb::Machine& machine, const kernel::MachineSpec& spec);
// A table that packs the machine's signals from address 0, to copy into a plant file.
std::string modbus_template(const fb::Machine& machine, const kernel::MachineSpec& spec);

}  // namespace steelpost::firmware
