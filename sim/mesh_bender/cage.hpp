#pragma once

#include "kernel/math/space.hpp"
#include "sim/measurement.hpp"

namespace steelpost::fb {
struct BentMeshShape;
struct MeshShape;
}  // namespace steelpost::fb

namespace steelpost::sim {

using kernel::Vector;

// A welded sheet while it is being bent, in the order's coordinates.
struct Cage {
  struct Node {
    double along_mm = 0;
    Vector at;
    bool is_flat = true;  // it has not left its place in the sheet
  };
  struct Weld {
    double along_mm = 0;
    std::size_t other = 0;
    double other_along_mm = 0;
  };
  struct Wire {
    std::vector<Node> nodes;  // straight between them; none where the sheet lacks this wire
    std::vector<Weld> welds;
    double diameter_mm = 0;
    std::uint32_t stock = 0;
  };

  std::vector<Wire> wires;  // one for each ordered wire
  std::size_t extra_wires = 0;
};

// A line for each wire and a point for each weld, as the welder's model gives them.
std::vector<Trace> traces_of(const fb::MeshShape& sheet);
// Each wire of the sheet is taken for the ordered one that lies nearest when flat, and has that one's steel and height.
Cage cage_from(const std::vector<Trace>& sheet, const fb::BentMeshShape& ordered);

// The largest distance between points that are equally far along a formed wire and its ordered one. Its traces have x
// and y as their points, and z as their depths.
Measurement compare(const Cage& cage, const fb::BentMeshShape& ordered);

}  // namespace steelpost::sim
