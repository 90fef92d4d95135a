#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "kernel/math/plane.hpp"

namespace steelpost::kernel {

// A wire counts as parallel to a direction while its ends are this close to one line.
inline constexpr double kSkewMm = 0.05;

struct FlatWire {
  Point from;
  Point to;
  std::uint32_t wire = 0;  // the caller's number for it
};

struct Crossing {
  std::array<std::uint32_t, 2> wires{};  // the caller's numbers: of the first layer, and of the second
  std::array<double, 2> along_mm{};      // on each, from its `from`
  Point at;
};

// Where the wires of two layers cross; a wire that ends on another crosses it. `first` is sorted on the way, and is
// searched quickly as far as its wires run along the unit vector `direction`. Returns how many crossings there are,
// which may be more than `storage` took: ask with none first.
std::size_t find_crossings(std::span<FlatWire> first, Point direction, std::span<const FlatWire> second,
                           std::span<Crossing> storage);

}  // namespace steelpost::kernel
