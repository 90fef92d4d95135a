#include "kernel/job/job_file.hpp"

#include <algorithm>

#include "kernel/job/sealed.hpp"

namespace steelpost::kernel {
namespace {

bool spans(std::uint32_t first, std::uint32_t count, std::uint32_t repeat, std::uint32_t size) {
  return count > 0 && repeat > 0 && first < size && count <= size - first;
}

// False where the sum would wrap round, and so pass for a short job.
bool add_rounds(std::uint64_t ticks, std::uint32_t repeat, std::uint64_t& sum) {
  return !__builtin_mul_overflow(ticks, repeat, &ticks) && !__builtin_add_overflow(sum, ticks, &sum);
}

// Runs may share blocks, and a block is checked in each run that has it. So a small file could ask for any amount of
// checking, here and of whoever walks its runs later.
bool shares_in_moderation(const fb::Job& job, std::size_t file_bytes) {
  constexpr std::uint64_t kFreeBytes = 16 << 20;
  constexpr std::uint64_t kMostTimesOver = 32;
  constexpr std::uint64_t kLeastBlockBytes = 256;
  const std::uint64_t most_bytes = kFreeBytes + kMostTimesOver * file_bytes;
  std::uint64_t bytes = 0;
  const auto add = [&](std::uint32_t first, std::uint32_t count) {
    if (!spans(first, count, 1, job.blocks()->size())) return;
    for (std::uint32_t index = first; index < first + count && bytes <= most_bytes; ++index) {
      bytes += std::max<std::uint64_t>(block_bytes(job, index).size(), kLeastBlockBytes);
    }
  };
  for (const fb::Run* run : *job.runs()) {
    add(run->first_lead_block(), run->lead_block_count());
    add(run->first_block(), run->block_count());
  }
  return bytes <= most_bytes;
}

class SequenceCheck {
 public:
  SequenceCheck(const fb::Job& job, const MachineSpec& spec) : job_(job), spec_(spec), state_{spec.home(), {}} {}

  JobVerdict run() {
    std::uint64_t ticks = 0;
    // Each run is in just one batch, so none goes unchecked, and none is checked twice.
    std::uint32_t runs = 0;
    for (const fb::Batch* batch : *job_.batches()) {
      if (batch->first_run() != runs || !check_batch(*batch, ticks)) return verdict_;
      runs += batch->run_count();
    }
    if (runs != job_.runs()->size() || ticks != job_.planned_ticks() || ticks == 0) return verdict_;
    return {.job = &job_};
  }

 private:
  struct Totals {
    std::uint64_t ticks = 0;
    std::uint64_t done = 0;
  };

  bool check_batch(const fb::Batch& batch, std::uint64_t& job_ticks) {
    if (!spans(batch.first_run(), batch.run_count(), batch.repeat(), job_.runs()->size())) return false;
    const MachineState start = state_;
    std::uint64_t ticks = 0;
    for (std::uint32_t index = 0; index < batch.run_count(); ++index) {
      if (!check_run(*job_.runs()->Get(batch.first_run() + index), ticks)) return false;
    }
    return add_rounds(ticks, batch.repeat(), job_ticks) && under_way_ == 0 && (batch.repeat() == 1 || state_ == start);
  }

  bool check_run(const fb::Run& run, std::uint64_t& batch_ticks) {
    const MachineState start = state_;
    const std::int64_t under_way = under_way_;
    const auto is_back = [&] { return state_ == start && under_way_ == under_way; };
    if (run.lead_block_count() > 0) {
      under_way_ = 0;
      Totals lead;
      if (!check_blocks(run.first_lead_block(), run.lead_block_count(), lead) || lead.done > 0 || !is_back())
        return false;
    }
    Totals round;
    if (run.repeat() == 0 || !check_blocks(run.first_block(), run.block_count(), round)) return false;
    return add_rounds(round.ticks, run.repeat(), batch_ticks) && (run.repeat() == 1 || is_back());
  }

  bool check_blocks(std::uint32_t first, std::uint32_t count, Totals& totals) {
    if (!spans(first, count, 1, job_.blocks()->size())) return false;
    for (std::uint32_t index = first; index < first + count; ++index) {
      Block block;
      BlockVerdict found = verify_block(block_bytes(job_, index), spec_, block);
      if (found.refusal == Refusal::none && (!starts_from(block, state_.positions, state_.outputs) ||
                                             (block.restart_point && under_way_ != 0) || !points_into_job(block))) {
        found.refusal = Refusal::broken_sequence;
      }
      if (found.refusal != Refusal::none) {
        verdict_ = {.refusal = found.refusal, .in_block = true, .block = index, .instruction = found.instruction};
        return false;
      }
      state_ = found.end;
      under_way_ += std::int64_t{block.pieces_started} - block.pieces_done;
      totals.ticks += block.planned_ticks;
      totals.done += block.pieces_done;
    }
    return under_way_ >= 0;
  }

  [[nodiscard]] bool points_into_job(const Block& block) const {
    for (const fb::Instruction& instruction : std::span(block.lanes[0].begin, block.lanes[block.lane_count - 1].end)) {
      if (instruction.operation() != kNoOperation && instruction.operation() >= job_.operations()->size()) return false;
      const bool names_piece =
          instruction.opcode() == fb::Opcode::piece_started || instruction.opcode() == fb::Opcode::piece_done;
      if (names_piece && static_cast<std::uint32_t>(instruction.value()) >= job_.pieces()->size()) return false;
    }
    return true;
  }

  const fb::Job& job_;
  const MachineSpec& spec_;
  MachineState state_;
  std::int64_t under_way_ = 0;
  JobVerdict verdict_{.refusal = Refusal::broken_sequence};
};

bool bar_aligned(const fb::BarShape& bar) {
  return aligned(bar.segments()) && (bar.arcs() == nullptr || aligned(bar.arcs()));
}

bool shape_aligned(const fb::Item& item) {
  if (const fb::BarShape* bar = item.shape_as_BarShape()) return bar_aligned(*bar);
  if (const fb::BentMeshShape* bent = item.shape_as_BentMeshShape()) {
    return std::all_of(bent->wires()->begin(), bent->wires()->end(),
                       [](const fb::BentWire* wire) { return bar_aligned(*wire->shape()); });
  }
  if (const fb::MeshShape* mesh = item.shape_as_MeshShape()) return aligned(mesh->wires()) && aligned(mesh->welds());
  if (const fb::GirderShape* girder = item.shape_as_GirderShape()) return aligned(girder->sections());
  if (const fb::FoldedShape* folded = item.shape_as_FoldedShape()) return aligned(folded->folds());
  const fb::PartShape* part = item.shape_as_PartShape();
  if (part == nullptr) return false;
  for (const fb::Wall* wall : *part->walls()) {
    if (wall->leans() != nullptr && !aligned(wall->leans())) return false;
    if (wall->face() > fb::Face::MAX || !aligned(wall->outline()->vertices())) return false;
    for (const fb::Contour* opening : *wall->openings()) {
      if (!aligned(opening->vertices())) return false;
    }
  }
  return true;
}

// An item has a blank just where another machine comes before this one.
bool routes_agree(const fb::Job& job) {
  const bool has_blanks = job.blanks() != nullptr;
  for (const fb::Item* item : *job.items()) {
    const std::uint32_t stages = item->route() == nullptr ? 1 : item->route()->size();
    if (item->stage() >= stages || (item->stage() > 0) != has_blanks) return false;
  }
  return !has_blanks ||
         (job.blanks()->size() == job.items()->size() &&
          std::all_of(job.blanks()->begin(), job.blanks()->end(), [](auto* blank) { return shape_aligned(*blank); }));
}

bool tables_agree(const fb::Job& job) {
  if (!aligned(job.pieces()) || !aligned(job.operations()) || !aligned(job.machine())) return false;
  for (const fb::BlockBuffer* block : *job.blocks()) {
    if (!aligned(block->bytes())) return false;
  }
  for (const fb::Item* item : *job.items()) {
    if (!shape_aligned(*item)) return false;
  }
  for (const fb::Stock* stock : *job.stock()) {
    if (stock->corners() != nullptr && !aligned(stock->corners())) return false;
  }
  for (const fb::Piece* piece : *job.pieces()) {
    if (piece->item() >= job.items()->size()) return false;
  }
  for (const fb::Operation* operation : *job.operations()) {
    if (operation->kind() > fb::OperationKind::MAX || operation->face() > fb::Face::MAX ||
        operation->figure_count() > 4 || operation->item() >= job.items()->size()) {
      return false;
    }
  }
  return true;
}

}  // namespace

JobVerdict verify_job(Bytes bytes, MachineSpec& spec) {
  const fb::Job* job = nullptr;
  if (const Refusal refusal = unseal(bytes, fb::JobIdentifier(), job); refusal != Refusal::none) return {refusal};
  if (!tables_agree(*job) || !routes_agree(*job)) return {Refusal::damaged};
  if (const Refusal refusal = read_machine(machine_bytes(*job), spec); refusal != Refusal::none) return {refusal};
  if (!shares_in_moderation(*job, bytes.size())) return {Refusal::too_large};
  return SequenceCheck(*job, spec).run();
}

Bytes block_bytes(const fb::Job& job, std::size_t block) {
  const auto* bytes = job.blocks()->Get(static_cast<std::uint32_t>(block))->bytes();
  return {bytes->data(), bytes->size()};
}

bool BlockSequence::finished() const { return batch_ == job_->batches()->size(); }

std::size_t BlockSequence::block() const {
  return job_->runs()->Get(job_->batches()->Get(batch_)->first_run() + run_)->first_block() + block_;
}

const fb::Run* BlockSequence::run_that_starts() const {
  return block_ == 0 ? job_->runs()->Get(job_->batches()->Get(batch_)->first_run() + run_) : nullptr;
}

void BlockSequence::advance() {
  const fb::Batch& batch = *job_->batches()->Get(batch_);
  const fb::Run& run = *job_->runs()->Get(batch.first_run() + run_);
  const auto wraps = [](std::uint32_t& counter, std::uint32_t count) {
    if (++counter < count) return false;
    counter = 0;
    return true;
  };
  if (wraps(block_, run.block_count()) && wraps(run_round_, run.repeat()) && wraps(run_, batch.run_count()) &&
      wraps(batch_round_, batch.repeat())) {
    ++batch_;
  }
}

}  // namespace steelpost::kernel
