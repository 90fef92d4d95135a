#include "app/station/views/model.hpp"
#include "drivers/parts/part_work.hpp"
#include "drivers/press_brake/fold_recipe.hpp"
#include "postproc/assembly/solid.hpp"

namespace steelpost::station {
namespace {

namespace solid = postproc::solid;
using drivers::Part;
using kernel::Point;
using kernel::Vector;

// So that what is drawn on a face does not flicker in it.
constexpr double kLiftMm = 0.3;

void add_body(const Part& part, Model& model) {
  const solid::Solid body = solid::solid_of(part);
  for (const solid::Cell& cell : body.cells) {
    for (const solid::Facet& facet : cell.body.facets()) model.faces.push_back({facet.corners});
  }
  if (is_round(part.section)) return;
  for (const solid::Surface& surface : body.surfaces) {
    for (const auto& [from, to] : surface.steel.outline())
      model.lines.push_back({{surface.pose.placed({from.x, from.y, 0}), surface.pose.placed({to.x, to.y, 0})}});
  }
}

// The first one at the hole's place on its wall.
int operation_at(const drivers::PartHole& hole, const Part& part, std::span<const kernel::Operation> operations) {
  const auto found = std::ranges::find_if(operations, [&](const kernel::Operation& operation) {
    const std::size_t x = operation.kind == kernel::OperationKind::burn ? 1 : 0;
    return operation.kind != kernel::OperationKind::saw && operation.figure_count >= 3 &&
           distance(Point{operation.figures[x], operation.figures[x + 1]}, hole.hole.at) < 0.01 &&
           wall_seen_from(part.section, operation.face) == wall_seen_from(part.section, hole.face);
  });
  return found == operations.end() ? Model::kNone : static_cast<int>(found - operations.begin());
}

void add_holes(const Part& part, std::span<const kernel::Operation> operations, Model& model) {
  Part with_one = part;
  for (const drivers::PartHole& hole : part.holes) {
    with_one.holes = {hole};
    for (const solid::Bore& bore : solid::bores_of(with_one)) {
      for (const solid::Facet& mouth : bore.mouths) {
        Model::Path& path = model.holes.emplace_back(Model::Path{mouth.corners, operation_at(hole, part, operations)});
        for (Vector& corner : path.points) corner = corner + mouth.plane.normal * kLiftMm;
      }
    }
  }
}

void add_way(const Part& part, kernel::Face side, const drivers::Contour& way, int operation, Model& model) {
  // A straight line on an unrolled tube goes round it.
  const double step_mm = is_round(part.section) ? part.section.height.mm / 12 : 1e9;
  Model::Path path{{}, operation};
  for (const kernel::Edge& edge : way) {
    const double chords = std::max({1.0, edge.sweep.magnitude().deg / 15, std::abs(edge.to.y - edge.from.y) / step_mm});
    const int count = static_cast<int>(std::ceil(std::min(chords, 100.0)));
    for (int chord = path.points.empty() ? 0 : 1; chord <= count; ++chord) {
      const Point at = edge.point_at(1.0 * chord / count);
      path.points.push_back(solid::view_of(part, side, at.y).pose.placed({at.x, at.y, kLiftMm}));
    }
  }
  model.lines.push_back(std::move(path));
}

void add_ways(const Part& part, const drivers::PartRecipe& recipe, Model& model) {
  // On a beam line, the saw comes before the tasks.
  int operation = !recipe.operations.empty() && recipe.operations.front().kind == kernel::OperationKind::saw ? 1 : 0;
  for (const drivers::Task& task : recipe.tasks) {
    if (const auto* burning = std::get_if<drivers::Burning>(&task.work)) {
      for (const drivers::TorchPath& way : burning->paths) add_way(part, task.side, way, operation, model);
    } else if (const auto* marking = std::get_if<drivers::Marking>(&task.work)) {
      for (const drivers::Contour& way : marking->strokes) add_way(part, task.side, way, operation, model);
    }
    ++operation;
  }
}

// The middle of the plate lies still, and each fold raises what is beyond it.
void add_folds(const drivers::FoldRecipe& recipe, std::size_t first_operation, Model& model) {
  const kernel::Box bounds = kernel::bounds_of(recipe.outline);
  const Point held = (bounds.low + bounds.high) * 0.5;
  for (const drivers::FoldRecipe::Stroke& stroke : recipe.strokes) {
    const kernel::FoldLine& fold = stroke.line;
    const Point outward = fold.normal * (fold.offset_mm(held) > 0 ? -1 : 1);
    const Point start = fold.middle - outward * fold.half_zone.mm;
    const kernel::Angle angle = fold.angle.magnitude();
    model.hinges.push_back({{{start.x, start.y, recipe.thickness.mm / 2},
                             {outward.x, outward.y, 0},
                             {0, 0, fold.angle.deg < 0 ? -1.0 : 1.0},
                             {2 * fold.half_zone.mm / angle.radians()},
                             angle},
                            static_cast<int>(first_operation + model.hinges.size())});
  }
  const auto carries = [](const Model::Hinge& inner, const Model::Hinge& outer) {
    return dot(outer.flap.origin - inner.flap.origin, inner.flap.outward) > kernel::kMeetingMm;
  };
  for (Model::Hinge& hinge : model.hinges) {
    for (std::size_t other = 0; other < model.hinges.size(); ++other) {
      const Model::Hinge& inner = model.hinges[other];
      if (carries(inner, hinge) &&
          (hinge.parent == Model::kNone || carries(model.hinges[static_cast<std::size_t>(hinge.parent)], inner)))
        hinge.parent = static_cast<int>(other);
    }
  }
}

}  // namespace

Model model_of_part(const Part& part, const postproc::Assignment& assignment) {
  constexpr std::size_t kMostHoles = 2000;
  if (part.walls.empty() || part.holes.size() > kMostHoles) return {};
  const auto* cutting = dynamic_cast<const drivers::PartRecipe*>(assignment.recipe.get());
  const auto* folding = assignment.later.empty()
                            ? nullptr
                            : dynamic_cast<const drivers::FoldRecipe*>(assignment.later.front().recipe.get());
  Part shown = part;
  if (folding != nullptr) shown.folds.clear();
  Model model;
  add_body(shown, model);
  add_holes(shown, cutting == nullptr ? std::span<const kernel::Operation>() : cutting->operations, model);
  if (cutting != nullptr && shown.folds.empty()) add_ways(shown, *cutting, model);
  if (folding != nullptr) add_folds(*folding, assignment.recipe->operations.size(), model);
  return model;
}

}  // namespace steelpost::station
