#pragma once

#include "optimise/nesting/nesting.hpp"

// Parts as the search sees them: grown by half the spacing, so that they may touch, and cut into convex pieces.
namespace steelpost::optimise::nesting {

struct Piece {
  Ring corners;
  std::vector<Vec> normals;  // outward
  Bounds bounds;
};

// A part in one of its turns. Its box starts at (0, 0).
struct Pose {
  std::size_t part = 0;
  Vec turn;
  Vec origin;  // the part's
  Vec size;
  std::vector<Piece> pieces;
  std::vector<Vec> hole_centres;
};

struct Shape {
  std::size_t first_pose = 0;
  std::size_t end_pose = 0;
  double area = 0;
  double box_area = kEndless;  // the least of its poses'
};

// How closely a shape follows its part. It never lies inside it.
struct Detail {
  double area_share = 0;
  std::size_t most_corners = 0;  // of one ring
};

struct Shapes {
  Shapes(const Problem& problem, Detail detail);

  std::vector<Shape> of_part;
  std::vector<Pose> poses;
};

}  // namespace steelpost::optimise::nesting
