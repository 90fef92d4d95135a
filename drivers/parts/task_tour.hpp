#pragma once

#include <span>

#include "drivers/driver.hpp"
#include "drivers/parts/task.hpp"
#include "drivers/parts/tour_times.hpp"
#include "optimise/tours/tour.hpp"

// Tasks as the stops of a tour.
namespace steelpost::drivers {

// Where its tool ends. The task has a start.
Point end_of(const Task& task);

// What the spindle holds for it, as a number. 0 where it needs nothing there.
std::uint32_t tool_of(const Task& task);

inline optimise::tours::Place place_of(Point point) { return {point.x, point.y}; }
optimise::tours::Measure slides_of(Point speeds_mm_s);

// Of the stops whose boxes overlap in x, the pairs that `binds` keep their order. Where a great many do, all stops
// keep it.
void add_rules(optimise::tours::Problem& problem, std::span<const kernel::Box> boxes,
               const std::function<bool(std::size_t, std::size_t)>& binds);

struct CheckedTour {
  optimise::tours::Tour tour;
  TourTimes times;
};

// The plain order, with a remark, where the search's tour breaks a rule or takes longer.
CheckedTour checked_tour(const optimise::tours::Problem& problem, optimise::Effort effort, const Driver& machine,
                         Remarks& remarks);

// Turns and orders the strokes of each mark, between its first and its last, and adds their travel to `times`.
void shorten_strokes(std::span<Task> tasks, Point speeds_mm_s, const Driver& machine, TourTimes& times,
                     Remarks& remarks);

// Puts a plate's tasks, which `order_tasks` has sorted, in the fastest order that keeps its rules. The first task and
// the outline keep their places, so the ways to and from the part stay as they are.
TourTimes shorten_tour(std::vector<Task>& tasks, Length thickness, double travel_mm_s, const Driver& table,
                       Remarks& remarks);

}  // namespace steelpost::drivers
