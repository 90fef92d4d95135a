#pragma once

#include "kernel/link/node.hpp"
#include "transport/tcp.hpp"

namespace steelpost::firmware {

// Carries a node's frames to one host at a time.
class LinkServer final : public kernel::link::Wire {
 public:
  LinkServer(const std::string& address, const std::optional<transport::Key>& key);
  LinkServer(std::string serial_device, int baud);

  [[nodiscard]] std::string place() const { return listener_ ? listener_->address() : device_; }
  void send(kernel::Bytes bytes) override;
  void serve(kernel::link::Node& node, const std::atomic<bool>& stopping);

 private:
  // True where the host had sent something.
  bool hear(kernel::link::Node& node, int wait_ms);
  std::unique_ptr<transport::Channel> next_channel(kernel::link::Node& node);

  std::optional<transport::Listener> listener_;
  std::string device_;
  int baud_ = 0;
  std::unique_ptr<transport::Channel> channel_;
  std::uint64_t answered_at_us_ = 0;
};

}  // namespace steelpost::firmware
