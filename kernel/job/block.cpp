#include "kernel/job/block.hpp"

#include <algorithm>
#include <bit>

#include "kernel/job/job_generated.h"

namespace steelpost::kernel {

// Targets and outputs are read in place.
static_assert(std::endian::native == std::endian::little);

namespace {

Profile profile_of(const fb::Instruction& instruction, const fb::Move& move, std::uint32_t start_speed) {
  const Ramp in{move.jerk_in_ticks(), move.steady_in_ticks()};
  const Ramp out{move.jerk_out_ticks(), move.steady_out_ticks()};
  // Ramps longer than the move wrap round to a cruise that no limit lets pass.
  return {in, instruction.ticks() - in.ticks() - out.ticks(), out, start_speed, move.end_speed()};
}

}  // namespace

Profile Block::load_move(const fb::Instruction& instruction, const Positions& from, std::uint32_t start_speed,
                         Path& path) const {
  const fb::Move& move = moves[instruction.value()];
  const auto own_targets = targets.subspan(move.first_target());
  const fb::Opcode opcode = instruction.opcode();
  if (opcode == fb::Opcode::line || opcode == fb::Opcode::probe) {
    path.set_line(from, instruction.subject(), own_targets);
  } else {
    path.set_arc(from, instruction.subject(), own_targets, opcode == fb::Opcode::arc_anticlockwise);
  }
  return profile_of(instruction, move, start_speed);
}

Profile Block::load_trim(const fb::Instruction& instruction, const Positions& from, std::int64_t distance,
                         Path& path) const {
  const std::int64_t target = from[static_cast<std::size_t>(std::countr_zero(instruction.subject()))] + distance;
  path.set_line(from, instruction.subject(), {&target, 1});
  return profile_of(instruction, moves[instruction.value()], 0);
}

bool starts_from(const Block& block, const Positions& positions, const OutputValues& outputs) {
  return std::equal(block.start_positions.begin(), block.start_positions.end(), positions.begin()) &&
         std::equal(block.start_outputs.begin(), block.start_outputs.end(), outputs.begin());
}

}  // namespace steelpost::kernel
