#pragma once

#include "drivers/shapes/mesh.hpp"
#include "kernel/mesh/unroll.hpp"

namespace steelpost::drivers {

using kernel::Vector;

// A wire where it really lies in the finished mesh.
struct BentWire {
  // It starts at `origin` along `x_axis`, and its first bend lies in the plane of `z_axis`. The angles of the first
  // segment and the twist of the second are in these already. Each bend has its radius.
  Vector origin;
  Vector x_axis;
  Vector z_axis;
  std::vector<kernel::BarSegment> segments;

  std::vector<kernel::WireBend> bends;
  std::size_t main_leg = 0;  // so many bends come before the leg that it is unrolled about
  bool is_carried = false;   // that leg lies on another wire's flap, and not in the sheet's plane
  int rank = 1;              // 1 for the stable layer, which is bent last, up to 3
};

enum class BendingTool : std::uint8_t { any, beam, head };

struct BentForm {
  std::vector<BentWire> wires;  // one for each of the mesh's
  BendingTool wanted_tool = BendingTool::any;
};

// "the wire of line 34 from (0, 150) to (2,400, 150)", as it lies flat.
std::string name_of(const Wire& wire);

}  // namespace steelpost::drivers
