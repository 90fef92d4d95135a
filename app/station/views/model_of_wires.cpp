#include "app/station/views/model.hpp"
#include "drivers/girder_welder/girder_recipe.hpp"
#include "drivers/mesh_bender/bend_plan.hpp"
#include "drivers/shapes/girder.hpp"
#include "postproc/order/layout.hpp"

namespace steelpost::station {
namespace {

namespace bender = drivers::mesh_bender;
using kernel::Point;
using kernel::Vector;

constexpr double kOnWireMm = 1;
constexpr std::size_t kMostPairs = 100'000'000;  // of a weld and a rod

int number_of(std::size_t hinge) { return hinge == bender::kHeld ? Model::kNone : static_cast<int>(hinge); }

std::vector<Point> welds_of(const drivers::Recipe& recipe) {
  std::vector<Point> welds;
  for (const kernel::Operation& operation : recipe.operations) {
    if (operation.kind == kernel::OperationKind::weld) welds.push_back({operation.figures[0], operation.figures[1]});
  }
  return welds;
}

// The flat sheet, in the panels that the bender raises. Returns each rod's wire.
std::vector<std::size_t> add_panels(const drivers::Mesh& mesh, std::span<const Point> welds,
                                    const bender::BendRecipe& recipe, Model& model) {
  drivers::Remarks remarks;
  const bender::Sheet sheet = bender::find_hinges(mesh, welds, remarks);
  std::vector<std::size_t> wires;
  for (const bender::Member& member : sheet.members) {
    model.rods.push_back({member.rod, Model::kNone, number_of(member.hinge)});
    wires.push_back(member.wire);
  }
  for (const bender::Hinge& hinge : sheet.hinges) {
    for (const bender::Bend& bend : hinge.bends) {
      for (Model::Rod& chord : std::span(model.rods).subspan(bend.first_chord, bend.chords))
        chord.hinge = number_of(model.hinges.size());
    }
    model.hinges.push_back({hinge.bends.front().flap, Model::kNone, number_of(hinge.parent)});
  }
  for (std::size_t stroke = 0; stroke < recipe.strokes.size(); ++stroke) {
    for (const std::size_t hinge : recipe.strokes[stroke].hinges)
      model.hinges.at(hinge).operation = static_cast<int>(welds.size() + stroke);
  }
  return wires;
}

// A weld lies between the rods that it joins, and a wire is there from its first weld on.
void add_welds(std::span<const Point> welds, std::span<const std::size_t> wires, std::size_t wire_count, Model& model) {
  std::vector<int> first_welds(wire_count, Model::kNone);
  std::vector<kernel::Box> boxes(wires.size());
  for (std::size_t index = 0; index < wires.size(); ++index) {
    for (const Vector end : {model.rods[index].rod.from, model.rods[index].rod.to})
      boxes[index].include(Point{end.x, end.y});
    boxes[index] = boxes[index].grown(kOnWireMm);
  }
  for (const Point at : welds) {
    Model::Weld weld{{at.x, at.y, 0}, static_cast<int>(model.welds.size())};
    int joined = 0;
    for (std::size_t index = 0; index < wires.size() && joined < 2; ++index) {
      const kernel::Rod& rod = model.rods[index].rod;
      if (!boxes[index].meets({at, at}) ||
          kernel::distance_to_segment(at, {rod.from.x, rod.from.y}, {rod.to.x, rod.to.y}) > kOnWireMm)
        continue;
      ++joined;
      weld.at.z += rod.from.z / 2;
      weld.hinge = model.rods[index].hinge;
      if (first_welds[wires[index]] == Model::kNone) first_welds[wires[index]] = weld.operation;
    }
    model.welds.push_back(weld);
  }
  for (std::size_t index = 0; index < wires.size(); ++index) model.rods[index].operation = first_welds[wires[index]];
}

// The first weld at or past `x_mm`, or else the last.
int weld_reaching(const Model& model, double x_mm) {
  const auto weld = std::ranges::lower_bound(model.welds, x_mm - kOnWireMm, {}, [](auto& each) { return each.at.x; });
  return model.welds.empty() ? Model::kNone : (weld == model.welds.end() ? model.welds.back() : *weld).operation;
}

// What lies between the girder's ends, of a rod that never runs backwards.
void add_within(kernel::Rod rod, double length_mm, Model& model) {
  if (rod.to.x <= 0 || rod.from.x >= length_mm) return;
  const auto at_x = [whole = rod](double x_mm) {
    return whole.from + (whole.to - whole.from) * ((x_mm - whole.from.x) / (whole.to.x - whole.from.x));
  };
  if (rod.from.x < 0) rod.from = at_x(0);
  if (rod.to.x > length_mm) rod.to = at_x(length_mm);
  model.rods.push_back({rod, weld_reaching(model, rod.to.x)});
}

}  // namespace

Model model_of_mesh(const postproc::Item& item, const postproc::Assignment& assignment) {
  const auto& mesh = item.workpiece.as<drivers::Mesh>();
  const std::vector<Point> welds = assignment.recipe ? welds_of(*assignment.recipe) : std::vector<Point>();
  const auto* bending = assignment.later.empty()
                            ? nullptr
                            : dynamic_cast<const bender::BendRecipe*>(assignment.later.front().recipe.get());
  Model model;
  std::vector<std::size_t> wires;
  if (bending != nullptr) {
    wires = add_panels(mesh, welds, *bending, model);
  } else {
    const std::vector<postproc::Polyline> lines = postproc::centre_lines(item);
    for (std::size_t wire = 0; wire < lines.size(); ++wire) {
      for (std::size_t end = 1; end < lines[wire].size(); ++end) {
        model.rods.push_back({{lines[wire][end - 1], lines[wire][end], mesh.wires[wire].diameter.mm / 2}});
        wires.push_back(wire);
      }
    }
  }
  if (welds.size() * wires.size() > kMostPairs) return {};
  add_welds(welds, wires, mesh.wires.size(), model);
  return model;
}

Model model_of_girder(const postproc::Item& item, const postproc::Assignment& assignment) {
  const auto* recipe = dynamic_cast<const drivers::GirderRecipe*>(assignment.recipe.get());
  if (recipe == nullptr) return {};
  const auto& girder = item.workpiece.as<drivers::Girder>();
  const kernel::GirderProfile& profile = recipe->profile;
  const double top_mm = profile.top_chord_z().mm;
  const double bottom_mm = profile.bottom_chord_z().mm;
  const double aside_mm = profile.bottom_chord_y().mm;
  Model model;
  for (std::size_t index = 0; index < recipe->operations.size(); ++index) {
    const kernel::Operation& operation = recipe->operations[index];
    if (operation.kind != kernel::OperationKind::weld) continue;
    const Point at = turned(Point{operation.figures[0], operation.figures[1]} - girder.start, -girder.heading);
    model.welds.push_back({{at.x, at.y, std::abs(at.y) < aside_mm / 2 ? top_mm : bottom_mm}, static_cast<int>(index)});
  }
  const double foot_mm = aside_mm - (profile.bottom_diameter + profile.diagonal_diameter).mm / 2;
  for (const kernel::LaidSection& laid : recipe->sections) {
    const auto add_chord = [&](double y_mm, double z_mm, kernel::Length diameter) {
      add_within({{laid.from.mm, y_mm, z_mm}, {laid.to().mm, y_mm, z_mm}, diameter.mm / 2}, recipe->length.mm, model);
    };
    add_chord(0, top_mm, profile.top_diameter);
    kernel::DiagonalEdges storage;
    const std::span<const kernel::Edge> edges = diagonal_of(laid, profile, storage);
    std::vector<Point> line;
    for (const kernel::Edge& edge : edges) {
      line.push_back(edge.from);
      if (edge.sweep.deg != 0) line.push_back(edge.point_at(0.5));
    }
    line.push_back(edges.back().to);
    for (const double side : {1.0, -1.0}) {
      add_chord(side * aside_mm, bottom_mm, profile.bottom_diameter);
      const auto in_space = [&](Point point) {
        const double share = point.y / profile.slant().mm;
        return Vector{point.x, side * (foot_mm - share * profile.lean().mm),
                      profile.diagonal_diameter.mm / 2 + share * profile.rise().mm};
      };
      for (std::size_t end = 1; end < line.size(); ++end)
        add_within({in_space(line[end - 1]), in_space(line[end]), profile.diagonal_diameter.mm / 2}, recipe->length.mm,
                   model);
    }
  }
  return model;
}

}  // namespace steelpost::station
