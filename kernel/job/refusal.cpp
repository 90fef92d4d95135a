#include "kernel/job/refusal.hpp"

namespace steelpost::kernel {

const char* describe(Refusal refusal) {
  switch (refusal) {
    case Refusal::none: return "it is sound";
    case Refusal::not_a_job: return "it is not a steelpost job";
    case Refusal::cut_off: return "its length is not the one that it states";
    case Refusal::damaged: return "its structure is damaged";
    case Refusal::wrong_checksum: return "its checksum is wrong, so it has changed since it was written";
    case Refusal::newer_version: return "a newer steelpost wrote it";
    case Refusal::bad_machine: return "its machine's description is not usable";
    case Refusal::other_machine: return "it was made for another machine";
    case Refusal::too_large: return "it is larger than a controller holds, or too many of its runs share blocks";
    case Refusal::bad_instruction: return "an instruction makes no sense on this machine";
    case Refusal::past_travel: return "a move leaves an axis's travel";
    case Refusal::past_motion_limit: return "a move breaks a limit of speed, acceleration or jerk";
    case Refusal::axes_too_close: return "two axes on one rail would meet";
    case Refusal::lanes_conflict: return "two lanes use one axis or output at once, or do not meet";
    case Refusal::unsafe_end: return "a block does not begin and end at rest with its outputs safe";
    case Refusal::broken_sequence: return "its blocks, pieces and counts do not fit together";
  }
  return "it is refused";
}

}  // namespace steelpost::kernel
