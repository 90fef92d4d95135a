#pragma once

#include <map>

#include "sim/measurement.hpp"

namespace steelpost::fb {
struct MeshShape;
}

namespace steelpost::sim {

// Wires and welds in the machine's coordinates, with x from the sheet's leading edge.
struct WeldedSheet {
  struct Wire {
    Point from;
    Point to;
    double diameter_mm = 0;
    int level = 0;  // upwards
  };
  struct Weld {
    Point fired_at;
    bool is_full = false;  // and not just a tack
  };
  enum class Firing : std::uint8_t { done, on_no_crossing, repeated };

  // Joins the wires that touch under a round electrode. Up to four crossings share its heat.
  Firing fire(Point electrode, double radius_mm, double heat_a2s, double least_heat_per_mm4);

  std::vector<Wire> wires;
  std::map<std::pair<std::size_t, std::size_t>, Weld> welds;  // by their two wires
};

// The sheets are in the order of their making.
Measurement compare(const std::vector<WeldedSheet>& sheets, const fb::MeshShape& ordered,
                    const kernel::Placement& placement);

}  // namespace steelpost::sim
