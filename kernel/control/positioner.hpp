#pragma once

#include "kernel/job/block.hpp"

namespace steelpost::kernel {

// The moves that are in no job: homing, the way to a restart point, and jogs. It writes each as a small block, so
// that they get the same holds, interlocks and time limits as a job's.
class Positioner {
 public:
  explicit Positioner(const MachineSpec& spec) : spec_(spec) {}

  // Every tool is released, the axes go home rank by rank, and the settings go to 0.
  void home();
  // Home, then the block's settings, and out to its start with the ranks reversed.
  void approach(const Block& block);
  // False where that would leave the axis's travel, or come too near another axis.
  [[nodiscard]] bool jog(std::size_t axis, std::int64_t distance, const Positions& from);
  void cancel() { stage_ = Stage::done; }

  [[nodiscard]] bool active() const { return stage_ != Stage::done; }
  // The next block from this state, or null for a stage with nothing to do. Does a bounded amount of work.
  const Block* next(const Positions& positions, const OutputValues& outputs);

 private:
  enum class Stage : std::uint8_t { done, release, home, settings, outward, jog };

  // Room for instructions and a move, whose types only the generated header knows.
  static constexpr std::size_t kRecordBytes = 16;
  static constexpr std::size_t kMostInstructions = kMaxOutputs + kMaxInputs + 1;

  void add(const fb::Instruction& instruction);
  void wait_for(SignalMask inputs);
  void move_to(const Positions& goal, AxisMask axes, double speed_share);
  [[nodiscard]] AxisMask axes_of_rank(std::uint8_t rank) const;
  [[nodiscard]] SignalMask inputs_of(InputKind kind) const;

  const MachineSpec& spec_;
  Stage stage_ = Stage::done;
  std::uint8_t rank_ = 0;
  std::uint8_t top_rank_ = 0;
  MachineState goal_;
  MachineState start_;
  Block block_;
  Positions targets_{};
  alignas(8) std::array<std::byte, kMostInstructions * kRecordBytes> instructions_{};
  alignas(8) std::array<std::byte, kRecordBytes> move_{};
  std::size_t count_ = 0;
};

}  // namespace steelpost::kernel
