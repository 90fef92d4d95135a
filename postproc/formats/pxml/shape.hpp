#pragma once

#include "postproc/order/layout.hpp"

// From the ways in which PXML writes a bar to the one that the kernel takes: theoretical lengths on the centre line.
namespace steelpost::postproc::pxml {

using kernel::BarSegment;
using Segments = std::vector<BarSegment>;

bool bends(const BarSegment& segment);
// With the arc of a rolled one. Positions on a bar count along these (PXML 3.10.14.2).
kernel::Length theoretical_length(const BarSegment& segment);

// A segment with no bend is part of the one before it (PXML 3.10.17). Afterwards each but the first has a bend.
void join_unbent(Segments& segments);

// These take joined segments.
// SegmentsHaveOuterLen (PXML 3.2.4, 3.10.16.5).
void from_outer_lengths(drivers::Bar& bar);
// The ShapeMode polygonal (PXML 3.10.1.3).
void from_polygon(drivers::Bar& bar, Remarks& remarks);
// An L of 0 stands for just what the bends at its ends need (PXML 3.10.16.11).
void grow_empty_legs(Segments& segments);
// How far a schematic bar's real start is from its drawn one, so that `main_segment` keeps its place (PXML 3.10.1.2).
Vector schematic_shift(const Segments& segments, std::size_t main_segment);

}  // namespace steelpost::postproc::pxml
