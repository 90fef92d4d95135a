#pragma once

#include "drivers/workpiece.hpp"
#include "kernel/girder/diagonal.hpp"

namespace steelpost::drivers {

// A place along a girder that its order names.
struct GirderPoint {
  enum class Kind : std::uint8_t { splice, fixing, girder_grip, mesh_grip, support, anchor, other };
  Kind kind = Kind::other;
  Length at;
  Length omitted;  // of the pattern, at a splice
  Length overlap;  // of a splice's two halves
  std::uint32_t line = 0;
};

constexpr const char* name_of(GirderPoint::Kind kind) {
  return std::array{
      "splice", "fixing", "girder grip", "mesh grip", "support", "anchor", "point"}[static_cast<std::size_t>(kind)];
}

// A lattice girder: a top chord, two bottom chords and two diagonals. A size of 0 is left to the plant's catalogue.
struct Girder {
  std::string type;
  std::string article;
  std::string grade;
  bool is_for_shear = false;
  Length length;
  kernel::GirderProfile profile;
  Length period;
  Length offset;                                 // from its start to where the pattern begins
  std::vector<kernel::LatticeSection> sections;  // the pattern; empty for one plain period
  std::vector<GirderPoint> points;
  double stated_kg = 0;
  // Of its top chord, in the Steel block.
  Point start;
  Angle heading;
};

}  // namespace steelpost::drivers
