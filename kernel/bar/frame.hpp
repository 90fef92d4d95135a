#pragma once

#include <span>

#include "kernel/bar/bar.hpp"
#include "kernel/math/space.hpp"

namespace steelpost::kernel {

struct BarFrame {
  Vector along;    // of the first segment
  Vector stagger;  // in which copies of the bar lie at a positive pitch (PXML 3.12.2)
};

// `heading` turns the bar about z before its segments' own angles do. `segments` is not empty.
BarFrame frame_of(Angle heading, std::span<const BarSegment> segments);

}  // namespace steelpost::kernel
