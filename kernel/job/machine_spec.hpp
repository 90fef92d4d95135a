#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "kernel/job/checksum.hpp"
#include "kernel/job/refusal.hpp"
#include "kernel/motion/axis.hpp"

// What a controller knows of its machine: a job's description without names, in counts and ticks.
// job.fbs explains each field.
namespace steelpost::kernel {

inline constexpr std::size_t kMaxOutputs = 32;
inline constexpr std::size_t kMaxInputs = 32;
inline constexpr std::size_t kMaxSpacings = 8;
inline constexpr std::size_t kGauges = 4;

using SignalMask = std::uint32_t;
using OutputValues = std::array<std::int32_t, kMaxOutputs>;

constexpr SignalMask signal_bit(std::size_t signal) { return SignalMask{1} << signal; }

enum class OutputKind : std::uint8_t { action, paused_action, setting };
enum class InputKind : std::uint8_t { engaged, released, settled, free };

// Whether a sensor of this kind is on, once its tool has followed `output`.
constexpr bool comes_on(InputKind kind, std::int32_t output) {
  return kind == InputKind::settled || kind == (output != 0 ? InputKind::engaged : InputKind::released);
}

struct AxisSpec {
  std::int64_t least = 0;
  std::int64_t most = 0;
  std::int64_t home = 0;
  std::int64_t following_error = 0;
  SignalMask needs_inputs = 0;
  std::uint8_t homing_rank = 0;
  bool endless = false;
  std::int64_t in_position = 0;
  std::int64_t trim = 0;
};

struct OutputSpec {
  OutputKind kind = OutputKind::action;
  std::int32_t most = 1;
  std::uint32_t most_on_ticks = 0;
  std::uint32_t resume_ticks = 0;
  SignalMask needs_inputs = 0;
};

struct InputSpec {
  InputKind kind = InputKind::free;
  std::uint8_t output = 0;
  std::uint32_t delay_ticks = 0;
};

struct SpacingSpec {
  std::uint8_t lower = 0;
  std::uint8_t upper = 0;
  std::int64_t gap = 0;
};

struct MachineSpec {
  std::uint32_t tick_us = 1000;
  std::size_t axis_count = 0;
  std::size_t output_count = 0;
  std::size_t input_count = 0;
  std::size_t spacing_count = 0;
  std::array<AxisSpec, kMaxAxes> axes{};
  AxisLimits limits{};
  std::array<OutputSpec, kMaxOutputs> outputs{};
  std::array<InputSpec, kMaxInputs> inputs{};
  std::array<SpacingSpec, kMaxSpacings> spacings{};
  // Equal for two machines that differ in nothing but their names and tolerance.
  std::uint32_t fingerprint = 0;

  [[nodiscard]] std::span<const MotionLimits> axis_limits() const { return std::span(limits).first(axis_count); }
  [[nodiscard]] Positions home() const;
  [[nodiscard]] SignalMask inputs_needed_to_move(AxisMask moving) const;
};

}  // namespace steelpost::kernel

namespace steelpost::fb {
struct Job;
struct Machine;
}  // namespace steelpost::fb

namespace steelpost::kernel {

// Refuses a description that is damaged, is past a controller's capacity, or holds a figure that no machine can have.
// `bytes` must be aligned to 8.
[[nodiscard]] Refusal read_machine(Bytes bytes, MachineSpec& spec);

Bytes machine_bytes(const fb::Job& job);
// These two are for what has been verified.
const fb::Machine& machine_in(Bytes bytes);
const fb::Machine& machine_of(const fb::Job& job);

}  // namespace steelpost::kernel
