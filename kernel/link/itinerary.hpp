#pragma once

#include "kernel/job/job_file.hpp"

namespace steelpost::kernel::link {

// Where a run of a job begins.
struct RestartPoint {
  std::uint32_t piece = 0;  // how many pieces are passed over
  // The stock in the machine is as that piece needs it. Otherwise the piece's batch first gets the machine ready: it
  // trims the wire, clears the table, or loads a new bar or sheet.
  bool keeps_stock = false;
};

// The blocks of one run of a verified job, in order.
class Itinerary {
 public:
  // Empty where the job has no such piece, or that piece begins in the middle of other work.
  static std::optional<Itinerary> from(const fb::Job& job, const MachineSpec& spec, RestartPoint point);

  [[nodiscard]] bool finished() const { return sequence_.finished(); }
  [[nodiscard]] std::size_t block() const {
    return !setup_.empty() ? setup_.next : !lead_.empty() ? lead_.next : sequence_.block();
  }
  [[nodiscard]] bool needs_approach() const { return setup_.empty() && jumps_; }
  void advance();

 private:
  struct Blocks {
    std::size_t next = 0;
    std::size_t end = 0;

    [[nodiscard]] bool empty() const { return next == end; }
  };

  explicit Itinerary(const fb::Job& job) : sequence_(job) {}

  BlockSequence sequence_;
  Blocks setup_;
  Blocks lead_;
  bool jumps_ = false;
};

std::uint64_t pieces_in(const fb::Job& job);
// No more pieces than this are ever started and not done.
std::uint32_t most_under_way(const fb::Job& job, const MachineSpec& spec);

}  // namespace steelpost::kernel::link
