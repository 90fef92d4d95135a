#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernel/math/plane.hpp"

namespace steelpost::drivers::plates {

// Bounds a job's size where parts are tiny.
inline constexpr std::size_t kMostPlaces = 2000;

struct Blank {
  kernel::Point size;
  std::uint32_t count = 0;
};

// Sheets of one size, without their margins.
struct Supply {
  kernel::Point size;
  std::uint64_t count = UINT64_MAX;
  int rank = 0;  // a lower one is used first
};

struct Place {
  std::size_t blank = 0;
  kernel::Point corner;
  bool turned = false;  // by a quarter turn
};

struct Sheet {
  std::size_t supply = 0;
  std::vector<Place> places;
  std::uint32_t repeat = 1;
};

bool fits(kernel::Point blank, kernel::Point sheet, bool may_turn);

// Lays the blanks' boxes in columns, in the order given. Each sheet is the smallest of the lowest rank that takes its
// first blank, and every blank must fit an endless supply.
std::vector<Sheet> lay_out(std::vector<Blank> blanks, std::vector<Supply> supplies, double gap_mm, bool may_turn);

}  // namespace steelpost::drivers::plates
