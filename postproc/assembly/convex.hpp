#pragma once

#include "postproc/assembly/flat.hpp"
#include "postproc/order/space.hpp"

// Convex bodies, from which solids are built.
namespace steelpost::postproc::solid {

// Also the half space below it.
struct Plane {
  Vector normal;  // a direction
  double offset_mm = 0;

  // Where `gradient` times the point is at most `most`.
  static Plane below(Vector gradient, double most) { return {gradient * (1 / norm(gradient)), most / norm(gradient)}; }
  [[nodiscard]] double height_mm(Vector point) const { return dot(normal, point) - offset_mm; }
  [[nodiscard]] Plane flipped() const { return {normal * -1, -offset_mm}; }
  [[nodiscard]] Plane placed(const Pose& pose) const {
    return {pose.turned(normal), offset_mm + dot(pose.turned(normal), pose.origin)};
  }
};

// All that is below each of the planes.
using Cutter = std::vector<Plane>;

struct Bounds {
  static constexpr double kFar = kernel::Box::kFar;
  Vector low{kFar, kFar, kFar};
  Vector high{-kFar, -kFar, -kFar};

  void include(Vector point);
  void include(const Bounds& other);
  [[nodiscard]] bool empty() const { return low.x > high.x; }
  [[nodiscard]] Vector middle() const { return (low + high) * 0.5; }
  [[nodiscard]] Bounds grown(double by_mm) const;
  [[nodiscard]] bool meets(const Bounds& other) const;
  [[nodiscard]] double least_height_mm(const Plane& plane) const;
  [[nodiscard]] Cutter planes() const;
  // Around the box when that is placed.
  [[nodiscard]] Bounds placed(const Pose& pose) const;
};

struct Facet {
  Plane plane;
  std::vector<Vector> corners;  // anticlockwise from outside
};

class Convex {
 public:
  Convex() = default;
  // `section` is in (Y, Z).
  static Convex prism(const Polygon& section, double from_x_mm, double to_x_mm);

  [[nodiscard]] bool empty() const { return facets_.empty(); }
  [[nodiscard]] const std::vector<Facet>& facets() const { return facets_; }
  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  [[nodiscard]] Cutter planes() const;
  // The least and the most of its corners' heights.
  [[nodiscard]] std::pair<double, double> heights_mm(const Plane& plane) const;
  [[nodiscard]] double volume_mm3() const;
  // The least of its widths across each facet.
  [[nodiscard]] double thickness_mm() const;
  // The corners of its section, anticlockwise from above.
  [[nodiscard]] std::vector<Vector> sliced(const Plane& plane) const;
  [[nodiscard]] Convex placed(const Pose& pose) const;
  // What of it is in the cutter, when that is grown by `margin_mm`.
  [[nodiscard]] Convex within(std::span<const Plane> cutter, double margin_mm = 0) const;
  // Appends what is left of it outside the cutter. It stays whole where it would lose no more than a shaving.
  void subtract(std::span<const Plane> cutter, std::vector<Convex>& rest) const;

 private:
  explicit Convex(std::vector<Facet> facets);
  void clip(const Plane& plane);

  std::vector<Facet> facets_;
  Bounds bounds_;
};

// What the cutters leave of the bodies.
std::vector<Convex> without(std::vector<Convex> bodies, std::span<const Cutter> cutters);

}  // namespace steelpost::postproc::solid
