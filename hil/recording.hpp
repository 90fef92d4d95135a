#pragma once

#include <iosfwd>
#include <vector>

#include "kernel/link/node.hpp"
#include "transport/channel.hpp"

namespace steelpost::hil {

// A controller in this process, which writes down all that it is sent. Another target that is fed the recording gets
// the same blocks, commands and inputs on the same ticks, and works out outputs and trace hash by itself.
class RecordingController final : public transport::Channel {
 public:
  RecordingController(const kernel::MachineSpec& spec, std::ostream& recording);

  void send(kernel::Bytes bytes) override;
  std::optional<kernel::Bytes> receive(int wait_ms) override;

 private:
  struct Answers final : Wire {
    void send(kernel::Bytes bytes) override { waiting.insert(waiting.end(), bytes.begin(), bytes.end()); }
    std::vector<std::uint8_t> waiting;
  };
  struct File final : Wire {
    explicit File(std::ostream& to) : stream(to) {}
    void send(kernel::Bytes bytes) override;
    std::ostream& stream;
  };

  void write_steps();

  Answers answers_;
  std::vector<std::uint8_t> handed_out_;
  std::unique_ptr<kernel::link::Node> node_;
  File file_;
  kernel::link::FrameReader reader_;
  // A recording needs no answers, so many ticks share a frame.
  kernel::link::Frame steps_{kernel::link::FrameKind::step, 0, kernel::link::kRecordedBoot};
  kernel::link::PayloadWriter inputs_;
};

}  // namespace steelpost::hil
