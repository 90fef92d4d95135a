#pragma once

#include "drivers/job/mesh_shape.hpp"
#include "drivers/rules/supply.hpp"
#include "drivers/shapes/mesh.hpp"
#include "drivers/wire.hpp"
#include "kernel/mesh/crossings.hpp"
#include "kernel/mesh/strokes.hpp"

namespace steelpost::drivers::welder {

// All figures are assumed.
struct Settings {
  WireRange wire;
  Supply supply{Supply::Form::coils};
  double most_length_mm = 14'000;
  double most_width_mm = 4000;
  double least_spacing_mm = 25;
  int head_count = 6;
  double head_gap_mm = 250;
  double squeeze_s = 0.15;
  double hold_s = 0.1;
  double feed_mm_s = 1000;
  double head_mm_s = 1000;

  [[nodiscard]] kernel::HeadBeam beam() const { return {static_cast<std::size_t>(head_count), {head_gap_mm}}; }
};

struct Weld {
  std::size_t head = 0;
  Length thinner_wire;
};

// The heads close together, once.
struct Stroke {
  double x_mm = 0;
  std::vector<double> heads_mm;
  std::vector<Weld> welds;  // in the order of the recipe's operations
};

// In the machine's coordinates: x is the feed, and line wires run along it, underneath.
struct MeshRecipe : Recipe {
  MeshShape shape;
  kernel::Placement placement;
  Point size;
  std::vector<kernel::LaidWire> lines;
  std::vector<kernel::LaidWire> crosses;
  std::vector<Stroke> strokes;
  std::vector<Steel> coils;
  std::vector<std::uint32_t> coil_of_wire;

  [[nodiscard]] const MeshShape* mesh_as_made() const override { return &shape; }
};

double head_home_mm(const Settings& settings, std::size_t head);

std::unique_ptr<MeshRecipe> plan_welds(const Mesh& mesh, const Settings& settings, const Driver& machine,
                                       Remarks& remarks);

}  // namespace steelpost::drivers::welder
