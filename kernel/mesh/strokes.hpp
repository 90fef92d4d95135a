#pragma once

#include <cstdint>
#include <span>

#include "kernel/math/units.hpp"

namespace steelpost::kernel {

// Welding heads on one beam, which cannot pass each other.
struct HeadBeam {
  std::size_t head_count = 0;
  Length least_gap;
};

// The fewest strokes that weld a row. `welds_mm` rises.
std::size_t strokes_needed(std::span<const double> welds_mm, const HeadBeam& beam);

inline constexpr std::size_t kIdleHead = ~std::size_t{0};

// Head h takes the welds h * strokes to (h + 1) * strokes - 1, so each has a short way and its neighbours keep their
// distance. Moves `heads_mm` to stroke `stroke`, idle heads no further than they must go, and gives each head's weld
// in `weld_of_head`.
void place_heads(std::span<const double> welds_mm, const HeadBeam& beam, std::size_t strokes, std::size_t stroke,
                 std::span<double> heads_mm, std::span<std::size_t> weld_of_head);

}  // namespace steelpost::kernel
