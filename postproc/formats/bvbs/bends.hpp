#pragma once

#include "drivers/workpiece.hpp"

// The arithmetic of bends that reading and writing share.
namespace steelpost::postproc::bvbs {

using kernel::Angle;
using kernel::BarSegment;
using kernel::Length;
using Segments = std::vector<BarSegment>;

inline constexpr double kNoiseDeg = 1e-4;

// From where the bend starts to where its legs' lines meet.
inline Length to_corner(Angle bend, Length radius) { return radius * kernel::tangent(bend.magnitude() * 0.5); }
// What a bend takes from each leg: past 90 degrees, a leg ends at the tangent across the bend.
inline Length set_back(Angle bend, Length radius) { return to_corner(std::min(bend.magnitude(), Angle{90}), radius); }
inline Length set_back(const BarSegment& segment) {
  return segment.rolled ? Length{} : set_back(segment.bend, segment.radius);
}

// What an outer dimension has more than the centre line's, at one bend.
inline Length outer_excess(Angle bend, Length diameter) { return set_back(bend, diameter * 0.5); }

// What is left of a segment between its own bend and the next. The first has no bend of its own.
inline Length straight_of(std::span<const BarSegment> segments, std::size_t index) {
  return segments[index].length - (index > 0 ? set_back(segments[index]) : Length{}) -
         (index + 1 < segments.size() ? set_back(segments[index + 1]) : Length{});
}

// The centre-line radius on the least mandrel of EN 1992-1-1, for where a record leaves the mandrel open.
inline Length usual_radius(Length diameter) { return diameter * (diameter.mm <= 16 ? 2.5 : 4); }

// Along the centre line, with the usual radius for each bend that has none.
Length cut_length(Segments segments, Length diameter);

}  // namespace steelpost::postproc::bvbs
