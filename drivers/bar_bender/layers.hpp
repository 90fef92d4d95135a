#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers::bending {

// `cuts` strokes of the shear fill the pocket, and the heads bend all that is in it. That is done `repeat` times.
struct Cycles {
  std::size_t lot = 0;
  std::uint32_t cuts = 0;
  std::uint32_t repeat = 0;
};

// Stock bars that lie side by side on the shear line, and are cut together.
struct Layer {
  Length length;
  std::uint32_t bars = 1;
  std::vector<Cycles> work;
  std::uint32_t repeat = 1;
};

// Takes the lots in order. Several bars lie together only where a lot uses them up; what is left of each lot comes
// from single bars, which it shares with its neighbours. Every piece fits the longest of `lengths_mm`.
std::vector<Layer> fill_layers(std::span<const Lot> lots, std::vector<double> lengths_mm);

}  // namespace steelpost::drivers::bending
