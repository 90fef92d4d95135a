#include "kernel/mesh/flap.hpp"

#include "kernel/math/segments.hpp"

namespace steelpost::kernel {

Vector Flap::raised(Vector point, Angle so_far) const {
  const Vector centre = origin + inward * radius.mm;
  const Vector drawn_in = point - outward * (radius.mm * so_far.radians());
  return centre + turned(drawn_in - centre, cross(outward, inward), sine_cosine(so_far));
}

double Flap::reach_mm(const Rod& rod) const {
  const auto reach_of = [&](Vector point) {
    const double out_mm = dot(point - origin, outward);
    const double wound_mm = radius.mm * angle.radians();
    return norm(Point{std::max(std::abs(out_mm), std::abs(out_mm - wound_mm)), dot(point - origin, inward)});
  };
  return std::max({reach_of(rod.from), reach_of(rod.to), 1.0});
}

double gap_mm(const Rod& a, const Rod& b) {
  return norm(shortest_way(a.from, a.to, b.from, b.to)) - a.radius_mm - b.radius_mm;
}

// No point moves faster than the reach, so each step can use up all the room that there is.
bool sweeps_into(const Flap& flap, const Rod& moving, const Rod& standing, double least_gap_mm,
                 std::uint64_t& looks_left) {
  constexpr double kLeastStepMm = 0.25;
  const double reach_mm = flap.reach_mm(moving);
  for (Angle so_far; looks_left > 0; --looks_left) {
    const Rod now{flap.raised(moving.from, so_far), flap.raised(moving.to, so_far), moving.radius_mm};
    const double room_mm = gap_mm(now, standing) - least_gap_mm;
    if (room_mm < 0) return true;
    if (so_far == flap.angle) return false;
    so_far = std::min(flap.angle, so_far + Angle::from_radians(std::max(room_mm, kLeastStepMm) / reach_mm));
  }
  return true;
}

}  // namespace steelpost::kernel
