#pragma once

#include <array>
#include <optional>

#include "kernel/part/edge.hpp"

namespace steelpost::kernel {

using Meetings = std::optional<std::array<Point, 2>>;

// Where the lines or circles that carry two edges meet. Two lines give their one point twice.
Meetings meetings(const Edge& a, const Edge& b);

}  // namespace steelpost::kernel
