#include "hil/recording.hpp"

#include <ostream>

namespace steelpost::hil {

using namespace kernel::link;

RecordingController::RecordingController(const kernel::MachineSpec& spec, std::ostream& recording)
    : node_(std::make_unique<Node>(spec, Node::Board{kRecordedBoot, true}, answers_)), file_(recording) {}

void RecordingController::File::send(kernel::Bytes bytes) {
  stream.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
}

void RecordingController::send(kernel::Bytes bytes) {
  node_->receive(bytes);
  if (kind_of(bytes) != FrameKind::step) {
    write_steps();
    file_.send(bytes);
    return;
  }
  const Frame frame = reader_.next(bytes).value();
  if (inputs_.room() < frame.payload.size()) write_steps();
  steps_.session = frame.session;
  inputs_.append(frame.payload);
}

void RecordingController::write_steps() {
  if (inputs_.bytes().empty()) return;
  steps_.payload = inputs_.bytes();
  send_frame(steps_, file_);
  ++steps_.sequence;
  inputs_.clear();
}

std::optional<kernel::Bytes> RecordingController::receive(int /*wait_ms*/) {
  handed_out_.clear();
  handed_out_.swap(answers_.waiting);
  return handed_out_;
}

}  // namespace steelpost::hil
