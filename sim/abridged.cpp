#include "sim/abridged.hpp"

#include <utility>

#include "kernel/job/job_generated.h"
#include "kernel/math/invariant.hpp"

namespace steelpost::sim {
namespace {

constexpr std::uint64_t kEndless = ~std::uint64_t{0};
// The first shows how a round comes out, and the second that it does so again.
constexpr std::uint32_t kFewestRounds = 2;
// What a difference between two rounds may add up to, if it were to grow so through all that are left out.
constexpr double kMostDriftMm = 0.001;

// Along a stock bar each piece lies somewhere else, and the last comes near the gripper. Only whole bars repeat.
bool pieces_repeat(const fb::Job& job) {
  return std::all_of(job.stock()->begin(), job.stock()->end(),
                     [](const fb::Stock* stock) { return stock->length_mm() == 0; });
}

}  // namespace

struct AbridgedSimulation::MachineState {
  kernel::Positions setpoints{};  // 0 for an endless axis, whose coordinate each block names
  kernel::Positions lags{};
  kernel::OutputValues outputs{};
  kernel::SignalMask sensed = 0;
  kernel::SignalMask arrived = 0;

  friend bool operator==(const MachineState&, const MachineState&) = default;
};

// Since the job's start, or of one round.
struct AbridgedSimulation::Totals {
  std::uint64_t ticks = 0;
  double deviations_mm = 0;
  std::vector<std::uint64_t> formed;  // of each item, as are the next two
  std::vector<std::uint64_t> out_of_tolerance;
  std::vector<std::vector<std::uint64_t>> stacked;

  [[nodiscard]] Totals since(const Totals& start) && {
    const auto subtract = [](std::vector<std::uint64_t>& now, const std::vector<std::uint64_t>& before) {
      for (std::size_t index = 0; index < before.size(); ++index) now[index] -= before[index];
    };
    ticks -= start.ticks;
    deviations_mm -= start.deviations_mm;
    subtract(formed, start.formed);
    subtract(out_of_tolerance, start.out_of_tolerance);
    for (std::size_t item = 0; item < stacked.size(); ++item) subtract(stacked[item], start.stacked[item]);
    return std::move(*this);
  }

  [[nodiscard]] bool repeats(const Totals& before, std::uint64_t rounds_left) const {
    return ticks == before.ticks && formed == before.formed && out_of_tolerance == before.out_of_tolerance &&
           std::abs(deviations_mm - before.deviations_mm) * static_cast<double>(rounds_left) <= kMostDriftMm;
  }
};

AbridgedSimulation::AbridgedSimulation(const LoadedJob& job)
    : job_(job),
      model_(job.new_model()),
      machine_(job.job(), job.spec(), *model_),
      inspection_(job.job(), *model_),
      controller_(job.spec()),
      outputs_(&controller_.tick(machine_.inputs(), {kernel::CommandKind::reset})),
      blanks_(job.job().items()->size()) {
  machine_.step(*outputs_);
  machine_.step(controller_.tick(machine_.inputs(), {kernel::CommandKind::grant, INT32_MAX}));
}

void AbridgedSimulation::hand_in(std::size_t item, std::vector<Stack> pieces) {
  blanks_[item].stacks = std::move(pieces);
}

bool AbridgedSimulation::run(std::uint64_t most_ticks) {
  most_ticks_ = most_ticks;
  const fb::Job& job = job_.job();
  const bool may_abridge_runs = pieces_repeat(job);
  for (std::size_t item = 0; item < blanks_.size(); ++item) offer_blanks(item);
  const auto do_run = [&](const fb::Run& run) {
    return repeat(run.repeat(), may_abridge_runs, [&] {
      for (std::size_t block = 0; block < run.block_count(); ++block) {
        if (!run_block(run.first_block() + block)) return false;
      }
      return true;
    });
  };
  const auto do_batch = [&](const fb::Batch* batch) {
    return repeat(batch->repeat(), true, [&] {
      for (std::uint32_t run = 0; run < batch->run_count(); ++run) {
        if (!do_run(*job.runs()->Get(batch->first_run() + run))) return false;
      }
      return true;
    });
  };
  return std::all_of(job.batches()->begin(), job.batches()->end(), do_batch) ||
         static_cast<bool>(controller_.status().fault);
}

bool AbridgedSimulation::repeat(std::uint64_t rounds, bool may_abridge, const std::function<bool()>& round) {
  Totals last;
  for (std::uint64_t done = 0; done < rounds;) {
    ++done;
    if (!may_abridge || rounds <= kFewestRounds) {
      if (!round()) return false;
      continue;
    }
    const MachineState state = machine_state();
    const Totals start = totals();
    if (!round()) return false;
    Totals made = totals().since(start);
    // A piece that was under way at the start is in part the work of other blocks.
    const std::uint64_t under_way = controller_.status().pieces_started - controller_.status().pieces_done;
    if (done >= kFewestRounds + under_way && machine_state() == state && made.repeats(last, rounds - done)) {
      const std::uint64_t times = std::min(rounds - done, rounds_of_same_blanks(made));
      count_again(made, times);
      done += times;
    }
    last = std::move(made);
  }
  return true;
}

bool AbridgedSimulation::run_block(std::size_t index) {
  const kernel::Status& now = controller_.status();
  controller_.blocks().push({.block = job_.block(index)});
  std::uint32_t pieces_seen = now.pieces_done;
  for (const std::uint32_t blocks_before = now.blocks_done; now.blocks_done == blocks_before;) {
    if (now.fault || now.ticks >= most_ticks_) return false;
    machine_.step(controller_.tick(machine_.inputs(), command_));
    command_.kind = kernel::CommandKind::none;
    for (; pieces_seen != now.pieces_done; ++pieces_seen) inspect(now.last_piece_done);
  }
  return !now.fault;
}

void AbridgedSimulation::inspect(std::uint32_t piece) {
  const std::size_t item = job_.job().pieces()->Get(piece)->item();
  // The worst so far is set aside, or it would hide a smaller deviation that grows from piece to piece.
  Measurement& worst = items()[item].worst;
  Measurement other = std::exchange(worst, {});
  inspection_.inspect(piece);
  deviations_mm_ += worst.deviation_mm;
  if (items()[item].formed > 1 &&
      std::pair(other.defects.size(), other.deviation_mm) >= std::pair(worst.defects.size(), worst.deviation_mm)) {
    std::swap(worst, other);
  }
  worst.deviates_by(other.deviation_mm);
  offer_blanks(item);
}

// One stack at a time, since the model does not count the pieces that are left out.
void AbridgedSimulation::offer_blanks(std::size_t item) {
  for (Blanks& blanks = blanks_[item]; items()[item].formed >= blanks.end;) {
    std::vector<Stack> next;
    if (blanks.next < blanks.stacks.size()) next.push_back(std::move(blanks.stacks[blanks.next++]));
    blanks.begin = blanks.end;
    blanks.end = next.empty() ? kEndless : blanks.begin + next.front().count;
    model_->hand_in(item, std::move(next));
  }
}

AbridgedSimulation::MachineState AbridgedSimulation::machine_state() const {
  MachineState state{
      .outputs = outputs_->signals, .sensed = machine_.inputs().signals, .arrived = machine_.scene().arrived};
  for (std::uint32_t axis = 0; axis < job_.spec().axis_count; ++axis) {
    if (!kernel::machine_of(job_.job()).axes()->Get(axis)->endless()) state.setpoints[axis] = outputs_->setpoints[axis];
    state.lags[axis] = outputs_->setpoints[axis] - machine_.inputs().positions[axis];
  }
  return state;
}

AbridgedSimulation::Totals AbridgedSimulation::totals() {
  Totals totals{.ticks = status().ticks, .deviations_mm = deviations_mm_};
  for (const ItemResult& item : items()) {
    totals.formed.push_back(item.formed);
    totals.out_of_tolerance.push_back(item.out_of_tolerance);
    std::vector<std::uint64_t>& counts = totals.stacked.emplace_back();
    for (const Stack& stack : item.passed_on) counts.push_back(stack.count);
  }
  return totals;
}

// How many more rounds get the blanks that the last two had.
std::uint64_t AbridgedSimulation::rounds_of_same_blanks(const Totals& round) {
  std::uint64_t rounds = kEndless;
  for (std::size_t item = 0; item < blanks_.size(); ++item) {
    if (round.formed[item] == 0) continue;
    const std::uint64_t formed = items()[item].formed;
    if (formed < blanks_[item].begin + kFewestRounds * round.formed[item]) return 0;
    rounds = std::min(rounds, (blanks_[item].end - formed) / round.formed[item]);
  }
  return rounds;
}

void AbridgedSimulation::count_again(const Totals& round, std::uint64_t times) {
  ticks_left_out_ += times * round.ticks;
  for (std::size_t item = 0; item < blanks_.size(); ++item) {
    ItemResult& result = items()[item];
    pieces_left_out_ += times * round.formed[item];
    result.formed += times * round.formed[item];
    result.out_of_tolerance += times * round.out_of_tolerance[item];
    for (std::size_t stack = 0; stack < result.passed_on.size(); ++stack)
      result.passed_on[stack].count += times * round.stacked[item][stack];
    offer_blanks(item);
  }
}

kernel::Status AbridgedSimulation::status() const {
  kernel::Status status = controller_.status();
  status.ticks += ticks_left_out_;
  status.pieces_started += static_cast<std::uint32_t>(pieces_left_out_);
  status.pieces_done += static_cast<std::uint32_t>(pieces_left_out_);
  if (ticks_left_out_ > 0) status.trace_hash = 0;
  return status;
}

std::uint64_t fewest_abridged_ticks(const LoadedJob& job) {
  const std::uint32_t most_rounds = pieces_repeat(job.job()) ? kFewestRounds : ~std::uint32_t{0};
  std::uint64_t ticks = 0;
  for (const fb::Batch* batch : *job.job().batches()) {
    for (std::uint32_t index = 0; index < batch->run_count(); ++index) {
      const fb::Run& run = *job.job().runs()->Get(batch->first_run() + index);
      for (std::size_t block = 0; block < run.block_count(); ++block) {
        ticks += job.block(run.first_block() + block).planned_ticks * std::min(run.repeat(), most_rounds) *
                 std::min(batch->repeat(), kFewestRounds);
      }
    }
  }
  return ticks;
}

}  // namespace steelpost::sim
