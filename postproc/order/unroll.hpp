#pragma once

#include <optional>
#include <span>

#include "drivers/remarks.hpp"
#include "drivers/shapes/bent_mesh.hpp"
#include "postproc/order/space.hpp"

// From the wires of a finished mesh to the flat sheet that is welded (PXML 3.10.1.2, 3.10.2.2).
namespace steelpost::postproc {

inline constexpr std::size_t kMostBentSegments = 12'000;

struct DrawnWire {
  drivers::Wire wire;                        // its place, height and stretches are still to come
  std::vector<kernel::BarSegment> segments;  // a radius of 0 gets the least mandrel
  Pose start;
  std::optional<std::size_t> main_segment;  // where the order marks one
  bool schematic = false;                   // it is drawn with sharp corners, whatever its radii
};

bool is_straight(const DrawnWire& wire);

// The wires keep their order. Straight ones alone give a mesh that stays flat. After an error it is not to be used.
drivers::Mesh unroll(std::span<const DrawnWire> wires, drivers::Remarks& remarks,
                     drivers::BendingTool wanted_tool = drivers::BendingTool::any);

// An error where two wires have room in the finished mesh, but not in the flat sheet.
void check_flat_sheet(const drivers::Mesh& mesh, drivers::Remarks& remarks);

// Along the flat wire, from a position that counts along the theoretical lengths.
kernel::Length flat_position(const drivers::Mesh& mesh, std::size_t wire, kernel::Length theoretical);

// What `centre_line` takes with the wire's segments.
Pose start_of(const drivers::BentWire& wire);

}  // namespace steelpost::postproc
