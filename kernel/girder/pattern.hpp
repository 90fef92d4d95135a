#pragma once

#include "kernel/girder/diagonal.hpp"

namespace steelpost::kernel {

// From `at` on, the pattern runs as if `omitted` had been cut out of it (PXML 3.11.12.1).
struct PhaseJump {
  Length at;
  Length omitted;
};

// Sections that repeat without end in both directions (PXML 3.11.13.2).
struct LatticePattern {
  std::span<const LatticeSection> sections;  // not empty
  Length offset;                             // where the first of them begins
  std::span<const PhaseJump> jumps;          // in rising order
};

// A low point that lies this near a girder's end lies on it.
inline constexpr Length kOnEnd{0.005};

// The sections that a girder of `length` has all or a part of. The one that holds a jump is stretched or shrunk to
// reach the next low point. Returns their number, and fills as many of them as `storage` holds.
std::size_t lay_sections(const LatticePattern& pattern, Length length, std::span<LaidSection> storage);

}  // namespace steelpost::kernel
