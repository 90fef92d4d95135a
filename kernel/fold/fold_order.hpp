#pragma once

#include <optional>

#include "kernel/fold/folded_plate.hpp"
#include "kernel/part/edge.hpp"

// In the press, w runs along the die from the fold's middle, u from the die's centre to the back gauge, and z upwards
// from the die's shoulders.
namespace steelpost::kernel {

// A straight line on the flat plate.
struct FlatSegment {
  Point from;
  Point to;
};

// How one fold is pressed.
struct FoldTools {
  Length die;
  Angle loaded;  // with its springback; positive
};

// Punches and dies come in segments, and are no longer than their fold. Everything else runs through the whole machine.
struct PressShape {
  Angle punch_angle;
  Length punch_thickness;
  Length punch_height;
  Length gooseneck;  // how far its shank stands aside; 0 where there is none
  Length ram_thickness;
  Length die_wall;  // beside its opening
  Length die_height;
  Length bed_thickness;
  Length floor_depth;
  Length least_gauge;
  Length most_gauge;
  Length most_gauge_height;
};

// How far a gooseneck leans for each millimetre of height, up to its shank.
inline constexpr double kNeckLean = 0.7;

// And the die's. It stops short of the fold's ends, so that it passes between two flanges that stand there.
inline Length punch_length(const FoldLine& fold) {
  const double whole_mm = distance(fold.from, fold.to);
  return {std::max({whole_mm - 2 * fold.half_zone.mm, whole_mm / 2, 1.0})};
}

struct PlateToFold {
  Length thickness;
  std::span<const FlatSegment> outline;   // with arcs as short chords
  std::span<const Edge> gauge_edges;      // the same with its arcs
  std::span<const FlatSegment> skeleton;  // lines through the steel that show its shape; none crosses a zone's edge
  std::span<const FoldLine> folds;
  std::span<const FoldTools> tools;  // for each fold
};

// Where a finger of the back gauge touches the plate: w, u and z.
using Fingers = std::array<Vector, 2>;

struct FoldStep {
  std::size_t fold = 0;
  Point back;  // on the flat plate, the direction of u
  Fingers fingers;
  int neck = 0;  // 1 for a gooseneck with its shank towards the gauge, -1 away from it
};

enum class FoldObstacle : std::uint8_t { none, punch, ram, die, bed, floor, no_gauge, other_folds };

struct FoldOrder {
  std::array<FoldStep, kMostFolds> steps{};
  FoldObstacle obstacle = FoldObstacle::none;  // else there is no order, and this stops the longest one at `blocked`
  std::size_t blocked = 0;
  std::size_t folds_before = 0;
};

// An order in which each fold has an edge to gauge on, and the plate clears the machine through each stroke. Outer
// folds go first, and the plate is turned over only when no fold is left to make on this side. The work is counted.
FoldOrder find_fold_order(const PlateToFold& plate, const PressShape& press);

}  // namespace steelpost::kernel
