#pragma once

#include <map>

#include "drivers/shapes/assembly.hpp"
#include "postproc/assembly/solid.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {

struct Camera {
  Vector toward;  // from the assembly to its viewer
  Vector up{0, 1, 0};
  Point room_px;
  bool numbers_parts = true;
  bool shows_seams = false;
  bool shows_distances = false;  // only where the main part's x runs to the right
};

// An assembly's solids, to be drawn with what is hidden left out.
class Scene {
 public:
  Scene(const drivers::Assembly& assembly, const Order& order);

  // In the main part's system. Empty for a member whose shape or place is unknown.
  [[nodiscard]] const solid::Bounds& bounds(std::size_t member) const { return bounds_[member]; }
  // Empty where there is nothing to draw, or too much.
  [[nodiscard]] std::string draw(const Camera& camera, Units units, std::string_view title) const;

  struct Shape {
    std::vector<solid::Convex> bodies;
    std::vector<solid::Facet> mouths;
    double radius_mm = 0;  // of a round section
  };

 private:
  const drivers::Assembly& assembly_;
  std::map<std::size_t, Shape> shapes_;  // by item
  std::vector<const Shape*> shape_of_;   // each member
  std::vector<solid::Bounds> bounds_;
};

}  // namespace steelpost::postproc
