#include "sim/simulation.hpp"

#include <utility>

#include "kernel/job/job_generated.h"
#include "kernel/math/invariant.hpp"

namespace steelpost::sim {

LoadedJob::LoadedJob(kernel::Bytes bytes) {
  const kernel::JobVerdict verdict = kernel::verify_job(bytes, spec_);
  if (verdict.refusal != kernel::Refusal::none) {
    refusal_ = kernel::describe(verdict.refusal);
    if (verdict.in_block) {
      refusal_ +=
          " (block " + std::to_string(verdict.block) + ", instruction " + std::to_string(verdict.instruction) + ")";
    }
    return;
  }
  job_ = verdict.job;
  Wiring wiring(*job_);
  if (!geometry_is_sane(*job_)) {
    refusal_ = "its geometry holds a number that no steel can have";
  } else if (make_model(wiring) == nullptr) {
    refusal_ = "its machine lacks " + wiring.missing() + ", which the simulator needs";
  }
}

kernel::Block LoadedJob::block(std::size_t index) const {
  kernel::Block verified;
  const auto verdict = kernel::verify_block(kernel::block_bytes(*job_, index), spec_, verified);
  kernel::invariant(verdict.refusal == kernel::Refusal::none);
  return verified;
}

std::unique_ptr<Model> LoadedJob::new_model() const {
  Wiring wiring(*job_);
  return make_model(wiring);
}

std::string LoadedJob::describe(kernel::Fault fault) const {
  const fb::Machine& machine = kernel::machine_of(*job_);
  const auto with = [&](const auto* tables) {
    const std::string name = fault.subject < tables->size() ? tables->Get(fault.subject)->name()->str() : "?";
    return std::string(kernel::describe(fault.kind)) + " (" + name + ")";
  };
  switch (fault.kind) {
    case kernel::FaultKind::wait_timed_out:
    case kernel::FaultKind::sensor_stuck:
    case kernel::FaultKind::probe_missed:
    case kernel::FaultKind::tool_went_out:
    case kernel::FaultKind::interlock: return with(machine.inputs());
    case kernel::FaultKind::bad_gauge:
    case kernel::FaultKind::following_error: return with(machine.axes());
    case kernel::FaultKind::output_overtime: return with(machine.outputs());
    default: return kernel::describe(fault.kind);
  }
}

Simulation::Simulation(const LoadedJob& job, std::span<const InjectedFault> faults)
    : job_(job),
      model_(job.new_model()),
      machine_(job.job(), job.spec(), *model_),
      inspection_(job.job(), *model_),
      controller_(job.spec()),
      sequence_(job.job()) {
  machine_.step(controller_.tick(machine_.inputs(), {kernel::CommandKind::reset}));
  machine_.step(controller_.tick(machine_.inputs(), {kernel::CommandKind::grant, INT32_MAX}));
  feed_blocks();
  for (const InjectedFault& fault : faults) machine_.inject(fault);
}

void Simulation::feed_blocks() {
  while (!sequence_.finished() && !controller_.blocks().full()) {
    kernel::Block block;
    const auto verdict = kernel::verify_block(kernel::block_bytes(job_.job(), sequence_.block()), job_.spec(), block);
    kernel::invariant(verdict.refusal == kernel::Refusal::none);
    sequence_.advance();
    controller_.blocks().push({.block = block, .ends_job = sequence_.finished()});
  }
}

[[gnu::always_inline]] inline const kernel::Outputs& Simulation::cycle(const kernel::Command& command) {
  const kernel::Outputs& outputs = controller_.tick(machine_.inputs(), command);
  machine_.step(outputs);
  const kernel::Status& now = status();
  for (; pieces_seen_ != now.pieces_done; ++pieces_seen_) inspection_.inspect(now.last_piece_done);
  if (blocks_seen_ != now.blocks_done) {
    blocks_seen_ = now.blocks_done;
    feed_blocks();
  }
  return outputs;
}

const kernel::Outputs& Simulation::tick(kernel::Command command) {
  return cycle(std::exchange(started_, true) ? command : kernel::Command{kernel::CommandKind::start});
}

void Simulation::run(std::uint64_t most_ticks) {
  static constexpr kernel::Command kNoCommand;
  for (; most_ticks > 0 && !started_ && !finished(); --most_ticks) tick();
  for (; most_ticks > 0 && !finished(); --most_ticks) cycle(kNoCommand);
}

bool Simulation::finished() const {
  using kernel::State;
  const State state = status().state;
  return state != State::execute && (state == State::completing || state == State::complete ||
                                     state == State::aborting || state == State::aborted || state == State::stopped);
}

}  // namespace steelpost::sim
