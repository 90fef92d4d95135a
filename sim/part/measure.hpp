#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "sim/part/workings.hpp"

namespace steelpost::fb {
enum class Reference : std::uint8_t;
struct Wall;
}  // namespace steelpost::fb

namespace steelpost::sim {

// The boundary of one piece of a wall: its outline first, then its holes.
using Rings = std::vector<Polyline>;

// What is added to a q, for each reference edge.
using ReferenceShifts = std::array<double, 4>;
double shift_of(const ReferenceShifts& shifts, fb::Reference reference);

// `shifts` move its openings. Round a tube, they come again after each `girth_mm`.
Rings ordered_rings(const fb::Wall& wall, const ReferenceShifts& shifts = {}, double girth_mm = 0);

// What `removals` leave of `blank`, in the piece's coordinates. Where that is several pieces, the one that covers the
// most of `ordered`; the rest is scrap.
Rings formed_rings(const Polyline& blank, std::span<const Removal> removals, std::uint8_t wall,
                   const kernel::Placement& placement, const Rings& ordered);

// What lies between q = 0 and `width_mm`.
Rings within_width(const Rings& rings, double width_mm);

// The largest distance from either boundary to the other, and the holes that one has and the other lacks. Round a
// tube the nearest edge may lie across the seam.
void compare_wall(const Rings& formed, const Rings& ordered, std::uint8_t wall, Measurement& measurement,
                  double girth_mm = 0);

}  // namespace steelpost::sim
