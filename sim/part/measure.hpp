#pragma once

#include <span>

#include "sim/part/workings.hpp"

namespace steelpost::fb {
struct PartShape;
struct Wall;
}  // namespace steelpost::fb

namespace steelpost::sim {

// The boundary of one piece of a wall: its outline first, then its holes.
using Rings = std::vector<Polyline>;

Rings ordered_rings(const fb::Wall& wall);

// What `removals` leave of `blank`, in the piece's coordinates. Where that is several pieces, the one that covers the
// most of `ordered`; the rest is scrap.
Rings formed_rings(const Polyline& blank, std::span<const Removal> removals, std::uint8_t wall,
                   const kernel::Placement& placement, const Rings& ordered);

// The largest distance from either boundary to the other, and the holes that one has and the other lacks.
void compare_wall(const Rings& formed, const Rings& ordered, std::uint8_t wall, Measurement& measurement);

}  // namespace steelpost::sim
