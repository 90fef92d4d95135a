#include "drivers/parts/task.hpp"

#include "drivers/job/output_value.hpp"

namespace steelpost::drivers {
namespace {

template <typename... Cases>
struct Either : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
Either(Cases...) -> Either<Cases...>;

std::optional<Point> start_of(const std::vector<Contour>& paths) {
  return paths.empty() ? std::nullopt : std::optional(paths.front().front().from);
}

kernel::Box box_of(const std::vector<Contour>& paths, double grown_mm) {
  kernel::Box box;
  for (const Contour& path : paths) box.include(kernel::bounds_of(path).grown(grown_mm));
  return box;
}

kernel::Box box_of(Point from, Point to, double grown_mm) {
  kernel::Box box{from, from};
  box.include(to);
  return box.grown(grown_mm);
}

void place(std::vector<Contour>& paths, const kernel::Placement& placement) {
  for (Contour& path : paths) {
    for (Edge& edge : path) edge = placed(edge, placement);
  }
}

double seconds_along(const std::vector<Contour>& paths, double speed_mm_min, double each_s) {
  constexpr double kCornerS = 0.05;
  double seconds = 0;
  for (const Contour& path : paths) {
    seconds += each_s + kernel::length_mm(path) * 60 / speed_mm_min + kCornerS * static_cast<double>(path.size());
  }
  return seconds;
}

}  // namespace

Edge placed(const Edge& edge, const kernel::Placement& placement) {
  return {placement.to_machine(edge.from), placement.to_machine(edge.to),
          placement.upside_down() ? -edge.sweep : edge.sweep};
}

std::int32_t Drilling::form() const {
  return tool == SpindleTool::countersink ? whole(cone.deg * 10) : static_cast<std::int32_t>(tool);
}

std::optional<Point> Task::start() const {
  return std::visit(Either{[](const Punching& each) { return std::optional(each.strokes.front()); },
                           [](const Marking& each) { return start_of(each.strokes); },
                           [](const Burning& each) { return start_of(each.paths); },
                           [](const auto& each) { return std::optional(each.at); }},
                    work);
}

kernel::Box Task::bounds(Length thickness) const {
  return std::visit(
      Either{
          [](const Drilling& each) { return box_of(each.at, each.at + each.travel, each.diameter.mm / 2); },
          [](const Punching& each) { return box_of(each.strokes.front(), each.strokes.back(), each.diameter.mm / 2); },
          [](const Marking& each) { return box_of(each.strokes, 0); },
          [](const Spotting& each) { return box_of(each.at, each.at, 0); },
          [&](const Burning& each) {
            return box_of(each.paths, each.row.kerf_mm + thickness.mm * kernel::tangent(each.tilt.magnitude()));
          }},
      work);
}

Task Task::placed(const kernel::Placement& placement) const {
  Task task = *this;
  std::visit(Either{[&](Drilling& each) {
                      each.at = placement.to_machine(each.at);
                      each.travel = placement.x_axis * each.travel.x + placement.y_axis * each.travel.y;
                    },
                    [&](Punching& each) {
                      for (Point& at : each.strokes) at = placement.to_machine(at);
                    },
                    [&](Marking& each) { place(each.strokes, placement); },
                    [&](Spotting& each) { each.at = placement.to_machine(each.at); },
                    [&](Burning& each) {
                      place(each.paths, placement);
                      if (placement.upside_down()) each.tilt = -each.tilt;
                    }},
             task.work);
  return task;
}

double Task::seconds() const {
  return std::visit(
      Either{[](const Drilling& each) {
               const double fed_mm = (each.plunge.mm + 3) * (each.taps() ? 2 : 1) + norm(each.travel);
               return 3 + fed_mm * 60 / each.feed_mm_min;
             },
             [](const Punching& each) { return 2 + 0.7 * static_cast<double>(each.strokes.size()); },
             [](const Marking& each) { return 1 + seconds_along(each.strokes, each.speed_mm_min, 0.25); },
             [](const Spotting& each) { return 1.5 + each.burn_s; },
             [](const Burning& each) { return seconds_along(each.paths, each.speed_mm_min, 1.5 + each.row.pierce_s); }},
      work);
}

}  // namespace steelpost::drivers
