#pragma once

#include <array>
#include <span>

#include "kernel/math/space.hpp"

// A plate in space, with some of its folds made. Points are given on the flat plate, and z from its middle plane.
namespace steelpost::kernel {

inline constexpr std::size_t kMostFolds = 12;
using FoldSet = std::uint16_t;

constexpr FoldSet fold_bit(std::size_t fold) { return static_cast<FoldSet>(1U << fold); }

// A fold that ends no further than this past another's line only meets it.
inline constexpr double kMeetingMm = 0.5;

// A fold runs right across the plate, through one tab or several. No two cross within the steel.
struct FoldLine {
  Point from;    // where it enters the steel first
  Point to;      // and leaves it last
  Point middle;  // some point of it within the steel
  Point normal;  // to its left
  Angle angle;   // positive lifts both sides towards +z
  Length inner_radius;
  Length half_zone;  // of the flat steel that becomes its arc

  // Positive to its left.
  [[nodiscard]] constexpr double offset_mm(Point point) const { return dot(point - from, normal); }
  // Whether some of `other` lies across this line from `point`.
  [[nodiscard]] constexpr bool parts(Point point, const FoldLine& other) const {
    const double side = offset_mm(point) < 0 ? -1 : 1;
    return std::min(offset_mm(other.from) * side, offset_mm(other.to) * side) < -kMeetingMm;
  }
};

// The steel round `held` keeps its place. It lies in none of the made folds.
class FoldedPlate {
 public:
  FoldedPlate(std::span<const FoldLine> folds, Length thickness, Point held, FoldSet made);

  // The made folds that lie between the held steel and this point, or that it lies in.
  [[nodiscard]] FoldSet passed(Point point) const;
  [[nodiscard]] Vector place(Point point, double z_mm = 0) const;

 private:
  // A made fold, whose normal points away from the held steel.
  struct Hinge {
    Point start;  // of its zone
    Point normal;
    double zone_mm = 0;
    double radius_mm = 0;  // of the middle plane; negative for a fold downwards
    Angle angle;
    SineCosine whole;
    FoldSet bit = 0;
    int depth = 0;
  };

  std::array<Hinge, kMostFolds> hinges_{};  // the outermost first
  std::size_t count_ = 0;
};

}  // namespace steelpost::kernel
