#pragma once

#include <span>

#include "optimise/nesting/shapes.hpp"

namespace steelpost::optimise::nesting {

// A pose, with its box's corner at `at`.
struct Item {
  std::size_t pose = 0;
  Vec at;
};

// Items within a rectangle that starts at (0, 0).
struct Layout {
  Vec room;
  std::vector<Item> items;
};

// The places `from + along * t`. `along` is a unit vector.
struct Line {
  Vec from;
  Vec along;

  [[nodiscard]] Vec at(double t) const { return from + along * t; }
};

// Where on a line a pose would overlap other items. All stretches are open at both ends.
struct Cut {
  struct Stretch {
    double low = 0;
    double high = 0;
    std::size_t cell = 0;
  };
  struct Obstacle {
    std::size_t item = 0;
    double low = 0;
    double high = 0;
    std::size_t first_stretch = 0;
    std::size_t end_stretch = 0;
  };

  std::vector<Stretch> stretches;
  std::vector<Obstacle> obstacles;
  std::vector<double> contacts;  // where it touches an obstacle, and does not overlap that one
};

// Says how poses overlap, and counts the work. For each pair of convex pieces it keeps a cell: the convex polygon of
// the offsets at which they overlap (their no-fit polygon), whose nearest side gives the depth exactly.
class Field {
 public:
  Field(const Shapes& all_shapes, double overlap_tolerance)
      : shapes(all_shapes), tolerance(overlap_tolerance), rows_(all_shapes.poses.size()) {}

  [[nodiscard]] const Pose& pose(const Item& item) const { return shapes.poses[item.pose]; }
  [[nodiscard]] const Shape& shape(const Item& item) const { return shapes.of_part[pose(item).part]; }
  [[nodiscard]] bool fits(std::size_t pose, Vec room) const;
  [[nodiscard]] double length_of(const Layout& layout) const;
  [[nodiscard]] double area_of(const Layout& layout) const;
  // The nearest place within the room, which the pose fits.
  [[nodiscard]] Item within(Item item, Vec room) const;

  // The depths of all their pieces' overlaps together; 0 where they at most touch.
  double depth(const Item& moving, const Item& fixed);
  // Against all of `items` but `skipped`. It holds until the next call of `cut` or `depth`.
  const Cut& cut(std::size_t pose, const Line& line, std::span<const Item> items, std::size_t skipped = SIZE_MAX);
  // As `depth`, at `t` on the last cut's line, where the pose is at `offset` from that obstacle.
  double depth_on_cut(const Cut::Obstacle& obstacle, double t, Vec offset);

  const Shapes& shapes;
  const double tolerance;  // an overlap no deeper is rounding
  // One step takes about a nanosecond.
  std::uint64_t work = 0;

 private:
  // An offset is inside where `dot(normal, offset) < limit`.
  struct Side {
    Vec normal;
    double limit = 0;
  };
  struct Cell {
    Bounds bounds;
    std::uint32_t first_side = 0;
    std::uint32_t end_side = 0;
  };

  std::span<const Cell> cells_of(std::size_t moving, std::size_t fixed);
  void add_cell(const Piece& moving, const Piece& fixed);
  void forget_if_full();
  [[nodiscard]] std::span<const Side> sides_of(const Cell& cell) const;
  double depth_in(const Cell& cell, Vec offset);
  void add_stretch(const Cell& cell, const Line& line);
  void add_obstacle(std::size_t item, std::size_t first_stretch);

  std::vector<std::vector<std::uint32_t>> rows_;  // for two poses their first cell, from 1; 0 until they are needed
  std::size_t row_entries_ = 0;
  std::vector<Cell> cells_;
  std::vector<Side> sides_;
  Cut cut_;
};

}  // namespace steelpost::optimise::nesting
