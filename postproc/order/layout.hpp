#pragma once

#include "postproc/order/order.hpp"

// Where the steel of an order lies, for drawings.
namespace steelpost::postproc {

using Polyline = std::vector<Vector>;

// Turns `frame` as a segment's RotX and BendY do (PXML 3.10.16.1).
Pose turned_by(const Pose& frame, kernel::Angle twist, kernel::Angle bend);

// What a segment's bend takes from the theoretical length on each of its sides (PXML 3.10.16.9).
kernel::Length set_back(const kernel::BarSegment& segment);

// Where `frame` gets to along `share` of a segment's arc or spiral.
Pose along_arc(const Pose& frame, const kernel::BarSegment& segment, double share);

// With arcs as short chords, from the origin of `start`. A bend without a radius is a corner.
Polyline centre_line(std::span<const kernel::BarSegment> segments, const Pose& start = {});

// A finished mesh's wires or a bar's pieces, in its Steel block's coordinates. Pieces that lie in one place have one
// line.
std::vector<Polyline> centre_lines(const Item& item);

// The outlines of the item's slab, in its Steel block's coordinates.
std::vector<SlabOutline> outlines_behind(const Item& item);

// One slab as it lies on the pallet.
struct Layout {
  std::vector<SlabOutline> outlines;
  std::vector<std::size_t> items;
};

// One for each slab that has both outlines and steel.
std::vector<Layout> layouts_of(const Order& order);

struct Element {
  std::vector<std::size_t> items;
  std::vector<Layout> slabs;  // those that have outlines
};

// The steel of each element that has a name, and of each other slab that has outlines, in the files' order.
std::vector<Element> elements_of(const Order& order);

std::vector<Polyline> centre_lines_on_pallet(const Item& item);

}  // namespace steelpost::postproc
