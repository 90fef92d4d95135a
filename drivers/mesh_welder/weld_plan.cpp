#include "drivers/mesh_welder/weld_plan.hpp"

#include <map>
#include <set>

namespace steelpost::drivers::welder {
namespace {

void choose_coils(const Task& task, MeshRecipe& recipe) {
  std::set<double> diameters;
  for (const Wire& wire : task.mesh.wires) {
    if (diameters.insert(wire.diameter.mm).second)
      task.settings.wire.check(wire.diameter, task.machine.name, wire.line, task.remarks);
    recipe.weight_kg += wire_weight_kg(wire.diameter, wire.length());
  }
  if (task.remarks.failed()) return;
  std::map<std::pair<double, std::string_view>, std::uint32_t> places;
  for (const Wire& wire : task.mesh.wires) {
    const auto next = static_cast<std::uint32_t>(recipe.coils.size());
    const auto [place, is_new] = places.try_emplace({wire.diameter.mm, wire.grade}, next);
    if (is_new)
      recipe.coils.push_back(
          task.settings.supply.match(wire.diameter, wire.grade, task.machine, wire.line, task.remarks));
    recipe.coil_of_wire.push_back(place->second);
  }
}

void list_welds(MeshRecipe& recipe) {
  for (const SheetPlan& sheet : recipe.arrangement.sheets) {
    for (const Stroke& stroke : sheet.strokes) {
      for (const kernel::Pulse& pulse : stroke.pulses) {
        const Spot& spot = recipe.spots[pulse.weld];
        for (const Point at : spot.crossings) {
          if (spot.is_tack) recipe.shape.tacks.push_back(static_cast<std::uint32_t>(recipe.shape.welds.size()));
          recipe.shape.welds.push_back(at);
          recipe.operations.push_back(kernel::Operation::weld(at));
        }
      }
    }
  }
}

}  // namespace

double Arrangement::seconds() const {
  double sum_s = 0;
  for (const SheetPlan& sheet : sheets) sum_s += sheet.seconds;
  return sum_s;
}

std::unique_ptr<MeshRecipe> plan_welds(const Task& task, const Wiring& wiring) {
  const std::vector<Wire>& wires = task.mesh.wires;
  if (wires.empty()) task.remarks.error("NoCrossing", 0, {"has no wires, so nothing can be welded. Give it some."});
  auto recipe = std::make_unique<MeshRecipe>();
  choose_coils(task, *recipe);
  if (task.remarks.failed()) return nullptr;
  Layers layers = find_layers(task);
  if (!task.remarks.failed()) check_spacing(task, layers);
  if (!task.remarks.failed()) recipe->spots = choose_welds(task, layers);
  if (!task.remarks.failed()) recipe->arrangement = arrange(task, wiring, layers, *recipe);
  if (task.remarks.failed()) return nullptr;

  for (std::size_t index = 0; index < wires.size(); ++index) {
    const Seat& seat = layers.seats[index];
    recipe->shape.wires.push_back({wires[index].from, wires[index].to, wires[index].diameter, seat.level, seat.sheet});
  }
  list_welds(*recipe);
  recipe->seconds = recipe->arrangement.seconds();
  return recipe;
}

}  // namespace steelpost::drivers::welder
