#include "kernel/link/itinerary.hpp"

#include "kernel/job/job_generated.h"

namespace steelpost::kernel::link {

std::optional<Itinerary> Itinerary::from(const fb::Job& job, const MachineSpec& spec, RestartPoint point) {
  Itinerary itinerary(job);
  if (point.piece == 0 && !point.keeps_stock) return itinerary;
  BlockSequence& sequence = itinerary.sequence_;
  Block block;
  std::size_t known_block = job.blocks()->size();
  for (std::uint64_t done = 0; !sequence.finished() && done <= point.piece; sequence.advance()) {
    if (sequence.block() != known_block &&
        verify_block(block_bytes(job, sequence.block()), spec, block).refusal != Refusal::none)
      break;
    known_block = sequence.block();
    const fb::Run* run = sequence.run_that_starts();
    const bool is_led_in = run != nullptr && run->lead_block_count() > 0 && !point.keeps_stock;
    if (done != point.piece || (!is_led_in && (!block.restart_point || block.pieces_started == 0))) {
      done += block.pieces_done;
      continue;
    }
    const fb::Run& setup = *job.runs()->Get(job.batches()->Get(sequence.batch())->first_run());
    if (!point.keeps_stock) itinerary.setup_ = {setup.first_block(), setup.first_block() + setup.block_count()};
    if (is_led_in) itinerary.lead_ = {run->first_lead_block(), run->first_lead_block() + run->lead_block_count()};
    itinerary.jumps_ = true;
    return itinerary;
  }
  return std::nullopt;
}

void Itinerary::advance() {
  if (!setup_.empty()) {
    ++setup_.next;
    return;
  }
  jumps_ = false;
  if (lead_.empty()) {
    sequence_.advance();
  } else {
    ++lead_.next;
  }
}

std::uint64_t pieces_in(const fb::Job& job) {
  std::uint64_t pieces = 0;
  for (const fb::Item* item : *job.items()) pieces += item->count();
  return pieces;
}

std::uint32_t most_under_way(const fb::Job& job, const MachineSpec& spec) {
  std::uint32_t most = 1;
  std::uint32_t under_way = 0;
  for (const fb::Run* run : *job.runs()) {
    for (std::uint32_t index = 0; index < run->block_count(); ++index) {
      Block block;
      if (verify_block(block_bytes(job, run->first_block() + index), spec, block).refusal != Refusal::none) break;
      most = std::max(most, under_way + block.pieces_started);
      under_way += block.pieces_started - block.pieces_done;
    }
  }
  return most;
}

}  // namespace steelpost::kernel::link
