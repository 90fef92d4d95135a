#include "app/station/floor/job.hpp"

#include <deque>
#include <utility>

#include "app/station/base/refusal.hpp"
#include "kernel/job/job_generated.h"
#include "kernel/math/invariant.hpp"

namespace steelpost::station::shop {
namespace {

// What one block does to the count.
struct Tally {
  struct Mark {
    std::uint32_t piece;
    bool is_done;
  };

  std::vector<Mark> marks;
  double seconds = 0;
};

std::vector<Tally> tallies_of(const sim::LoadedJob& job) {
  std::vector<Tally> tallies(job.job().blocks()->size());
  for (std::size_t index = 0; index < tallies.size(); ++index) {
    const kernel::Block block = job.block(index);
    tallies[index].seconds = static_cast<double>(block.planned_ticks) * job.spec().tick_us / 1e6;
    for (const kernel::LaneCode& lane : std::span(block.lanes).first(block.lane_count)) {
      for (const fb::Instruction& step : std::span(lane.begin, lane.end)) {
        const bool is_done = step.opcode() == fb::Opcode::piece_done;
        if (is_done || step.opcode() == fb::Opcode::piece_started)
          tallies[index].marks.push_back({static_cast<std::uint32_t>(step.value()), is_done});
      }
    }
  }
  return tallies;
}

}  // namespace

Job::Job(kernel::Bytes job_bytes, std::vector<Share> its_shares, Feed its_feed)
    : bytes(job_bytes.begin(), job_bytes.end()), loaded(bytes), shares(std::move(its_shares)), feed(its_feed) {
  if (!loaded.refusal().empty())
    throw Refusal(Why::unusable, "CannotMake", "Its job is refused: " + loaded.refusal() + ".");
  list_pieces();
  list_operations();
  if (feed.cuts_stock) needs = {shares.front().material};
  if (!feed.uses_coils) return;
  for (const fb::Stock* stock : *loaded.job().stock()) needs.push_back(stock->name()->str());
}

void Job::list_pieces() {
  const fb::Job& job = loaded.job();
  const std::vector<Tally> tallies = tallies_of(loaded);
  std::deque<std::pair<std::uint32_t, std::uint32_t>> under_way;  // each as the job's file and as `pieces` has it
  std::vector<std::uint32_t> just_done;
  std::uint32_t done = 0;
  double since_done_s = 0;
  for (kernel::BlockSequence sequence(job); !sequence.finished(); sequence.advance()) {
    if (sequence.run_that_starts() == job.runs()->Get(job.batches()->Get(sequence.batch())->first_run()))
      last_done_places.push_back(done);
    const Tally& tally = tallies[sequence.block()];
    const std::size_t started_before = pieces.size();
    just_done.clear();
    for (const Tally::Mark mark : tally.marks) {
      if (!mark.is_done) {
        under_way.emplace_back(mark.piece, size());
        most_under_way_ = std::max(most_under_way_, static_cast<std::uint32_t>(under_way.size()));
        pieces.push_back({.share = job.pieces()->Get(mark.piece)->item(),
                          .done_before = done,
                          .batch = static_cast<std::uint32_t>(last_done_places.size() - 1),
                          .begins_group = pieces.size() == started_before});
        continue;
      }
      const auto oldest = std::ranges::find_if(under_way, [&](auto entry) { return entry.first == mark.piece; });
      if (oldest == under_way.end()) throw Refusal(Why::unusable, "CannotMake", "Its job ends a piece unstarted.");
      just_done.push_back(oldest->second);
      last_done_places.back() = pieces[oldest->second].done_place = done++;
      under_way.erase(oldest);
    }
    since_done_s += tally.seconds;
    for (const std::uint32_t piece : just_done)
      pieces[piece].seconds = since_done_s / static_cast<double>(just_done.size());
    if (!just_done.empty()) since_done_s = 0;
  }
  std::vector<std::int64_t> counts(shares.size());
  for (const Piece& piece : pieces) ++counts.at(piece.share);
  if (!under_way.empty() || !std::ranges::equal(counts, shares, {}, {}, &Share::pieces))
    throw Refusal(Why::unusable, "CannotMake", "Its job does not make the pieces that were asked for.");
  pieces.back().seconds += since_done_s;
}

// An operation may stand in several blocks, as for one strand and for two. The longest counts.
void Job::list_operations() {
  operation_counts.resize(shares.size());
  for (const fb::Operation* operation : *loaded.job().operations())
    operations.push_back({operation->item(), operation_counts.at(operation->item())++});
  for (std::size_t index = 0; index < loaded.job().blocks()->size(); ++index) {
    const kernel::Block block = loaded.block(index);
    for (const kernel::LaneCode& lane : std::span(block.lanes).first(block.lane_count)) {
      std::uint32_t operation = kernel::kNoOperation;
      double seconds = 0;
      for (const fb::Instruction& step : std::span(lane.begin, lane.end)) {
        if (std::exchange(operation, step.operation()) != step.operation()) seconds = 0;
        seconds += static_cast<double>(step.ticks()) * loaded.spec().tick_us / 1e6;
        if (operation < operations.size())
          operations[operation].seconds = std::max(operations[operation].seconds, seconds);
      }
    }
  }
}

std::uint32_t Job::next_stop(std::uint32_t started, Ending ending) const {
  if (ending == Ending::none) return size();
  const bool ends_batch = ending == Ending::after_stock && feed.cuts_stock;
  for (; started > 0 && started < size(); ++started) {
    const Piece& next = pieces[started];
    if (next.begins_group && next.done_before == started && (!ends_batch || next.batch != pieces[started - 1].batch))
      break;
  }
  return started;
}

std::uint32_t Job::to_grant(std::uint32_t done, double ahead_s) const {
  std::uint32_t count = done;
  for (; count < size(); ++count) {
    if (pieces[count].begins_group && count >= done + 2 * most_under_way_ && ahead_s <= 0) break;
    ahead_s -= pieces[count].seconds;
  }
  return count;
}

}  // namespace steelpost::station::shop
