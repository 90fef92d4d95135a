#include "kernel/link/node.hpp"

#include <tuple>

namespace steelpost::kernel::link {
namespace {

// What a host has to act on.
auto news_in(const Status& status) {
  return std::tuple(status.state, status.pieces_started, status.pieces_done, status.blocks_done);
}

}  // namespace

Node::Node(const MachineSpec& spec, Board board, Wire& wire)
    : spec_(spec), board_(board), wire_(wire), controller_(spec), recorder_(spec) {
  controller_.adopt_settings(board.settings);
}

// The outputs may have been on until the moment of the boot. So a sensor that calls its tool released, sooner than the
// tool can be, is not believed.
const Inputs& Node::without_early_sensors(const Inputs& inputs) {
  early_inputs_ = inputs;
  is_early_ = false;
  for (std::size_t input = 0; input < spec_.input_count; ++input) {
    if (spec_.inputs[input].kind != InputKind::released || early_ticks_ >= spec_.inputs[input].delay_ticks) continue;
    early_inputs_.signals &= ~signal_bit(input);
    is_early_ = true;
  }
  ++early_ticks_;
  return early_inputs_;
}

const Outputs& Node::tick(const Inputs& inputs) {
  const std::uint32_t started_ns = board_.nanoseconds != nullptr ? board_.nanoseconds() : 0;
  const std::uint32_t silent_us = silent_us_.load(std::memory_order_relaxed);
  // An addition, so that a poll which has just set it to 0 is not undone.
  if (silent_us < kSilenceUs) silent_us_.fetch_add(spec_.tick_us, std::memory_order_relaxed);

  Command command;
  if (!commands_.empty()) {
    command = commands_.front();
    commands_.pop();
    ++own_.commands_obeyed;
  }
  // Looked at after the queue and acted on before the command, so that a new host's first word is not undone.
  if (host_was_lost_.load(std::memory_order_relaxed) || silent_us >= kSilenceUs) {
    host_was_lost_.store(false, std::memory_order_relaxed);
    controller_.halt();
  }
  const Outputs& outputs = controller_.tick(is_early_ ? without_early_sensors(inputs) : inputs, command);
  recorder_.see(inputs, outputs, controller_.status());

  own_.status = controller_.status();
  own_.samples = recorder_.size();
  published_.draft() = own_;
  published_.publish();
  if (board_.nanoseconds != nullptr) {
    const std::uint32_t spent_ns = board_.nanoseconds() - started_ns;
    own_.worst_tick_ns = std::max(own_.worst_tick_ns, spent_ns);
    own_.all_ticks_ns += spent_ns;
    ++own_.timed_ticks;
  }
  return outputs;
}

void Node::lose_host() { silent_us_.store(kSilenceUs, std::memory_order_relaxed); }

void Node::receive(Bytes bytes) {
  while (const std::optional<Frame> frame = reader_.next(bytes)) {
    if (frame->kind == FrameKind::poll) answer_poll(*frame);
    if (frame->boot != board_.boot || frame->session != session_ || owner_ == 0) continue;
    if (frame->kind == FrameKind::step) step(*frame);
    if (frame->kind == FrameKind::command) take_command(*frame);
    if (frame->kind == FrameKind::block_part) take_part(*frame);
  }
}

void Node::answer_poll(const Frame& frame) {
  const std::optional<Poll> poll = read_message<Poll>(frame);
  if (!poll || poll->host == 0) return;
  const Published& loop = published_.read();
  // A new host sees the last one's commands all obeyed, and none of its frames is taken after this.
  const bool is_current = frame.boot == board_.boot && frame.session == session_;
  if (is_current && poll->host != owner_ && host_is_silent() && loop.commands_obeyed == commands_.pushed()) {
    host_was_lost_.store(owner_ != 0, std::memory_order_relaxed);
    owner_ = poll->host;
    ++session_;
    commands_before_session_ = commands_.pushed();
    parts_taken_ = 0;
    bytes_of_block_ = 0;
    steps_taken_ = 0;
    rig_inputs_ = {};
    rig_outputs_ = {};
  }
  if (is_current && poll->host == owner_) silent_us_.store(0, std::memory_order_relaxed);

  follow_run(loop.status.run);
  if (poll->sample < loop.samples) {
    send_message({FrameKind::sample, frame.sequence, board_.boot, session_}, recorder_.sample(poll->sample), wire_);
  }
  send_message({FrameKind::report, frame.sequence, board_.boot, session_},
               Report{poll->host, owner_, spec_.fingerprint, commands_.pushed() - commands_before_session_,
                      loop.commands_obeyed - commands_before_session_, parts_taken_, blocks_taken_, refusal_,
                      loop.status, reader_.damaged(), loop.samples, loop.worst_tick_ns, loop.all_ticks_ns,
                      loop.timed_ticks, board_.is_dry_run},
               wire_);
}

void Node::take_command(const Frame& frame) {
  const std::optional<CommandMessage> message = read_message<CommandMessage>(frame);
  if (message && frame.sequence == commands_.pushed() - commands_before_session_) commands_.push(message->command);
}

void Node::follow_run(std::uint32_t run) {
  if (run == run_) return;
  run_ = run;
  blocks_taken_ = 0;
  bytes_of_block_ = 0;
  refusal_ = Refusal::none;
}

void Node::take_part(const Frame& frame) {
  Bytes bytes;
  const std::optional<BlockPart> part = read_message<BlockPart>(frame, &bytes);
  if (!part || frame.sequence != parts_taken_) return;
  follow_run(published_.read().status.run);
  BlockQueue& queue = controller_.blocks();
  const bool is_wanted = part->run == run_ && refusal_ == Refusal::none;
  if (is_wanted && queue.full()) return;
  ++parts_taken_;
  if (!is_wanted) return;

  auto& storage = block_bytes_[queue.pushed() % BlockQueue::kCapacity];
  if (part->block_bytes > storage.size() || part->offset != bytes_of_block_ ||
      part->offset + bytes.size() > part->block_bytes) {
    refusal_ = part->block_bytes > storage.size() ? Refusal::too_large : Refusal::damaged;
    return;
  }
  std::copy(bytes.begin(), bytes.end(), storage.begin() + part->offset);
  bytes_of_block_ += static_cast<std::uint32_t>(bytes.size());
  if (bytes_of_block_ < part->block_bytes) return;

  bytes_of_block_ = 0;
  QueuedBlock entry{.run = run_, .ends_job = part->ends_job, .needs_approach = part->needs_approach};
  refusal_ = verify_block(std::span(storage).first(part->block_bytes), spec_, entry.block).refusal;
  if (refusal_ == Refusal::none && entry.needs_approach && !entry.block.restart_point)
    refusal_ = Refusal::broken_sequence;
  if (refusal_ != Refusal::none) return;
  queue.push(entry);
  ++blocks_taken_;
}

void Node::step(const Frame& frame) {
  if (!rig_has_clock()) {
    if (!board_.allows_rig || commands_.pushed() != 0) return;
    rig_has_clock_.store(true, std::memory_order_release);
  }
  if (frame.sequence == steps_taken_) {
    const auto before = news_in(status());
    const Outputs* outputs = &rig_outputs_;
    for (PayloadReader reader(frame.payload); !reader.rest().empty();) {
      read_change(reader, rig_inputs_);
      outputs = &tick(rig_inputs_);
    }
    last_stepped_.clear();
    last_stepped_(news_in(status()) != before);
    write_change(rig_outputs_, *outputs, last_stepped_);
    rig_outputs_ = *outputs;
    ++steps_taken_;
  }
  // Asked again, because the answer was lost, it gives the same one.
  if (frame.sequence + 1 == steps_taken_) {
    send_frame({FrameKind::stepped, frame.sequence, board_.boot, session_, last_stepped_.bytes()}, wire_);
  }
}

}  // namespace steelpost::kernel::link
