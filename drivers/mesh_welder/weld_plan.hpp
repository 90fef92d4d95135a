#pragma once

#include "drivers/job/mesh_shape.hpp"
#include "drivers/mesh_welder/planning.hpp"
#include "drivers/mesh_welder/wiring.hpp"

// How a mesh is made, in the machine's coordinates.
namespace steelpost::drivers::welder {

struct Laying {
  Point from;  // a line wire's leading end, or the end of a cross wire that is nearer to the stop
  Length length;
  Angle swivel;
  std::int32_t level = 0;
  std::uint32_t coil = 0;  // of the recipe's
};

// The heads close together, once.
struct Stroke {
  double x_mm = 0;
  double rest_s = 0;  // before it, for the transformers
  std::vector<double> heads_mm;
  std::vector<kernel::Pulse> pulses;  // by group; each `weld` indexes the recipe's spots
};

struct SheetPlan {
  std::vector<Laying> lines;
  std::vector<Laying> crosses;  // along the feed
  std::vector<Stroke> strokes;
  double rest_s = 0;  // after it, so that the next sheet finds the transformers cold
  double seconds = 0;
};

struct Arrangement {
  kernel::Placement placement;
  Point size;
  std::vector<SheetPlan> sheets;

  [[nodiscard]] double seconds() const;
};

struct MeshRecipe : Recipe {
  MeshShape shape;
  std::vector<Steel> coils;
  std::vector<std::uint32_t> coil_of_wire;
  std::vector<Spot> spots;
  Arrangement arrangement;

  [[nodiscard]] const MeshShape* mesh_as_made() const override { return &shape; }
};

std::unique_ptr<MeshRecipe> plan_welds(const Task& task, const Wiring& wiring);

// The fastest way to lie in the machine among those that the order allows. `recipe` has its coils and spots.
Arrangement arrange(const Task& task, const Wiring& wiring, const Layers& layers, const MeshRecipe& recipe);

// The welds that are made without moving the feed, rising.
struct Row {
  double x_mm = 0;
  std::vector<double> welds_mm;
  std::vector<std::uint32_t> spots;
};

// Fills in the sheet's strokes and rests, and adds their time.
void schedule(const Settings& settings, const Wiring& wiring, std::span<const Spot> spots, std::span<const Row> rows,
              SheetPlan& sheet);

// To draw and cut one wire, after `before` where there is one.
double cutting_s(const Wiring& wiring, const Cutter& cutter, const Laying& laying, const Laying* before);

}  // namespace steelpost::drivers::welder
