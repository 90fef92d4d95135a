#pragma once

#include "app/station/floor/coils.hpp"
#include "sim/simulation.hpp"

namespace steelpost::station::shop {

// Some pieces of one row of a queue.
struct Share {
  std::int64_t work_id = 0;
  std::int64_t item_id = 0;
  std::int64_t stage = 0;
  std::int64_t sequence = 0;
  std::string material;
  std::int64_t pieces = 0;
};

// What one of the job's batches is cut from.
struct Blank {
  std::int64_t stock_id = 0;  // 0 where it is not from the list of stock
  std::int64_t count = 1;     // bars that are cut together
  Steel steel;
  kernel::Point size_mm;     // length and width; a bar has no width
  kernel::Point remnant_mm;  // 0 where it leaves none
};

// Where a job may end before its last piece.
enum class Ending : std::uint8_t {
  none,
  after_stock,  // with the present bar or sheet
  soon,         // once no piece is under way
};

// A job for the head of a queue, and what the station has to know to count it.
class Job {
 public:
  struct Piece {
    std::uint32_t share = 0;
    std::uint32_t done_place = 0;
    std::uint32_t done_before = 0;  // so many are done by the time that it starts
    std::uint32_t batch = 0;
    double seconds = 0;
    bool begins_group = false;  // of pieces that are granted together
  };
  struct Operation {
    std::uint32_t share = 0;
    std::uint32_t index = 0;  // among its item's
    double seconds = 0;
  };

  struct Warning {
    std::string code;  // of a finding
    std::string message;
  };

  // The job's items are the shares. Refuses bytes that the controller would refuse.
  Job(kernel::Bytes job_bytes, std::vector<Share> its_shares, Feed its_feed);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(pieces.size()); }
  // How many pieces can be done once so many are started.
  [[nodiscard]] std::uint32_t done_with(std::uint32_t started) const {
    return started < size() ? pieces[started].done_before : size();
  }
  // The first count of started pieces, from `started` on, at which it can end in that way.
  [[nodiscard]] std::uint32_t next_stop(std::uint32_t started, Ending ending) const;
  // What to have granted once `done` are done: whole groups, twice what is under way, and enough for `ahead_s`.
  [[nodiscard]] std::uint32_t to_grant(std::uint32_t done, double ahead_s) const;

  const std::vector<std::uint8_t> bytes;
  const sim::LoadedJob loaded;
  const std::vector<Share> shares;
  const Feed feed;
  std::vector<Piece> pieces;                    // in the order of starting
  std::vector<std::uint32_t> last_done_places;  // of each batch, with its repeats written out
  std::vector<Operation> operations;
  std::vector<std::uint32_t> operation_counts;  // of each share
  std::vector<std::string> needs;               // the materials that have to be at the machine

  // The planner's.
  std::vector<Blank> blanks;   // of each batch; empty without stock
  std::vector<Steel> bundles;  // for what is not cut from the stock
  std::vector<Warning> warnings;
  Correction correction;
  std::uint64_t plant_version = 0;

 private:
  void list_pieces();
  void list_operations();

  std::uint32_t most_under_way_ = 1;
};

}  // namespace steelpost::station::shop
