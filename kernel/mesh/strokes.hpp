#pragma once

#include <cstdint>
#include <span>

#include "kernel/math/units.hpp"

// One row's welds, given to heads. `welds_mm` rises. A table has an entry for each head in each stroke, stroke by
// stroke.
namespace steelpost::kernel {

// Welding heads on one beam, which cannot pass each other.
struct HeadBeam {
  std::size_t head_count = 0;
  Length least_gap;
};

// The fewest strokes that weld a row.
std::size_t strokes_needed(std::span<const double> welds_mm, const HeadBeam& beam);

inline constexpr std::size_t kIdleHead = ~std::size_t{0};

struct Sharing {
  bool from_top = false;  // heads that are left over are then the lowest
  Length longest_step;    // a wider gap between two welds lies between two heads
};

// Gives each head a run of neighbouring welds, one a stroke, so that its way is short. Returns the longest step that a
// head then takes, or less than 0 where `table` is too small. With any step allowed, `strokes_needed` are enough.
Length share_row(std::span<const double> welds_mm, const HeadBeam& beam, Sharing sharing, std::span<std::size_t> table);

// The plain way: each stroke takes the first open weld, and then each next one that a head can reach. `table` has room
// for a stroke for each weld. Returns how many strokes it took.
std::size_t share_left_to_right(std::span<const double> welds_mm, const HeadBeam& beam, std::span<std::size_t> table,
                                std::span<std::uint8_t> scratch);

// One small change, which `choice` picks: some heads trade their work in two strokes, or a weld
// goes to another head or stroke. False where that changes nothing or makes heads meet; `table` is then spoilt.
bool vary_row(std::span<const double> welds_mm, const HeadBeam& beam, std::uint64_t choice,
              std::span<std::size_t> table);

// Moves `heads_mm` to the first stroke of `table`, and returns the longest way. An idle head gives way, and nears its
// next weld as far as that takes no longer than the others do, or than `free_way` does.
Length move_heads(std::span<const double> welds_mm, const HeadBeam& beam, std::span<const std::size_t> table,
                  Length free_way, std::span<double> heads_mm);

}  // namespace steelpost::kernel
