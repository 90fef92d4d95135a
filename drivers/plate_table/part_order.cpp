#include "drivers/plate_table/part_order.hpp"

#include <utility>

#include "drivers/parts/travel.hpp"
#include "drivers/plate_table/freed_parts.hpp"
#include "drivers/plate_table/plate_plan.hpp"

namespace steelpost::drivers::plates {
namespace {

// The gantry loses about as much by stopping at a corner.
constexpr double kCornerMm = 100;
// Parts that lie farther along wait, so that none is left behind among freed ones.
constexpr double kAheadShare = 0.4;
constexpr std::size_t kNearestTried = 5;

struct Stop {
  Point start;
  Point end;
  kernel::Box box;
  std::vector<std::size_t> hosts;  // the parts that it lies within
  std::size_t guests_left = 0;
  bool is_done = false;
};

Visit visit_to(const PlacedPart& part, std::span<const Lot> lots) {
  const std::vector<Task>& tasks = recipe_of(lots[part.lot]).tasks;
  const auto first = std::ranges::find_if(tasks, [](const Task& task) { return task.start().has_value(); });
  return {part.placement.to_machine(*first->start()), part.placement.to_machine(visits_of(tasks.back()).back().end)};
}

std::vector<Stop> stops_of(SheetPlan& sheet, std::span<const Lot> lots) {
  std::vector<Stop> stops;
  for (const PlacedPart& part : sheet.parts) {
    const Visit visit = visit_to(part, lots);
    Stop& stop = stops.emplace_back(Stop{visit.start, visit.end});
    for (const Edge& edge : recipe_of(lots[part.lot]).shape.walls.front().outline) {
      const Edge on_sheet = placed(edge, part.placement);
      stop.box.include(kernel::bounds_of({&on_sheet, 1}));
    }
  }
  for (std::size_t host = 0; host < stops.size(); ++host) {
    PlacedPart& part = sheet.parts[host];
    const PartShape::Wall& wall = recipe_of(lots[part.lot]).shape.walls.front();
    const kernel::Box& box = stops[host].box;
    for (Stop& guest : stops) {
      const bool is_in_box = box.low.x < guest.box.low.x && box.low.y < guest.box.low.y &&
                             guest.box.high.x < box.high.x && guest.box.high.y < box.high.y;
      if (!is_in_box || !kernel::encloses(wall.outline, part.placement.to_piece(guest.end))) continue;
      guest.hosts.push_back(host);
      ++stops[host].guests_left;
      part.holds_parts = true;
    }
  }
  return stops;
}

std::size_t next_stop(Point at, const std::vector<Stop>& stops, const FreedParts& freed) {
  std::vector<std::pair<double, std::size_t>> costs;
  for (std::size_t index = 0; index < stops.size(); ++index) {
    const Stop& stop = stops[index];
    if (!stop.is_done && stop.guests_left == 0)
      costs.emplace_back(distance(at, stop.start) + kAheadShare * stop.start.x, index);
  }
  const std::span nearest = std::span(costs).first(std::min(costs.size(), kNearestTried));
  std::ranges::partial_sort(costs, costs.begin() + std::ssize(nearest));
  std::pair<double, std::size_t> best{kernel::Box::kFar, 0};
  for (const auto& [cost, index] : nearest) {
    if (cost >= best.first) break;
    const Point to = stops[index].start;
    std::vector<Point> way = freed.detour(at, to);
    const double corners_mm = kCornerMm * static_cast<double>(way.size());
    way.insert(way.begin(), at);
    way.push_back(to);
    best = std::min(best, {cost + length_of_way_mm(way) - distance(at, to) + corners_mm, index});
  }
  return best.second;
}

}  // namespace

void order_parts(SheetPlan& sheet, std::span<const Lot> lots) {
  std::vector<Stop> stops = stops_of(sheet, lots);
  FreedParts freed(sheet.size);
  std::vector<PlacedPart> ordered;
  for (Point at; ordered.size() < stops.size();) {
    const std::size_t next = next_stop(at, stops, freed);
    stops[next].is_done = true;
    for (const std::size_t host : stops[next].hosts) --stops[host].guests_left;
    at = stops[next].end;
    freed.add(ordered.emplace_back(std::move(sheet.parts[next])));
  }
  sheet.parts = std::move(ordered);
}

double travel_between_parts_s(const SheetPlan& sheet, std::span<const Lot> lots, double speed_mm_s) {
  FreedParts freed(sheet.size);
  Point at;
  double seconds = 0;
  const auto travel = [&](std::vector<Point> way, Point to) {
    way.push_back(to);
    for (const Point corner : way) seconds += travel_s(corner - std::exchange(at, corner), {speed_mm_s, speed_mm_s});
  };
  for (const PlacedPart& part : sheet.parts) {
    const Visit visit = visit_to(part, lots);
    travel(freed.detour(at, visit.start), visit.start);
    at = visit.end;
    freed.add(part);
  }
  travel(freed.detour_home(at), {});
  return seconds;
}

}  // namespace steelpost::drivers::plates
