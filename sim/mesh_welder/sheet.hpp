#pragma once

#include <set>

#include "sim/measurement.hpp"

namespace steelpost::fb {
struct MeshShape;
}

namespace steelpost::sim {

// Wires and welds in the machine's coordinates, with x from the sheet's leading edge. Line wires lie underneath.
struct WeldedSheet {
  struct Wire {
    Point from;
    Point to;
    double diameter_mm = 0;
    bool is_line = false;
  };

  std::vector<Wire> wires;
  std::set<std::pair<std::size_t, std::size_t>> welds;  // of a line wire and a cross wire
};

Measurement compare(const WeldedSheet& sheet, const fb::MeshShape& ordered, const kernel::Placement& placement);

}  // namespace steelpost::sim
