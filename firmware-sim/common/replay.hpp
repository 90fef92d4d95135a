#pragma once

#include "kernel/link/node.hpp"

namespace steelpost::firmware {

// Takes the recorded bytes of a rig, and keeps the last report that it would have sent back.
class Replay final : private kernel::link::Wire {
 public:
  Replay(const kernel::MachineSpec& spec, std::uint32_t (*nanoseconds)())
      : node_(spec, {kernel::link::kRecordedBoot, true, nanoseconds}, *this) {}

  void feed(kernel::Bytes bytes) { node_.receive(bytes); }
  // As on the wire; empty where the recording asked for none.
  [[nodiscard]] kernel::Bytes last_report() const { return kernel::Bytes(report_).first(size_); }

 private:
  void send(kernel::Bytes bytes) override {
    if (kernel::link::kind_of(bytes) != kernel::link::FrameKind::report) return;
    size_ = bytes.size();
    std::copy(bytes.begin(), bytes.end(), report_.begin());
  }

  kernel::link::Node node_;
  std::array<std::uint8_t, kernel::link::kMostWireBytes> report_{};
  std::size_t size_ = 0;
};

}  // namespace steelpost::firmware
