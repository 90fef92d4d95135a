#pragma once

#include "kernel/job/job_generated.h"
#include "tests/support/shop.hpp"

namespace steelpost::test {

// Changes a job's instructions in place, and seals it again, so that only the change itself can be noticed.
class Tamper {
 public:
  explicit Tamper(JobBytes job);

  // The instructions that serve operations of that kind, over all blocks.
  std::vector<fb::Instruction*> find(fb::Opcode opcode, fb::OperationKind kind);
  // Those of them that move this axis, or set this output.
  std::vector<fb::Instruction*> moves(const std::string& axis, fb::OperationKind kind);
  std::vector<fb::Instruction*> sets(const std::string& output, fb::OperationKind kind);
  std::span<std::int64_t> targets(const fb::Instruction* move);
  static void set_value(fb::Instruction* instruction, std::int32_t value);
  // Plans every move of the instruction's block again, from rest to rest, so that it keeps the machine's limits.
  void retime(const fb::Instruction* instruction);

  JobBytes sealed();

 private:
  [[nodiscard]] std::size_t block_of(const fb::Instruction* instruction) const;

  JobBytes bytes_;
  kernel::MachineSpec spec_;
  const fb::Job* job_;
  std::vector<kernel::Block> blocks_;
};

}  // namespace steelpost::test
