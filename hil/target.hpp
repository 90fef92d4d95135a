#pragma once

#include "hil/process.hpp"
#include "kernel/link/messages.hpp"

namespace steelpost::hil {

struct TargetKind {
  std::string_view name;
  std::string_view emulator;  // empty where it runs as it is
  std::string_view libraries;
  // A longer job is replayed, as each live tick costs a round trip.
  std::uint64_t most_live_ticks = 0;

  [[nodiscard]] bool is_bare_metal() const { return name == "cortex-m7"; }
};

std::span<const TargetKind> target_kinds();

// The emulated Cortex-M7's clock moves on by this much for each instruction.
inline constexpr std::uint32_t kNsPerInstruction = 64;

// One target's controller from the build folder, for one machine, under emulation. Throws a transport::Failure.
class Target {
 public:
  Target(const TargetKind& kind, const std::filesystem::path& build_folder, kernel::Bytes machine_description);
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;
  ~Target();

  // Over TCP on loopback, or the emulated UART.
  transport::Channel& start();

  [[nodiscard]] std::filesystem::path recording() const { return folder_ / "recording"; }
  // The target's own last report, once it has taken the whole recording.
  kernel::link::Report replay();
  // After a replay on bare metal.
  [[nodiscard]] std::uint32_t stack_bytes() const;

 private:
  [[nodiscard]] std::vector<std::string> command(const std::string& program) const;

  const TargetKind& kind_;
  std::filesystem::path programs_;
  std::filesystem::path folder_;
  std::optional<Process> process_;
  std::unique_ptr<transport::Channel> connection_;
};

}  // namespace steelpost::hil
