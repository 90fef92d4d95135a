#pragma once

#include "kernel/part/edge.hpp"

namespace steelpost::kernel {

// A piece of the torch's path, and the contour edges that it lies beside. The two differ at a corner.
struct TorchEdge {
  Edge edge;
  std::size_t after = 0;
  std::size_t before = 0;
};

enum class KerfRefusal : std::uint8_t { none, too_narrow, corner_too_sharp, storage_full };

struct [[nodiscard]] KerfOffset {
  KerfRefusal refusal = KerfRefusal::none;
  Point where;  // of a refusal
  std::span<TorchEdge> path;
};

constexpr std::size_t kerf_storage_needed(std::size_t edges) { return 3 * edges; }

// The closed path half a kerf to the left of a closed contour. It goes round outer corners on an arc. A round kerf
// leaves steel in an inner corner: where that is more than `allowance`, the path dips into the corner, as long as it
// then takes no more than `allowance` from the edges.
KerfOffset offset_by_kerf(std::span<const Edge> contour, Length kerf, Length allowance, std::span<TorchEdge> storage);

// A quarter circle from the scrap on the left that runs into `start` along `direction`.
Edge lead_in(Point start, Point direction, Length radius);

// The largest lead-in up to `wanted` that pierces a whole kerf from `contour` and then keeps half a kerf from it.
// 0 where there is no room.
Length lead_in_radius(std::span<const Edge> contour, Point start, Point direction, Length kerf, Length wanted);

}  // namespace steelpost::kernel
