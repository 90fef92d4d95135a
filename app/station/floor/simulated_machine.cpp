#include "app/station/floor/simulated_machine.hpp"

#include "drivers/remarks.hpp"
#include "kernel/job/job_generated.h"

namespace steelpost::station::shop {

SimulatedMachine::SimulatedMachine(std::shared_ptr<const Job> job, std::optional<Correction> rehearsal)
    : job_(std::move(job)),
      model_(job_->loaded.new_model()),
      machine_(job_->loaded.job(), job_->loaded.spec(), *model_),
      inspection_(job_->loaded.job(), *model_),
      node_(job_->loaded.spec(), {.boot = 1}, outbox_) {
  // After a boot, the controller trusts no sensor until its tool has had its time.
  const kernel::MachineSpec& spec = job_->loaded.spec();
  std::uint32_t boot_ticks = 0;
  for (const kernel::InputSpec& input : std::span(spec.inputs).first(spec.input_count)) {
    if (input.kind == kernel::InputKind::released) boot_ticks = std::max(boot_ticks, input.delay_ticks + 1);
  }
  run(boot_ticks);
  if (!rehearsal) return;
  // The simulator takes the job's correction for true, so only what that misses is a fault.
  const Correction allowed = job_->correction;
  machine_.inject({sim::FaultKind::springback, rehearsal->angle_deg - allowed.angle_deg});
  machine_.inject({sim::FaultKind::slip,
                   (rehearsal->length_percent - allowed.length_percent) / (1 - allowed.length_percent / 100)});
}

std::optional<kernel::Bytes> SimulatedMachine::receive(int /*wait_ms*/) {
  received_.clear();
  received_.swap(outbox_.bytes);
  return received_;
}

std::uint32_t SimulatedMachine::run(std::uint32_t most_ticks) {
  const kernel::Status& now = node_.status();
  const kernel::Status before = now;
  std::uint32_t ticks = 0;
  while (ticks < most_ticks && now.state == before.state && now.blocks_done == before.blocks_done &&
         now.pieces_done == before.pieces_done) {
    machine_.step(node_.tick(machine_.inputs()));
    ++ticks;
  }
  for (; inspected_ < now.pieces_done; ++inspected_) inspect(now.last_piece_done);
  return ticks;
}

void SimulatedMachine::inspect(std::uint32_t piece) {
  if (inspection_.inspect(piece)) return;
  spoilt_.push_back(inspected_);
  if (!complaint_.empty()) return;
  const fb::Job& job = job_->loaded.job();
  const std::uint32_t item = job.pieces()->Get(piece)->item();
  const sim::Measurement& worst = inspection_.items()[item].worst;
  complaint_ = drivers::sentence({"A piece of ", job.items()->Get(item)->id()->str(), " came out ",
                                  kernel::Length{worst.deviation_mm}, " from its order, where ",
                                  kernel::Length{kernel::machine_of(job).tolerance_mm()}, " are allowed"});
  for (const std::string& defect : worst.defects) complaint_ += "; " + defect;
  complaint_ += ". It counts as scrap.";
}

}  // namespace steelpost::station::shop
