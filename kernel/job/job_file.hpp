#pragma once

#include "kernel/job/block.hpp"

namespace steelpost::fb {
struct Job;
struct Run;
}  // namespace steelpost::fb

namespace steelpost::kernel {

struct [[nodiscard]] JobVerdict {
  Refusal refusal = Refusal::none;
  const fb::Job* job = nullptr;  // set where the job is sound
  bool in_block = false;         // the two below say where the fault is
  std::size_t block = 0;
  std::size_t instruction = 0;
};

// Checks the seal, every block, and that each block starts where the one before it ends. Fills `spec` from the job.
// `bytes` must be aligned to 8.
JobVerdict verify_job(Bytes bytes, MachineSpec& spec);

Bytes block_bytes(const fb::Job& job, std::size_t block);

// The blocks of a verified job in the order of running, with every repeat written out.
class BlockSequence {
 public:
  explicit BlockSequence(const fb::Job& job) : job_(&job) {}

  [[nodiscard]] bool finished() const;
  [[nodiscard]] std::size_t block() const;
  [[nodiscard]] std::uint32_t batch() const { return batch_; }
  // Null unless the present block is the first of its run.
  [[nodiscard]] const fb::Run* run_that_starts() const;
  void advance();

 private:
  const fb::Job* job_;
  std::uint32_t batch_ = 0;
  std::uint32_t batch_round_ = 0;
  std::uint32_t run_ = 0;  // within the batch
  std::uint32_t run_round_ = 0;
  std::uint32_t block_ = 0;  // within the run
};

}  // namespace steelpost::kernel
