#pragma once

#include "kernel/job/checksum.hpp"
#include "kernel/job/machine_spec.hpp"
#include "kernel/job/refusal.hpp"
#include "kernel/motion/path.hpp"
#include "kernel/motion/profile.hpp"

namespace steelpost::fb {
struct Instruction;
struct Move;
}  // namespace steelpost::fb

namespace steelpost::kernel {

inline constexpr std::size_t kMostBlockBytes = 16384;
inline constexpr std::size_t kMaxLanes = 4;
inline constexpr std::uint32_t kNoOperation = 0xFFFFFFFF;

struct LaneCode {
  const fb::Instruction* begin = nullptr;
  const fb::Instruction* end = nullptr;
};

// A block that has passed `verify_block`. It points into the caller's bytes.
struct Block {
  std::array<LaneCode, kMaxLanes> lanes{};
  std::size_t lane_count = 0;
  const fb::Move* moves = nullptr;
  std::span<const std::int64_t> targets;
  std::span<const std::int64_t> start_positions;
  std::span<const std::int32_t> start_outputs;
  bool restart_point = false;
  std::uint32_t pieces_started = 0;
  std::uint32_t pieces_done = 0;
  // With every wait at its nominal time.
  std::uint64_t planned_ticks = 0;

  // The path and profile of a moving instruction that begins at `from`.
  Profile load_move(const fb::Instruction& instruction, const Positions& from, std::uint32_t start_speed,
                    Path& path) const;
  // The same for a trim, whose `distance` is known only when it runs.
  Profile load_trim(const fb::Instruction& instruction, const Positions& from, std::int64_t distance, Path& path) const;
};

struct MachineState {
  Positions positions{};
  OutputValues outputs{};

  friend bool operator==(const MachineState&, const MachineState&) = default;
};

[[nodiscard]] bool starts_from(const Block& block, const Positions& positions, const OutputValues& outputs);

struct [[nodiscard]] BlockVerdict {
  Refusal refusal = Refusal::none;
  std::size_t instruction = 0;  // the one at fault
  MachineState end;
};

// Holds every instruction against the controller's own `spec`. `bytes` must be aligned to 8.
BlockVerdict verify_block(Bytes bytes, const MachineSpec& spec, Block& block);

}  // namespace steelpost::kernel
