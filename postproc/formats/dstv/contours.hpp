#pragma once

#include "drivers/shapes/part.hpp"
#include "postproc/formats/dstv/lines.hpp"

namespace steelpost::postproc::dstv {

// A point of an AK or IK block. Its radius and bevels belong to the edge that leaves it.
struct ContourPoint {
  kernel::Point at;
  double radius_mm = 0;
  std::vector<std::pair<kernel::Angle, kernel::Length>> bevels;
  std::uint32_t line = 0;
};

struct DrawnContour {
  drivers::Face face = drivers::Face::v;
  bool is_outer = false;
  std::vector<ContourPoint> points;
  std::vector<ContourPoint> notches;  // corners that the points must pass within the radius

  [[nodiscard]] bool is_closed() const;
};

// Turns points into edges, and gives them to the part's walls. A circle inside a wall becomes a hole.
void add_contours(std::span<const DrawnContour> contours, drivers::Part& part, Remarks& remarks);

// The contours hold; this says where the header's size differs from them.
void compare_size_with_header(drivers::Part& part, Remarks& remarks);

}  // namespace steelpost::postproc::dstv
