#pragma once

#include <optional>

#include "drivers/workpiece.hpp"

namespace steelpost::drivers {

// Along a flat wire, from its `from`.
struct Stretch {
  Length from;
  Length to;
};

// A place on a wire where the order asks for a weld, or forbids one.
struct WeldPoint {
  Length position;  // along the flat wire
  bool forbidden = false;
  double output_percent = 0;  // of the program's heat; 0 where the order gives none
  int program = 0;            // the same
  std::string group;          // shared with the point on the wire that it is welded to
  std::uint32_t line = 0;
};

// Straight, as it is welded.
struct Wire {
  Point from;
  Point to;
  Length height;  // of its axis
  Length diameter;
  std::string grade;
  // PXML's ReinforcementType. 1, 2 and 4 are one sheet and 5 to 7 another, each upwards where the heights are equal.
  int layer = 0;
  std::uint32_t line = 0;
  std::vector<Stretch> weldable;  // empty for all of it
  std::vector<Stretch> bends;     // the arcs that it gets after welding
  std::vector<WeldPoint> points;

  [[nodiscard]] Length length() const { return {distance(from, to)}; }
  [[nodiscard]] Point point_at(Length along) const { return from + unit(to - from) * along.mm; }
};

// How the order would have a mesh lie in the welder.
struct Turning {
  bool upside_down = false;
  std::optional<Point> feed;        // the mesh's own direction that is to run along the feed
  std::optional<Length> from_stop;  // to its nearest wire, across the feed
};

struct BentForm;

struct Mesh {
  std::vector<Wire> wires;
  std::shared_ptr<const BentForm> bent;  // null for a mesh that stays flat
  // 0 leaves each of these two to the plant.
  int density_percent = 0;  // of the inner crossings
  int border_rows = 0;      // that are welded in full, from each edge
  Turning turning;
};

inline kernel::Box bounds_of(const Mesh& mesh) {
  kernel::Box box;
  for (const Wire& wire : mesh.wires) {
    box.include(wire.from);
    box.include(wire.to);
  }
  return box;
}

}  // namespace steelpost::drivers
