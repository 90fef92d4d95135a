#pragma once

#include "kernel/link/messages.hpp"

namespace steelpost::kernel::link {

// The host's end of a link. Commands and blocks are two streams, each sent again from the first frame that the
// controller has not taken. So a hold or an abort never waits for a block. The caller brings the time.
class Host {
 public:
  struct Tuning {
    std::uint32_t poll_us = 100'000;
    std::uint32_t resend_us = 300'000;
    // How many parts of a block may be on their way: a command waits behind at most these on a slow line.
    std::uint32_t window = 4;
  };

  static constexpr std::size_t kPartBytes = 256;

  // `id` differs each time that a host starts, and is not 0.
  Host(std::uint32_t id, Tuning tuning, Wire& wire) : id_(id), tuning_(tuning), wire_(wire) {}

  void receive(const Frame& frame);
  // Sends what is due.
  void advance(std::uint64_t now_us);
  void poll_now() { wants_poll_ = true; }
  // For a caller whose time stands still: what has not been taken is due again.
  void resend();
  // The last report may be overtaken.
  [[nodiscard]] bool awaits_report() const { return wants_poll_ || answered_poll_ != polls_; }

  // False without the session, or with too many on their way. What has not arrived when the controller restarts is
  // dropped: nothing old is ever obeyed.
  bool command(Command command);
  // One at a time. `bytes` must last until `sends_block()` is false.
  void send_block(Bytes bytes, BlockPart header);
  void ask_sample(std::uint32_t index);

  [[nodiscard]] bool has_report() const { return report_.asker == id_; }
  [[nodiscard]] bool has_session() const { return has_report() && report_.owner == id_; }
  [[nodiscard]] std::uint32_t boot() const { return boot_; }
  [[nodiscard]] std::uint32_t session() const { return session_; }
  [[nodiscard]] const Report& report() const { return report_; }
  [[nodiscard]] const std::optional<Sample>& sample() const { return sample_; }
  [[nodiscard]] bool sends_block() const { return !block_.empty(); }
  [[nodiscard]] bool commands_taken() const { return report_.commands_taken == commands_.end; }
  // The report shows the effect of every command.
  [[nodiscard]] bool commands_obeyed() const { return report_.commands_obeyed == commands_.end; }

 private:
  struct Stream {
    std::uint32_t taken = 0;
    std::uint32_t sent = 0;
    std::uint32_t end = 0;
    std::uint64_t progress_at_us = 0;

    void acknowledge(std::uint32_t count, std::uint64_t now_us);
    void rewind_if_stuck(std::uint64_t now_us, std::uint32_t patience_us);
  };

  std::uint32_t id_;
  Tuning tuning_;
  Wire& wire_;
  std::uint64_t now_us_ = 0;
  std::uint32_t boot_ = 0;
  std::uint32_t session_ = 0;
  Report report_;
  std::uint32_t polls_ = 0;
  std::uint32_t answered_poll_ = 0;
  std::uint64_t polled_at_us_ = 0;
  bool wants_poll_ = true;
  std::uint32_t wanted_sample_ = kNoSample;
  std::optional<Sample> sample_;

  Stream commands_;
  std::array<Command, 16> command_ring_{};
  Stream parts_;
  Bytes block_;
  BlockPart header_;
  std::uint32_t first_part_ = 0;
};

}  // namespace steelpost::kernel::link
