#pragma once

#include "app/station/floor/board.hpp"
#include "kernel/link/node.hpp"
#include "transport/channel.hpp"

namespace steelpost::station::shop {

// The real controller and the simulator's machine, at the far end of a link that loses nothing. It serves one job, and
// its time passes only in `run`.
class SimulatedMachine final : public transport::Channel {
 public:
  // With a `rehearsal`, the steel behaves so, whatever the job allows for.
  SimulatedMachine(std::shared_ptr<const Job> job, std::optional<Correction> rehearsal);

  void send(kernel::Bytes bytes) override { node_.receive(bytes); }
  std::optional<kernel::Bytes> receive(int wait_ms) override;

  // Ends early where a host has to act, and returns how many ticks it ran.
  std::uint32_t run(std::uint32_t most_ticks);
  [[nodiscard]] const kernel::Status& status() const { return node_.status(); }
  [[nodiscard]] std::uint32_t tick_us() const { return job_->loaded.spec().tick_us; }
  // The places, among the done, of pieces that are out of tolerance, and a sentence on the first.
  [[nodiscard]] const std::vector<std::uint32_t>& spoilt() const { return spoilt_; }
  [[nodiscard]] const std::string& complaint() const { return complaint_; }

 private:
  struct Outbox final : kernel::link::Wire {
    void send(kernel::Bytes more) override { bytes.insert(bytes.end(), more.begin(), more.end()); }

    std::vector<std::uint8_t> bytes;
  };

  void inspect(std::uint32_t piece);

  std::shared_ptr<const Job> job_;
  std::unique_ptr<sim::Model> model_;
  sim::Machine machine_;
  sim::Inspection inspection_;
  Outbox outbox_;
  std::vector<std::uint8_t> received_;
  kernel::link::Node node_;
  std::uint32_t inspected_ = 0;
  std::vector<std::uint32_t> spoilt_;
  std::string complaint_;
};

}  // namespace steelpost::station::shop
