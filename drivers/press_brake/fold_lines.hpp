#pragma once

#include "drivers/job/part_shape.hpp"
#include "kernel/fold/fold_order.hpp"

// Folds as they lie on the flat plate.
namespace steelpost::drivers::brake {

struct PlateFold {
  kernel::FoldLine line;
  Length in_steel;  // of the line, but for the openings
  Length flange;    // on its shorter side
  std::uint32_t source_line = 0;
  std::vector<kernel::FlatSegment> chords;
};

// With arcs as short chords.
std::vector<kernel::FlatSegment> segments_of(const Contour& contour);

// Each runs right across the plate. They have the order's radius, and no zone yet.
std::vector<PlateFold> find_folds(std::span<const Fold> ordered, std::span<const kernel::FlatSegment> outline,
                                  Remarks& remarks);

// Warns of the openings that a fold would pull out of shape.
void check_openings(std::span<const PlateFold> folds, const PartShape::Wall& wall, Length thickness, Remarks& remarks);

// Cut where they meet the edge or the middle of a zone, so that each piece stays nearly straight.
std::vector<kernel::FlatSegment> cut_at_zones(std::span<const kernel::FoldLine> folds,
                                              std::span<const kernel::FlatSegment> lines);
// The outline, the folds and lines across them, cut likewise.
std::vector<kernel::FlatSegment> skeleton_of(std::span<const kernel::FoldLine> folds,
                                             std::span<const kernel::FlatSegment> outline);

// "the fold of 90° through (50, 100)"
std::string name_of(const kernel::FoldLine& fold);

}  // namespace steelpost::drivers::brake
