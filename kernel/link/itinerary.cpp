#include "kernel/link/itinerary.hpp"

#include "kernel/job/job_generated.h"

namespace steelpost::kernel::link {

std::optional<Itinerary> Itinerary::from(const fb::Job& job, const MachineSpec& spec, RestartPoint point) {
  Itinerary itinerary(job);
  if (point.piece == 0 && !point.keeps_stock) return itinerary;
  BlockSequence& sequence = itinerary.sequence_;
  Block block;
  std::size_t known_block = job.blocks()->size();
  for (std::uint64_t passed = 0; !sequence.finished(); sequence.advance()) {
    if (sequence.block() != known_block &&
        verify_block(block_bytes(job, sequence.block()), spec, block).refusal != Refusal::none)
      break;
    known_block = sequence.block();
    if (passed + block.pieces_started <= point.piece) {
      passed += block.pieces_started;
      continue;
    }
    if (passed != point.piece || !block.restart_point) break;
    const fb::Run& setup = *job.runs()->Get(job.batches()->Get(sequence.batch())->first_run());
    itinerary.setup_block_ = setup.first_block();
    itinerary.setup_end_ = setup.first_block() + (point.keeps_stock ? 0 : setup.block_count());
    itinerary.jumps_ = true;
    return itinerary;
  }
  return std::nullopt;
}

void Itinerary::advance() {
  if (setup_block_ != setup_end_) {
    ++setup_block_;
    return;
  }
  jumps_ = false;
  sequence_.advance();
}

std::uint64_t pieces_in(const fb::Job& job) {
  std::uint64_t pieces = 0;
  for (const fb::Item* item : *job.items()) pieces += item->count();
  return pieces;
}

std::uint32_t most_under_way(const fb::Job& job, const MachineSpec& spec) {
  std::uint32_t most = 1;
  for (const fb::Run* run : *job.runs()) {
    std::uint32_t under_way = 0;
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
