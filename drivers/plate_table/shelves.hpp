#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernel/math/plane.hpp"

namespace steelpost::drivers::plates {

struct Blank {
  kernel::Point size;
  std::uint32_t count = 0;
};

struct Place {
  std::size_t blank = 0;
  kernel::Point corner;
  bool turned = false;  // by a quarter turn
};

struct Sheet {
  kernel::Point size;
  std::vector<Place> places;
  std::uint32_t repeat = 1;
};

// Either way round.
bool fits(kernel::Point blank, kernel::Point sheet);

// Lays the blanks' boxes in columns, in the order given. Each sheet is the smallest of `sizes` that takes its first
// blank, and every blank must fit one.
std::vector<Sheet> lay_out(std::vector<Blank> blanks, std::span<const kernel::Point> sizes, double gap_mm);

}  // namespace steelpost::drivers::plates
