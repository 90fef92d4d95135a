#include "firmware-sim/linux/link_server.hpp"

#include <thread>

namespace steelpost::firmware {
namespace {

constexpr int kWaitMs = 20;
// A host that never pauses must not keep a caller from its answer.
constexpr int kMostReadsBeforeCaller = 16;

}  // namespace

LinkServer::LinkServer(const std::string& address, const std::optional<transport::Key>& key)
    : listener_(std::in_place, address, key) {}

LinkServer::LinkServer(std::string serial_device, int baud)
    : device_(std::move(serial_device)), baud_(baud), channel_(transport::open_serial(device_, baud)) {}

void LinkServer::send(kernel::Bytes bytes) {
  answered_at_us_ = transport::monotonic_us();
  if (channel_ != nullptr) channel_->send(bytes);
}

void LinkServer::serve(kernel::link::Node& node, const std::atomic<bool>& stopping) {
  while (!stopping) {
    hear(node, kWaitMs);
    if (std::unique_ptr<transport::Channel> next = next_channel(node)) {
      channel_ = std::move(next);
      answered_at_us_ = transport::monotonic_us();
      node.lose_host();
    }
  }
}

bool LinkServer::hear(kernel::link::Node& node, int wait_ms) {
  if (channel_ == nullptr) return false;
  if (const std::optional<kernel::Bytes> bytes = channel_->receive(wait_ms)) {
    node.receive(*bytes);
    return !bytes->empty();
  }
  channel_.reset();
  node.lose_host();
  return false;
}

std::unique_ptr<transport::Channel> LinkServer::next_channel(kernel::link::Node& node) {
  if (listener_) {
    if (!listener_->has_caller(channel_ != nullptr ? 0 : kWaitMs)) return nullptr;
    // The last host may have just left, and the end of its connection lies behind its last frames.
    for (int reads = 0; reads < kMostReadsBeforeCaller && hear(node, 0);) ++reads;
    // A host that lost its power never closes its connection, so a silent one gives way.
    const bool is_busy = channel_ != nullptr && transport::monotonic_us() - answered_at_us_ < kernel::link::kSilenceUs;
    return listener_->accept(is_busy);
  }
  if (channel_ != nullptr) return nullptr;
  // A USB adapter may be plugged in again.
  std::this_thread::sleep_for(std::chrono::milliseconds(10 * kWaitMs));
  try {
    return transport::open_serial(device_, baud_);
  } catch (const transport::Failure&) {
    return nullptr;
  }
}

}  // namespace steelpost::firmware
