#include "app/station/books/makeup.hpp"

#include <algorithm>

#include "drivers/girder_welder/girder_recipe.hpp"
#include "drivers/mesh_welder/weld_plan.hpp"
#include "drivers/shapes/girder.hpp"
#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/pxml/feedback_file.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station {
namespace {

using postproc::pxml::in_tenths;

Makeup::Wire wire_of(const char* type, const drivers::Steel& steel, double length_mm) {
  return {type, steel.name(), steel.diameter.mm, steel.grade, length_mm};
}

std::string target_of(double current_a, double time_s) {
  return "I=" + in_tenths(current_a) + " T=" + in_tenths(time_s * 1000);
}

Makeup of_mesh(const drivers::Mesh& mesh, const drivers::welder::MeshRecipe& recipe) {
  const kernel::Box box = bounds_of(mesh);
  Makeup makeup{.size = in_tenths(box.high.x - box.low.x) + "x" + in_tenths(box.high.y - box.low.y)};
  for (const drivers::Steel& coil : recipe.coils) makeup.wires.push_back(wire_of("Wr", coil, 0));
  for (std::size_t wire = 0; wire < mesh.wires.size(); ++wire)
    makeup.wires[recipe.coil_of_wire[wire]].length_mm += mesh.wires[wire].length().mm;

  const auto target = [](const drivers::welder::Spot& spot) { return target_of(spot.current_a, spot.time_s); };
  const bool is_uniform = std::ranges::adjacent_find(recipe.spots, std::not_equal_to{}, target) == recipe.spots.end();
  if (is_uniform && !recipe.spots.empty()) makeup.welds.push_back({"Wld_Target", target(recipe.spots.front())});
  for (const drivers::welder::Spot& spot : recipe.spots) {
    for (const kernel::Point at : spot.crossings) {
      const std::string place = "X=" + in_tenths(at.x - box.low.x) + " Y=" + in_tenths(at.y - box.low.y);
      makeup.welds.push_back({"Wld", place});
      if (!is_uniform) makeup.welds.push_back({"Wld_Target", place + " " + target(spot)});
    }
  }
  return makeup;
}

Makeup of_girder(const drivers::Girder& girder, const drivers::GirderRecipe& recipe) {
  const double length_mm = recipe.length.mm;
  const std::string bottom_target = target_of(recipe.bottom_weld.current_a, recipe.bottom_weld.time_s);
  Makeup makeup{
      .type = girder.type,
      .size = in_tenths(length_mm),
      .wires = {wire_of("Wr_Tp", recipe.top, length_mm), wire_of("Wr_B1", recipe.bottom, length_mm),
                wire_of("Wr_B2", recipe.bottom, length_mm), wire_of("Wr_D1", recipe.diagonal, recipe.diagonal_wire.mm),
                wire_of("Wr_D2", recipe.diagonal, recipe.diagonal_wire.mm)},
      .welds = {{"Wld_Tp_Target", target_of(recipe.top_weld.current_a, recipe.top_weld.time_s)},
                {"Wld_B1_Target", bottom_target},
                {"Wld_B2_Target", bottom_target}}};
  for (const kernel::Operation& operation : recipe.operations) {
    if (operation.kind != kernel::OperationKind::weld) continue;
    const kernel::Point in_block{operation.figures[0], operation.figures[1]};
    const kernel::Point at = turned(in_block - girder.start, kernel::Angle{-girder.heading.deg});
    // The top chord runs along the middle, and B1 to the left of it.
    const char* bottom = at.y > 0 ? "Wld_B1" : "Wld_B2";
    makeup.welds.push_back({std::abs(at.y) < 1 ? "Wld_Tp" : bottom, "X=" + in_tenths(at.x)});
  }
  return makeup;
}

}  // namespace

Makeup plain_makeup(const std::string& material, double length_mm, bool is_bar) {
  Makeup makeup{.size = length_mm > 0 ? in_tenths(length_mm) : ""};
  // As `coil_name` writes it.
  constexpr std::string_view kUnit = " mm";
  const std::size_t unit = material.find(kUnit);
  const std::optional<double> diameter_mm = postproc::parse_number(material.substr(0, unit));
  if (!is_bar || unit == std::string::npos || !diameter_mm) return makeup;
  makeup.type = material.substr(0, unit);
  const std::string_view grade = postproc::trimmed(std::string_view(material).substr(unit + kUnit.size()));
  makeup.wires.push_back({"Wr", material, *diameter_mm, std::string(grade), length_mm});
  return makeup;
}

Makeup welded_makeup(const drivers::Driver& machine, const drivers::Workpiece& workpiece) {
  if (!machine.takes(workpiece)) return {};
  drivers::Remarks remarks;
  const std::unique_ptr<drivers::Recipe> recipe = machine.prepare(workpiece, remarks);
  if (const auto* mesh = dynamic_cast<const drivers::welder::MeshRecipe*>(recipe.get()))
    return of_mesh(workpiece.as<drivers::Mesh>(), *mesh);
  if (const auto* girder = dynamic_cast<const drivers::GirderRecipe*>(recipe.get()))
    return of_girder(workpiece.as<drivers::Girder>(), *girder);
  return {};
}

}  // namespace steelpost::station
