#pragma once

#include <span>
#include <vector>

#include "kernel/part/edge.hpp"

// Regions of a plane as lists of convex polygons. Only the kernel's arithmetic is used, so results may enter a job.
namespace steelpost::postproc::solid {

using kernel::Point;

// Convex and anticlockwise, unless it is called a ring.
using Polygon = std::vector<Point>;

struct Segment {
  Point from;
  Point to;

  [[nodiscard]] Point at(double share) const { return from + (to - from) * share; }
  [[nodiscard]] double length_mm() const { return distance(from, to); }
};

// A stretch of a segment, in shares of its length.
struct Stretch {
  double from = 0;
  double to = 1;
};

Polygon rectangle(kernel::Box box);
// With each arc as chords, and without the last point.
Polygon ring_of(std::span<const kernel::Edge> contour);
double area_mm2(const Polygon& polygon);
kernel::Box bounds_of(const Polygon& polygon);
Polygon anticlockwise(Polygon polygon);
// The corners of the points' hull, as their places in `points`.
std::vector<std::size_t> hull_of(std::span<const Point> points);

// Where `normal` times the point is at most `offset`.
Polygon clipped(const Polygon& polygon, Point normal, double offset);
Polygon common(const Polygon& polygon, const Polygon& other);
// Appends what is left of `polygon` outside `other`.
void subtract(Polygon polygon, const Polygon& other, std::vector<Polygon>& rest);
// What an odd number of rings enclose. The rings do not cross.
std::vector<Polygon> trapezoids_of(std::span<const Polygon> rings);

class Region {
 public:
  Region() = default;
  explicit Region(std::vector<Polygon> polygons);

  void add(Polygon polygon);
  [[nodiscard]] const std::vector<Polygon>& polygons() const { return polygons_; }
  [[nodiscard]] const kernel::Box& bounds() const { return bounds_; }
  [[nodiscard]] bool empty() const { return polygons_.empty(); }
  // A place counts once for each polygon that covers it.
  [[nodiscard]] double shared_mm2(const Polygon& polygon) const;
  // In rising order.
  [[nodiscard]] std::vector<Stretch> covered(Segment segment, double margin_mm) const;
  [[nodiscard]] std::vector<Segment> inside(std::span<const Segment> segments, double margin_mm) const;
  [[nodiscard]] std::vector<Segment> outside(std::span<const Segment> segments) const;
  // The boundary of all the polygons together, with the region on its left.
  [[nodiscard]] std::vector<Segment> outline() const;

 private:
  std::vector<Polygon> polygons_;
  std::vector<kernel::Box> boxes_;
  kernel::Box bounds_;
};

// One segment for those that run the same way along one line, and meet.
std::vector<Segment> joined(std::span<const Segment> segments);

}  // namespace steelpost::postproc::solid
