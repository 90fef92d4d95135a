#pragma once

#include <vector>

#include "drivers/shapes/chords.hpp"
#include "kernel/part/edge.hpp"

namespace steelpost::drivers::plates {

inline constexpr double kFlatErrorMm = 0.05;

// Goes on with `points` along the edges, in chords that are at most `kFlatErrorMm` from their arcs.
inline void add_flat_path(std::span<const kernel::Edge> edges, std::vector<kernel::Point>& points) {
  for (const kernel::Edge& edge : edges) {
    if (points.empty()) points.push_back(edge.from);
    const int chords = chords_within(edge, kFlatErrorMm);
    for (int chord = 1; chord < chords; ++chord) points.push_back(edge.point_at(1.0 * chord / chords));
    points.push_back(edge.to);
  }
}

}  // namespace steelpost::drivers::plates
