#pragma once

#include "postproc/order/unroll.hpp"

// The wires of a bent mesh, while they are being unrolled.
namespace steelpost::postproc::unrolling {

// A leg counts as level while its ends differ by no more than this.
inline constexpr double kOffPlaneMm = 0.25;
// Wires whose axes are this near meet at their cores.
inline constexpr double kAtCoreMm = 0.5;
// The sine of the least angle at which two wires cross.
inline constexpr double kLeastSine = 0.1;

struct LaidWire {
  drivers::BentWire bent;
  double radius_mm = 0;  // of the steel
  std::vector<kernel::WireLeg> legs;
  // Where each leg's straight starts in the drawing. A schematic one is out of place past a bend of more than 90°.
  std::vector<Vector> drawn_starts;
  std::optional<std::size_t> marked_leg;
  bool is_placed = false;

  [[nodiscard]] bool is_bent() const { return legs.size() > 1; }
  // Each has x along the leg, and z on the side that is up in the flat sheet.
  [[nodiscard]] Pose drawn_pose(std::size_t leg) const;
  [[nodiscard]] Pose real_pose(std::size_t leg) const;
  // The ends of a leg as drawn, out to its corners.
  [[nodiscard]] std::pair<Vector, Vector> drawn_line(std::size_t leg) const;
  // The way from a leg to the inside of the wire's bends; nil where it has no inside.
  [[nodiscard]] Vector inside_of(std::size_t own) const;
};

// With each segment's angles and radius as `BentWire` wants them. Its legs are empty after an error.
LaidWire lay_out(const DrawnWire& drawn, drivers::Remarks& remarks);

// The height of the plane that the sheet keeps; none where no wire has a level leg. Legs count as in a plane up to
// `depth_mm` from it.
std::optional<double> sheet_height_mm(std::span<const LaidWire> wires, double depth_mm);
// The marked leg, or else the longest, among those in that plane.
std::optional<std::size_t> leg_in_plane(const LaidWire& wire, double height_mm, double depth_mm);
// Which wires lie in that plane, and yet only on flaps that come back to it, as on the far brim of a hat.
std::vector<bool> find_riders(std::span<const LaidWire> wires, double height_mm, double depth_mm);

}  // namespace steelpost::postproc::unrolling
