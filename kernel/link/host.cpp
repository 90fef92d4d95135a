#include "kernel/link/host.hpp"

#include "kernel/math/invariant.hpp"

namespace steelpost::kernel::link {

void Host::Stream::acknowledge(std::uint32_t count, std::uint64_t now_us) {
  if (count == taken || count - taken > end - taken) return;
  if (count - taken > sent - taken) sent = count;
  taken = count;
  progress_at_us = now_us;
}

void Host::Stream::rewind_if_stuck(std::uint64_t now_us, std::uint32_t patience_us) {
  if (sent != taken && now_us - progress_at_us < patience_us) return;
  sent = taken;
  progress_at_us = now_us;
}

void Host::receive(const Frame& frame) {
  // Only the answer to a newer poll than the last answered one: reports may be doubled and overtake each other.
  if (frame.sequence - answered_poll_ - 1 >= polls_ - answered_poll_) return;
  if (frame.kind == FrameKind::sample) {
    const std::optional<Sample> sample = read_message<Sample>(frame);
    if (!sample || sample->index != wanted_sample_) return;
    sample_ = sample;
    wanted_sample_ = kNoSample;
  }
  const std::optional<Report> report = frame.kind == FrameKind::report ? read_message<Report>(frame) : std::nullopt;
  if (!report || report->asker != id_) return;
  if (!has_report() || frame.boot != boot_ || frame.session != session_) {
    boot_ = frame.boot;
    session_ = frame.session;
    commands_ = parts_ = {};
    block_ = {};
    wants_poll_ = true;
  }
  answered_poll_ = frame.sequence;
  report_ = *report;
  if (!has_session()) return;
  commands_.acknowledge(report_.commands_taken, now_us_);
  parts_.acknowledge(report_.parts_taken, now_us_);
  if (parts_.taken == parts_.end) block_ = {};
}

void Host::advance(std::uint64_t now_us) {
  now_us_ = now_us;
  commands_.rewind_if_stuck(now_us, tuning_.resend_us);
  for (; commands_.sent != commands_.end; ++commands_.sent) {
    send_message({FrameKind::command, commands_.sent, boot_, session_},
                 CommandMessage{command_ring_[commands_.sent % command_ring_.size()]}, wire_);
    wants_poll_ = true;
  }
  parts_.rewind_if_stuck(now_us, tuning_.resend_us);
  for (; parts_.sent != parts_.end && parts_.sent - parts_.taken < tuning_.window; ++parts_.sent) {
    header_.offset = static_cast<std::uint32_t>((parts_.sent - first_part_) * kPartBytes);
    const Bytes rest = block_.subspan(header_.offset);
    send_message({FrameKind::block_part, parts_.sent, boot_, session_}, header_, wire_,
                 rest.first(std::min(rest.size(), kPartBytes)));
    wants_poll_ = true;
  }
  if (!wants_poll_ && now_us - polled_at_us_ < tuning_.poll_us) return;
  send_message({FrameKind::poll, ++polls_, boot_, session_}, Poll{id_, wanted_sample_}, wire_);
  polled_at_us_ = now_us;
  wants_poll_ = false;
}

void Host::resend() {
  commands_.sent = commands_.taken;
  parts_.sent = parts_.taken;
  wants_poll_ = true;
}

bool Host::command(Command command) {
  if (!has_session() || commands_.end - commands_.taken == command_ring_.size()) return false;
  command_ring_[commands_.end++ % command_ring_.size()] = command;
  return true;
}

void Host::send_block(Bytes bytes, BlockPart header) {
  invariant(has_session() && !sends_block());
  block_ = bytes;
  header_ = header;
  header_.block_bytes = static_cast<std::uint32_t>(bytes.size());
  first_part_ = parts_.end;
  parts_.end += static_cast<std::uint32_t>((bytes.size() + kPartBytes - 1) / kPartBytes);
}

void Host::ask_sample(std::uint32_t index) {
  wanted_sample_ = index;
  sample_.reset();
  wants_poll_ = true;
}

}  // namespace steelpost::kernel::link
