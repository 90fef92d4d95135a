#include "firmware-sim/linux/modbus_map.hpp"

#include <toml++/toml.h>

#include <map>

#include "kernel/job/job_generated.h"
#include "transport/channel.hpp"

namespace steelpost::firmware {
namespace {

enum class Bank : std::uint8_t { coils, discrete_inputs, holding_registers, input_registers };

struct Signal {
  std::string name;
  Bank bank;
  int width;
};

struct Group {
  const char* key;
  const char* comment;
  std::vector<int> ModbusMap::* addresses;
  std::vector<Signal> signals;
};

std::array<Group, 4> groups_of(const fb::Machine& machine, const kernel::MachineSpec& spec) {
  std::array<Group, 4> groups{
      {{"setpoints", "two holding registers each, in 0.001 mm or degrees", &ModbusMap::setpoints},
       {"positions", "two input registers each, in 0.001 mm or degrees", &ModbusMap::positions},
       {"outputs", "a coil where it is only on or off, else two holding registers", &ModbusMap::outputs},
       {"inputs", "discrete inputs", &ModbusMap::inputs}}};
  for (const fb::Axis* axis : *machine.axes()) {
    groups[0].signals.push_back({axis->name()->str(), Bank::holding_registers, 2});
    groups[1].signals.push_back({axis->name()->str(), Bank::input_registers, 2});
  }
  for (const fb::Output* output : *machine.outputs()) {
    const bool coil = is_coil(spec.outputs[groups[2].signals.size()]);
    groups[2].signals.push_back({output->name()->str(), coil ? Bank::coils : Bank::holding_registers, coil ? 1 : 2});
  }
  for (const fb::Input* input : *machine.inputs()) {
    groups[3].signals.push_back({input->name()->str(), Bank::discrete_inputs, 1});
  }
  return groups;
}

class MapReader {
 public:
  explicit MapReader(std::string file) : file_(std::move(file)) {}

  ModbusMap read(const toml::table& table, const std::array<Group, 4>& groups) {
    ModbusMap map;
    std::vector<std::string> known{"host", "port", "unit", "stale_ms", "drives_on", "heartbeat", "emergency_stop_ok"};
    for (const Group& group : groups) known.emplace_back(group.key);
    refuse_other_keys(table, known);
    const toml::node& host = needed(table, "host");
    if (!host.is_string()) fail(host, "host must be a text in quotes");
    map.host = *host.value<std::string>();
    if (table.contains("port")) map.port = number(table, "port", 1, 65'535);
    if (table.contains("unit")) map.unit = number(table, "unit", 0, 255);
    if (map.unit > 247 && map.unit != 255) fail(*table.get("unit"), "unit must be up to 247, or 255");
    if (table.contains("stale_ms")) map.stale_ms = number(table, "stale_ms", 2, 5000);
    map.drives_on = claim(table, {"drives_on", Bank::coils, 1});
    map.heartbeat = claim(table, {"heartbeat", Bank::holding_registers, 1});
    map.emergency_stop_ok = claim(table, {"emergency_stop_ok", Bank::discrete_inputs, 1});
    for (const Group& group : groups) {
      const toml::node& addresses = needed(table, group.key);
      if (!addresses.is_table()) fail(addresses, std::string(group.key) + " must be a table of names and addresses");
      std::vector<std::string> names;
      for (const Signal& signal : group.signals) names.push_back(signal.name);
      refuse_other_keys(*addresses.as_table(), names);
      for (const Signal& signal : group.signals) (map.*group.addresses).push_back(claim(*addresses.as_table(), signal));
    }
    return map;
  }

  [[noreturn]] void fail(const toml::source_region& where, const std::string& why) const {
    throw transport::Failure(file_ + (where.begin.line == 0 ? "" : ":" + std::to_string(where.begin.line)) + ": " +
                             why);
  }
  [[noreturn]] void fail(const toml::node& node, const std::string& why) const { fail(node.source(), why); }

 private:
  [[nodiscard]] const toml::node& needed(const toml::table& table, const std::string& key) const {
    if (!table.contains(key)) fail(table, key + " is missing. --print-modbus shows a whole table");
    return *table.get(key);
  }

  [[nodiscard]] int number(const toml::table& table, const std::string& key, int least, int most) const {
    const toml::node& node = needed(table, key);
    const std::int64_t value = node.value_exact<std::int64_t>().value_or(-1);
    if (value < least || value > most) {
      fail(node, key + " must be a whole number from " + std::to_string(least) + " to " + std::to_string(most));
    }
    return static_cast<int>(value);
  }

  int claim(const toml::table& table, const Signal& signal) {
    const int first = number(table, signal.name, 0, 65'536 - signal.width);
    for (int address = first; address < first + signal.width; ++address) {
      const auto [owner, is_new] = owners_.try_emplace({signal.bank, address}, signal.name);
      if (is_new) continue;
      fail(*table.get(signal.name),
           signal.name + " and " + owner->second + " share address " + std::to_string(address));
    }
    return first;
  }

  void refuse_other_keys(const toml::table& table, const std::vector<std::string>& known) const {
    for (const auto& [key, node] : table) {
      if (std::ranges::count(known, key.str()) > 0) continue;
      std::string list;
      for (const std::string& name : known) list += (list.empty() ? "" : ", ") + name;
      fail(node, std::string(key.str()) + " is none of " + list);
    }
  }

  std::string file_;
  std::map<std::pair<Bank, int>, std::string> owners_;
};

}  // namespace

ModbusMap read_modbus_map(const std::string& plant_file, const fb::Machine& machine, const kernel::MachineSpec& spec) {
  MapReader reader(plant_file);
  toml::table plant;
  try {
    plant = toml::parse_file(plant_file);
  } catch (const toml::parse_error& error) {
    reader.fail(error.source(), std::string(error.description()));
  }
  const std::string name = machine.name()->str();
  for (std::size_t index = 0; plant["machine"][index]; ++index) {
    const auto entry = plant["machine"][index];
    if (entry["name"].value_or(entry["kind"].value_or(std::string())) != name) continue;
    if (!entry["modbus"].is_table()) {
      reader.fail(*entry.node(), name + " has no [machine.modbus] table. --print-modbus shows one");
    }
    return reader.read(*entry["modbus"].as_table(), groups_of(machine, spec));
  }
  reader.fail(toml::source_region{}, "no machine is named " + name);
}

std::string modbus_template(const fb::Machine& machine, const kernel::MachineSpec& spec) {
  std::string text = R"([machine.modbus]
host = "127.0.0.1"
port = 502
unit = 1
stale_ms = 50  # older inputs are a fault
drives_on = 0  # coil
heartbeat = 0  # holding register: where it stands still, the far end must turn everything off
emergency_stop_ok = 0  # discrete input: on while the emergency stop is not pressed
)";
  std::map<Bank, int> next{{Bank::coils, 1}, {Bank::discrete_inputs, 1}, {Bank::holding_registers, 1}};
  for (const Group& group : groups_of(machine, spec)) {
    text += std::string("\n[machine.modbus.") + group.key + "]  # " + group.comment + "\n";
    for (const Signal& signal : group.signals) {
      text += signal.name + " = " + std::to_string(next[signal.bank]) + "\n";
      next[signal.bank] += signal.width;
    }
  }
  return text;
}

}  // namespace steelpost::firmware
