#pragma once

#include <cstdint>
#include <span>

namespace steelpost::kernel {

// A straight wire along one axis of the machine, at a fixed place on the other.
struct LaidWire {
  double at_mm = 0;
  double from_mm = 0;
  double to_mm = 0;
  std::uint32_t wire = 0;  // the caller's number for it
};

// Indexes into the sorted line and cross wires.
struct Crossing {
  std::uint32_t line = 0;
  std::uint32_t cross = 0;

  friend constexpr bool operator==(Crossing, Crossing) = default;
};

// By `at_mm`, then `from_mm`.
void sort_wires(std::span<LaidWire> wires);

// Both kinds of wire must be sorted. Crossings come by cross wire, then by line wire; a wire that ends on another
// crosses it. Returns how many there are, which may be more than `storage` took: ask with none first.
std::size_t find_crossings(std::span<const LaidWire> lines, std::span<const LaidWire> crosses,
                           std::span<Crossing> storage);

}  // namespace steelpost::kernel
