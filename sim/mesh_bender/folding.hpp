#pragma once

#include <functional>

#include "sim/mesh_bender/cage.hpp"

namespace steelpost::sim {

// Where the tool stood while its clamp was closed, in the order's coordinates.
struct Grip {
  Point middle;
  Point outward;
  double tilt_rad = 0;
  double span_mm = 0;
  double mandrel_mm = 0;
  bool is_head = false;
  double tool_radius_mm = 0;
  double give_mm = 0;
};

// The angle that a wire keeps, where its centre line is wound to that radius.
using KeptAngle = std::function<double(const Cage::Wire& wire, double radius_mm)>;

// Bends each flat wire that passes under the tool, and takes along what is welded to it. Returns what went wrong.
std::vector<const char*> fold(Cage& cage, const Grip& grip, const KeptAngle& kept_rad);

}  // namespace steelpost::sim
