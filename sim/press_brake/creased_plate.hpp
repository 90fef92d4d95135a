#pragma once

#include "kernel/math/space.hpp"
#include "sim/measurement.hpp"

namespace steelpost::sim {

using kernel::Vector;

// A fold, on the flat plate. A positive angle lifts both sides towards +z.
struct Crease {
  Point at;  // within the steel
  Point normal;
  double angle_deg = 0;
  double inner_radius_mm = 0;

  [[nodiscard]] double offset_mm(Point point) const { return dot(point - at, normal); }
};

// Steel is named by its place on the flat plate, and by its z from the middle plane.
class CreasedPlate {
 public:
  CreasedPlate(Polyline outline, double thickness_mm) : outline_(std::move(outline)), thickness_mm_(thickness_mm) {}

  [[nodiscard]] const Polyline& outline() const { return outline_; }
  [[nodiscard]] double thickness_mm() const { return thickness_mm_; }
  [[nodiscard]] const std::vector<Crease>& creases() const { return creases_; }
  void add(const Crease& crease) { creases_.push_back(crease); }

  // Half the flat steel that a crease's arc takes.
  [[nodiscard]] double half_arc_mm(const Crease& crease) const;
  // The steel round `held` keeps its place from now on.
  void hold(Point held);
  [[nodiscard]] Vector place(Point point, double z_mm) const;
  // Where a line enters and leaves the steel, in rising order of the distance from `start`.
  [[nodiscard]] std::vector<double> crossings(Point start, Point direction) const;
  // Points round the outline: its corners, the arcs' ends and middles, and others at most `step_mm` apart.
  [[nodiscard]] Polyline rim(double step_mm) const;

  // The middle of each stretch of steel that a crease runs through.
  [[nodiscard]] Polyline tabs_of(const Crease& crease) const;

 private:
  Polyline outline_;
  double thickness_mm_;
  std::vector<Crease> creases_;
  std::vector<Crease> outward_;  // from the held steel, with their normals pointing away from it
};

// `formed` and `ordered` are held by the same steel. The deviation is the farthest that any steel lies from its place.
Measurement compare(CreasedPlate formed, CreasedPlate ordered);

}  // namespace steelpost::sim
