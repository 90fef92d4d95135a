#include "drivers/plate_table/nested_sheets.hpp"

#include "drivers/plate_table/flat_path.hpp"
#include "drivers/plate_table/shelves.hpp"

namespace steelpost::drivers::plates {
namespace {

namespace nesting = optimise::nesting;

// A narrower opening holds no part.
constexpr double kLeastOpeningMm = 40;

// A part's coordinates as the table sees them, before it is turned.
class TableView {
 public:
  explicit TableView(const PlateRecipe& recipe) : y_sign_(recipe.lies_upside_down ? -1 : 1) {}

  [[nodiscard]] std::vector<nesting::Vec> of_points(const std::vector<Point>& points) const {
    std::vector<nesting::Vec> seen;
    seen.reserve(points.size());
    for (const Point point : points) seen.push_back({point.x, point.y * y_sign_});
    return seen;
  }

  [[nodiscard]] std::vector<nesting::Vec> of_path(std::span<const Edge> edges) const {
    std::vector<Point> points;
    add_flat_path(edges, points);
    return of_points(points);
  }

  [[nodiscard]] kernel::Placement placement(const nesting::Place& place) const {
    const Point x_axis{place.turn.x, place.turn.y};
    return {{place.at.x, place.at.y}, x_axis, left_of(x_axis) * y_sign_};
  }

 private:
  double y_sign_;
};

// A pierce's crater and a tilted torch's kerf are up to twice as wide as a square cut. Marks and spots lie on the
// part's own steel.
void add_strokes(const Task& task, const PlateRecipe& recipe, std::vector<nesting::Stroke>& strokes) {
  const TableView view(recipe);
  if (const auto* drilling = std::get_if<Drilling>(&task.work)) {
    strokes.push_back({view.of_points({drilling->at, drilling->at + drilling->travel}), drilling->diameter.mm / 2});
  } else if (const auto* punching = std::get_if<Punching>(&task.work)) {
    strokes.push_back({view.of_points(punching->strokes), punching->diameter.mm / 2});
  } else if (const auto* burning = std::get_if<Burning>(&task.work)) {
    const double lean_mm = recipe.thickness.mm * kernel::tangent(burning->tilt.magnitude());
    const double half_width_mm = lean_mm > 0 ? burning->row.kerf_mm + lean_mm : burning->row.kerf_mm / 2;
    for (const TorchPath& path : burning->paths) {
      strokes.push_back({view.of_path(path), half_width_mm + kFlatErrorMm});
      strokes.push_back({view.of_points({path.front().from}), burning->row.kerf_mm});
    }
  }
}

nesting::Part part_of(const Lot& lot, const Settings& settings) {
  const PlateRecipe& recipe = recipe_of(lot);
  const PartShape::Wall& wall = recipe.shape.walls.front();
  const TableView view(recipe);
  nesting::Part part{.outline = view.of_path(wall.outline), .count = lot.count};
  if (settings.takes_half_turns()) part.turns.push_back({-1, 0});
  if (settings.takes_quarter_turns()) part.turns.insert(part.turns.end(), {{0, 1}, {0, -1}});
  part.may_lie_straight = settings.straightens();

  std::vector<kernel::Box> roomy;
  for (const Contour& opening : wall.openings) {
    const kernel::Box box = kernel::bounds_of(opening);
    if (std::min(box.size().x, box.size().y) < kLeastOpeningMm) continue;
    roomy.push_back(box);
    part.holes.push_back(view.of_path(opening));
  }
  for (const Task& task : recipe.tasks) {
    const kernel::Box box = task.bounds(recipe.thickness);
    if (box.empty()) continue;
    const Point middle = (box.low + box.high) * 0.5;
    const bool is_well_inside = std::ranges::none_of(roomy, [&](const kernel::Box& each) { return each.meets(box); }) &&
                                kernel::distance_mm(wall.outline, middle) > norm(box.size()) / 2 &&
                                kernel::encloses(wall.outline, middle);
    if (!is_well_inside) add_strokes(task, recipe, part.strokes);
  }
  return part;
}

}  // namespace

std::vector<SheetPlan> nested_sheets(const Settings& settings, std::span<const Lot> lots, std::span<const Offer> offers,
                                     optimise::Effort effort) {
  nesting::Problem problem{.spacing = settings.part_gap_mm, .margin = settings.margin_mm, .most_places = kMostPlaces};
  for (const Lot& lot : lots) problem.parts.push_back(part_of(lot, settings));
  for (const Offer& offer : offers) problem.plates.push_back(offer.plate);

  std::vector<SheetPlan> plans;
  for (const nesting::Sheet& sheet : nesting::nest(problem, effort).value_or(std::vector<nesting::Sheet>{})) {
    SheetPlan& plan = plans.emplace_back(
        offers[sheet.plate].sheet(recipe_of(lots.front()), static_cast<std::uint32_t>(sheet.repeat)));
    for (const nesting::Place& place : sheet.places) {
      plan.parts.push_back({place.part, TableView(recipe_of(lots[place.part])).placement(place)});
    }
  }
  return plans;
}

}  // namespace steelpost::drivers::plates
