#pragma once

#include <iosfwd>

#include "sim/simulation.hpp"

namespace steelpost::hil {

enum class Mishap : std::uint8_t {
  emergency_stop,
  hold,
  halt,
  first_piece,
  stop,
  abort,
  override,
  single_step,
  stuck_sensor,
  late_sensor,
  stalled_axis,
  bad_line,
  dead_line,
  host_restart,
  power_cut,
  lost_arc,
};

inline constexpr std::array kMishapNames{"emergency stop", "hold",         "halt",         "first-piece stop",
                                         "stop",           "abort",        "override",     "single step",
                                         "stuck sensor",   "late sensor",  "stalled axis", "bad line",
                                         "dead line",      "host restart", "power cut",    "lost arc"};

// Of one trial, or the sum of many.
struct Outcome {
  std::uint64_t ticks = 0;
  std::uint64_t runs = 0;
  std::uint64_t good = 0;
  std::uint64_t in_doubt = 0;
  std::uint64_t scrapped = 0;
  std::array<std::uint64_t, kMishapNames.size()> mishaps{};
  std::string failure;  // the first promise that was broken

  void add(const Outcome& other);
};

// Makes a whole job with a controller, a host and an operator, through the mishaps that the seed picks. `diary` gets
// what happens, unless it is null.
Outcome run_trial(const sim::LoadedJob& job, std::uint64_t seed, std::ostream* diary = nullptr);

}  // namespace steelpost::hil
