#pragma once

#include <modbus.h>
#include <netinet/in.h>
#include <poll.h>
#include <unistd.h>

#include <atomic>
#include <memory>
#include <thread>
#include <utility>
#include <vector>

#include "firmware-sim/common/dry_run.hpp"
#include "tests/support/check.hpp"

namespace steelpost::test {

// A Modbus server on loopback with a dry run behind it, wired as --print-modbus has it.
class RemoteIo {
 public:
  explicit RemoteIo(const std::string& description) : description_(description.begin(), description.end()) {
    REQUIRE(read_machine(description_, spec_) == kernel::Refusal::none);
    const int listener = modbus_tcp_listen(server_.get(), 4);
    sockaddr_in place{};
    socklen_t size = sizeof place;
    REQUIRE(getsockname(listener, reinterpret_cast<sockaddr*>(&place), &size) == 0);
    port = std::to_string(ntohs(place.sin_port));
    thread_ = std::jthread([this, listener](const std::stop_token& stop) { serve(listener, stop); });
  }

  std::string port;
  std::atomic<bool> hangs{false};
  std::atomic<bool> stop_is_pressed{false};

 private:
  void serve(int listener, const std::stop_token& stop) {
    firmware::DryRun machine(spec_);
    std::vector<pollfd> sockets{{listener, POLLIN, 0}};
    while (!stop.stop_requested()) {
      if (poll(sockets.data(), hangs ? 0 : sockets.size(), 10) <= 0) continue;
      for (pollfd& client : std::span(sockets).subspan(1)) {
        if (client.revents != 0 && !answer(client.fd, machine)) close(std::exchange(client.fd, -1));
      }
      if (sockets[0].revents != 0) sockets.push_back({accept(listener, nullptr, nullptr), POLLIN, 0});
    }
    for (const pollfd& each : sockets) close(each.fd);
  }

  bool answer(int socket, firmware::DryRun& machine) {
    std::array<std::uint8_t, MODBUS_TCP_MAX_ADU_LENGTH> request{};
    modbus_set_socket(server_.get(), socket);
    const int size = modbus_receive(server_.get(), request.data());
    if (size > 0 && request[7] == MODBUS_FC_READ_DISCRETE_INPUTS) follow(machine);
    return size > 0 && modbus_reply(server_.get(), request.data(), size, cells_.get()) > 0;
  }

  void follow(firmware::DryRun& machine) {
    const std::uint16_t* word = cells_->tab_registers + 1;
    const auto number = [&] { return word += 2, static_cast<std::int32_t>(std::uint32_t{word[-2]} << 16 | word[-1]); };
    const std::uint8_t* coil = cells_->tab_bits;
    kernel::Outputs outputs{.drives_on = *coil++ != 0};
    for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) outputs.setpoints[axis] = std::int64_t{number()} * 1000;
    for (std::size_t output = 0; output < spec_.output_count; ++output) {
      outputs.signals[output] = spec_.outputs[output].most == 1 ? *coil++ : number();
    }
    machine.follow(outputs);
    cells_->tab_input_bits[0] = stop_is_pressed ? 0 : 1;
    for (std::size_t input = 0; input < spec_.input_count; ++input) {
      cells_->tab_input_bits[1 + input] = (machine.inputs().signals >> input) & 1;
    }
    for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
      const std::int64_t steps = machine.inputs().positions[axis] / 1000;
      cells_->tab_input_registers[2 * axis] = static_cast<std::uint16_t>(steps >> 16);
      cells_->tab_input_registers[2 * axis + 1] = static_cast<std::uint16_t>(steps);
    }
  }

  std::vector<std::uint8_t> description_;
  kernel::MachineSpec spec_;
  std::unique_ptr<modbus_t, decltype(&modbus_free)> server_{modbus_new_tcp("127.0.0.1", 0), modbus_free};
  std::unique_ptr<modbus_mapping_t, decltype(&modbus_mapping_free)> cells_{modbus_mapping_new(99, 99, 99, 99),
                                                                           modbus_mapping_free};
  std::jthread thread_;
};

}  // namespace steelpost::test
