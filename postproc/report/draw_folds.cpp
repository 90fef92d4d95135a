#include "postproc/report/draw_folds.hpp"

#include "drivers/press_brake/fold_lines.hpp"
#include "drivers/press_brake/fold_recipe.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {
namespace {

using drivers::FoldRecipe;
using kernel::FlatSegment;

constexpr Point kRoomPx{280, 170};

// Each returns how far down it reaches.
double draw_flat(const FoldRecipe& recipe, Svg& svg) {
  const kernel::Box box = kernel::bounds_of(recipe.outline);
  const PlanView project(box, kRoomPx);
  PathData outline;
  outline.add(flattened(recipe.outline), project);
  svg.path("concrete", outline);
  PathData up;
  PathData down;
  for (const FoldRecipe::Stroke& stroke : recipe.strokes)
    (stroke.line.angle.deg > 0 ? up : down).add({stroke.line.from, stroke.line.to}, project);
  svg.path("loose", up);
  svg.path("unmade", down);
  for (std::size_t index = 0; index < recipe.strokes.size(); ++index) {
    const kernel::FoldLine& line = recipe.strokes[index].line;
    for (const double share : {0.5, 0.25, 0.75, 0.1, 0.9}) {
      const Point at = project(line.from + (line.to - line.from) * share) + Point{line.normal.x, -line.normal.y} * 8;
      if (svg.label(at, std::to_string(index + 1))) break;
    }
  }
  return project(box.low).y;
}

// From above and aside, with the steel at the last fold lying level.
double draw_folded(const FoldRecipe& recipe, Svg& svg) {
  std::vector<kernel::FoldLine> folds;
  folds.reserve(recipe.strokes.size());
  for (const FoldRecipe::Stroke& stroke : recipe.strokes) folds.push_back(stroke.line);
  std::vector<FlatSegment> lines = drivers::brake::cut_at_zones(folds, drivers::brake::segments_of(recipe.outline));
  for (const kernel::FoldLine& fold : folds) lines.push_back({fold.from, fold.to});
  const kernel::Box flat = kernel::bounds_of(recipe.outline);
  const kernel::FoldLine& last = folds.back();
  const double side = last.offset_mm((flat.low + flat.high) * 0.5) < 0 ? -1 : 1;
  const kernel::FoldedPlate plate(folds, recipe.thickness, last.middle + last.normal * (side * last.half_zone.mm),
                                  static_cast<kernel::FoldSet>(kernel::fold_bit(folds.size()) - 1));
  kernel::Box box;
  for (FlatSegment& line : lines) {
    for (Point* end : {&line.from, &line.to}) {
      const kernel::Vector at = plate.place(*end);
      *end = {0.87 * at.x + 0.5 * at.y, -0.25 * at.x + 0.43 * at.y + 0.87 * at.z};
      box.include(*end);
    }
  }
  const PlanView view(box, kRoomPx);
  const auto project = [&](Point point) { return Point{kRoomPx.x + 30, 0} + view(point); };
  PathData path;
  for (const FlatSegment& line : lines) path.line(project(line.from), project(line.to));
  svg.path("loose", path);
  return project(box.low).y;
}

std::string table_of(const FoldRecipe& recipe) {
  std::string text = "<table><tr><th>Fold<th>Face up";
  for (const char* name : {"Angle", "Radius", "Die", "Punch", "Gauge", "Depth", "kN"})
    text += drivers::sentence({"<th class=\"n\">", name});
  for (std::size_t index = 0; index < recipe.strokes.size(); ++index) {
    const FoldRecipe::Stroke& stroke = recipe.strokes[index];
    const std::string left = figure(stroke.step.fingers[0].y);
    const std::string right = figure(stroke.step.fingers[1].y);
    text += drivers::sentence({"<tr><td>", index + 1, "<td>", stroke.line.angle.deg > 0 ? "front" : "back"});
    for (const std::string& cell :
         {figure(stroke.line.angle.deg) + "°", figure(stroke.line.inner_radius.mm), figure(stroke.tools.die.mm),
          (stroke.punch_radius.mm > 0 ? "R" + figure(stroke.punch_radius.mm) : "sharp") +
              (stroke.step.neck != 0 ? ", gooseneck" : ""),
          left == right ? left : drivers::sentence({left, " / ", right}),
          drivers::sentence({std::round(stroke.depth.mm * 100) / 100}), figure(std::round(stroke.force_kn))}) {
      text += "<td class=\"n\">" + cell;
    }
  }
  return text + "</table>";
}

}  // namespace

std::string draw_folds(const Outcome& outcome) {
  const auto* recipe =
      outcome.later_recipes.empty() ? nullptr : dynamic_cast<const FoldRecipe*>(outcome.later_recipes.back());
  if (recipe == nullptr) return {};
  Svg svg;
  svg.text({0, -16}, "Folds in order; dashed ones go away from you", Svg::Anchor::start, "note");
  svg.text({kRoomPx.x + 30, -16}, "Folded", Svg::Anchor::start, "note");
  const double flat_px = draw_flat(*recipe, svg);
  const double bottom_px = std::max(flat_px, draw_folded(*recipe, svg));
  return svg.finish_around({{-6, -26}, {2 * kRoomPx.x + 36, bottom_px + 10}}, "The folds") + table_of(*recipe);
}

}  // namespace steelpost::postproc
