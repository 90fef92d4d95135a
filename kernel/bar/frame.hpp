#pragma once

#include <span>

#include "kernel/bar/bar.hpp"

namespace steelpost::kernel {

struct Direction {
  double x = 0;
  double y = 0;
  double z = 0;
};

struct BarFrame {
  Direction along;    // of the first segment
  Direction stagger;  // in which copies of the bar lie at a positive pitch (PXML 3.12.2)
};

// `heading` turns the bar about z before its segments' own angles do. `segments` is not empty.
BarFrame frame_of(Angle heading, std::span<const BarSegment> segments);

}  // namespace steelpost::kernel
