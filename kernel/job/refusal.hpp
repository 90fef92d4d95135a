#pragma once

#include <cstdint>

namespace steelpost::kernel {

// Why a job or a block is not run.
enum class Refusal : std::uint8_t {
  none,
  not_a_job,
  cut_off,
  damaged,
  wrong_checksum,
  newer_version,
  bad_machine,
  other_machine,
  too_large,
  bad_instruction,
  past_travel,
  past_motion_limit,
  axes_too_close,
  lanes_conflict,
  unsafe_end,
  broken_sequence,
};

const char* describe(Refusal refusal);

}  // namespace steelpost::kernel
