#include "firmware-sim/linux/modbus_io.hpp"

#include <modbus.h>

#include <algorithm>
#include <iostream>
#include <map>
#include <thread>
#include <utility>

#include "kernel/control/handover.hpp"
#include "transport/channel.hpp"

namespace steelpost::firmware {
namespace {

using std::chrono::microseconds;

constexpr std::int64_t kCountsPerStep = 1000;

// The mapped cells of one of Modbus's four tables. Neighbours share a request.
template <typename Cell>
class Bank {
 public:
  void use(int first, int count = 1) {
    for (int address = first; address < first + count; ++address) cells_[address] = 0;
  }
  Cell& operator[](int address) { return cells_[address]; }

  // `request` is one of libmodbus's functions that read or write a row.
  template <typename Request>
  bool exchange(modbus_t* client, Request request) {
    std::array<Cell, MODBUS_MAX_WRITE_REGISTERS - 1> row{};
    for (auto cell = cells_.begin(); cell != cells_.end();) {
      const int first = cell->first;
      int count = 0;
      for (; cell != cells_.end() && cell->first == first + count && count < std::ssize(row); ++cell) {
        row[static_cast<std::size_t>(count++)] = cell->second;
      }
      if (request(client, first, count, row.data()) != count) return false;
      for (int index = 0; index < count; ++index) cells_[first + index] = row[static_cast<std::size_t>(index)];
    }
    return true;
  }

 private:
  std::map<int, Cell> cells_;
};

class ModbusIo final : public Io {
 public:
  ModbusIo(const ModbusMap& map, const kernel::MachineSpec& spec)
      : map_(map),
        spec_(spec),
        client_(modbus_new_tcp_pi(map.host.c_str(), std::to_string(map.port).c_str()), modbus_free) {
    if (client_ == nullptr) throw transport::system_failure("Modbus cannot be set up for " + map.host);
    modbus_set_slave(client_.get(), map.unit);
    const auto patience_us = static_cast<std::uint32_t>(std::max(map.stale_ms, 500)) * 1000;
    modbus_set_response_timeout(client_.get(), patience_us / 1'000'000, patience_us % 1'000'000);
    discrete_inputs_.use(map.emergency_stop_ok);
    for (const int address : map.inputs) discrete_inputs_.use(address);
    for (const int address : map.positions) input_registers_.use(address, 2);
    if (modbus_connect(client_.get()) != 0 || !read_settings() || !exchange()) {
      throw transport::Failure(place() + " does not answer: " + modbus_strerror(errno));
    }
    thread_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
  }

  [[nodiscard]] kernel::OutputValues found() const override { return found_; }

  kernel::Inputs read() override {
    const Reading& reading = readings_.read();
    kernel::Inputs inputs = reading.inputs;
    // An axis is held against the setpoint that it had been sent, so the bus's delay is no following error.
    for (std::size_t axis = 0; axis < spec_.axis_count && reading.sent.drives_on && last_.outputs.drives_on; ++axis) {
      inputs.positions[axis] += last_.outputs.setpoints[axis] - reading.sent.setpoints[axis];
    }
    if (transport::monotonic_us() - reading.asked_at_us > static_cast<std::uint64_t>(map_.stale_ms) * 1000) {
      inputs.board_fault = kernel::FaultKind::stale_inputs;
    }
    return inputs;
  }

  void write(const kernel::Outputs& outputs) override {
    last_ = {outputs, last_.tick + 1};
    orders_.draft() = last_;
    orders_.publish();
  }

 private:
  struct Order {
    kernel::Outputs outputs;
    std::uint64_t tick = 0;
  };
  struct Reading {
    kernel::Inputs inputs;
    kernel::Outputs sent;
    std::uint64_t asked_at_us = 0;
  };

  [[nodiscard]] std::string place() const { return "Modbus at " + map_.host + ":" + std::to_string(map_.port); }

  // They are written back as they are: a mandrel that is still in the steel must not be changed.
  bool read_settings() {
    for (std::size_t output = 0; output < spec_.output_count; ++output) {
      if (spec_.outputs[output].kind != kernel::OutputKind::setting) continue;
      std::uint8_t coil = 0;
      std::array<std::uint16_t, 2> words{};
      if (is_coil(spec_.outputs[output])
              ? modbus_read_bits(client_.get(), map_.outputs[output], 1, &coil) != 1
              : modbus_read_registers(client_.get(), map_.outputs[output], 2, words.data()) != 2) {
        return false;
      }
      found_[output] = static_cast<std::int32_t>(std::uint32_t{words[0]} << 16 | words[1] | coil);
    }
    write({.signals = found_});
    return true;
  }

  void work(const std::stop_token& stop) {
    bool was_sound = true;
    for (bool is_sound = true; !stop.stop_requested();) {
      is_sound = is_sound || modbus_connect(client_.get()) == 0;
      for (auto due = std::chrono::steady_clock::now(); is_sound && !stop.stop_requested();) {
        due = std::max(due + microseconds(spec_.tick_us), std::chrono::steady_clock::now());
        is_sound = exchange();
        was_sound = was_sound || is_sound;
        if (is_sound) std::this_thread::sleep_until(due);
      }
      if (is_sound) {
        send(orders_.read());
      } else if (std::exchange(was_sound, false)) {
        std::cerr << place() << " has failed: " << modbus_strerror(errno) << ".\n";
      }
      modbus_close(client_.get());
      if (!is_sound) std::this_thread::sleep_for(microseconds(100'000));
    }
  }

  bool exchange() {
    const Order order = orders_.read();
    if (!send(order)) return false;
    const std::uint64_t asked_at_us = transport::monotonic_us();
    if (!discrete_inputs_.exchange(client_.get(), modbus_read_input_bits) ||
        !input_registers_.exchange(client_.get(), modbus_read_input_registers)) {
      return false;
    }
    kernel::Inputs inputs{.emergency_stop = discrete_inputs_[map_.emergency_stop_ok] == 0};
    for (std::size_t input = 0; input < spec_.input_count; ++input) {
      if (discrete_inputs_[map_.inputs[input]] != 0) inputs.signals |= kernel::signal_bit(input);
    }
    for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
      const int address = map_.positions[axis];
      const std::uint32_t word = std::uint32_t{input_registers_[address]} << 16 | input_registers_[address + 1];
      // 32 bits wrap round after 2 km of wire.
      steps_[axis] += static_cast<std::int32_t>(word - static_cast<std::uint32_t>(steps_[axis]));
      inputs.positions[axis] = steps_[axis] * kCountsPerStep;
    }
    readings_.draft() = {inputs, order.outputs, asked_at_us};
    readings_.publish();
    return true;
  }

  bool send(const Order& order) {
    const auto put = [&](int address, std::int64_t value) {
      holding_registers_[address] = static_cast<std::uint16_t>(value >> 16);
      holding_registers_[address + 1] = static_cast<std::uint16_t>(value);
    };
    const kernel::Outputs& outputs = order.outputs;
    holding_registers_[map_.heartbeat] = static_cast<std::uint16_t>(order.tick);
    coils_[map_.drives_on] = outputs.drives_on ? 1 : 0;
    for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
      put(map_.setpoints[axis], kernel::nearest_integer(static_cast<double>(outputs.setpoints[axis]) / kCountsPerStep));
    }
    for (std::size_t output = 0; output < spec_.output_count; ++output) {
      if (is_coil(spec_.outputs[output])) {
        coils_[map_.outputs[output]] = static_cast<std::uint8_t>(outputs.signals[output]);
      } else {
        put(map_.outputs[output], outputs.signals[output]);
      }
    }
    // A drive has its setpoint before it is turned on, and is off before its setpoint jumps.
    const auto send_coils = [&] { return coils_.exchange(client_.get(), modbus_write_bits); };
    const auto send_registers = [&] { return holding_registers_.exchange(client_.get(), modbus_write_registers); };
    return outputs.drives_on ? send_registers() && send_coils() : send_coils() && send_registers();
  }

  ModbusMap map_;
  const kernel::MachineSpec& spec_;
  kernel::OutputValues found_{};
  Order last_;  // the loop's
  kernel::Latest<Order> orders_;
  kernel::Latest<Reading> readings_;

  // The thread's.
  std::unique_ptr<modbus_t, decltype(&modbus_free)> client_;
  Bank<std::uint8_t> coils_;
  Bank<std::uint8_t> discrete_inputs_;
  Bank<std::uint16_t> holding_registers_;
  Bank<std::uint16_t> input_registers_;
  kernel::Positions steps_{};
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<Io> make_modbus_io(const ModbusMap& map, const kernel::MachineSpec& spec) {
  return std::make_unique<ModbusIo>(map, spec);
}

}  // namespace steelpost::firmware
