#include "drivers/parts/task_tour.hpp"

#include <numeric>

#include "drivers/job/output_value.hpp"
#include "drivers/parts/travel.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/stock/plan_context.hpp"
#include "optimise/tours/directions.hpp"

namespace steelpost::drivers {
namespace {

namespace tours = optimise::tours;

bool is_same_stage(const Task& a, const Task& b) {
  if (a.frees_steel || b.frees_steel || a.side != b.side || a.work.index() != b.work.index()) return false;
  const auto* drilling = std::get_if<Drilling>(&a.work);
  return drilling == nullptr || drilling->tool == std::get<Drilling>(b.work).tool;
}

// A marker draws a stroke as well backwards. `problem` has a stop for each.
TourTimes turn_strokes(std::span<Contour> strokes, tours::Problem& problem) {
  const tours::Tour plain = tours::shortest_tour(problem, optimise::Effort::none);
  const double plain_s = tours::checked_cost(problem, plain).value_or(0);
  const std::vector<bool> reversals = tours::best_reversals(problem);
  tours::Problem turned = problem;
  for (std::size_t index = 0; index < strokes.size(); ++index) {
    if (reversals[index]) std::swap(turned.stops[index].in, turned.stops[index].out);
  }
  const double turned_s = tours::checked_cost(turned, plain).value_or(plain_s);
  if (turned_s >= plain_s) return {plain_s, 0};
  for (std::size_t index = 0; index < strokes.size(); ++index) {
    if (reversals[index]) kernel::reverse(strokes[index]);
  }
  problem = std::move(turned);
  return {plain_s, plain_s - turned_s};
}

}  // namespace

void TourTimes::add_to(PlanContext& context, const std::string& machine, std::uint32_t pieces) const {
  if (plain_s > 0) context.add_saving({machine, "tours", "s", plain_s * pieces, (plain_s - saved_s) * pieces});
}

Point end_of(const Task& task) {
  if (const auto* drilling = std::get_if<Drilling>(&task.work)) return drilling->at + drilling->travel;
  if (const auto* punching = std::get_if<Punching>(&task.work)) return punching->strokes.back();
  if (const auto* marking = std::get_if<Marking>(&task.work)) return marking->strokes.back().back().to;
  if (const auto* burning = std::get_if<Burning>(&task.work)) return burning->paths.back().back().to;
  return std::get<Spotting>(task.work).at;
}

std::uint32_t tool_of(const Task& task) {
  // 18 bits hold a diameter in micrometres.
  const auto number = [](std::int32_t form, Length diameter) {
    return static_cast<std::uint32_t>(form << 18 | micrometres(diameter));
  };
  if (const auto* punching = std::get_if<Punching>(&task.work)) return number(Punching::kForm, punching->diameter);
  const auto* drilling = std::get_if<Drilling>(&task.work);
  return drilling != nullptr ? number(drilling->form(), drilling->diameter) : 0;
}

tours::Measure slides_of(Point speeds_mm_s) {
  return [speeds_mm_s](tours::Place from, tours::Place to) {
    return travel_s({to.x - from.x, to.y - from.y}, speeds_mm_s);
  };
}

void add_rules(tours::Problem& problem, std::span<const kernel::Box> boxes,
               const std::function<bool(std::size_t, std::size_t)>& binds) {
  const std::size_t most_rules = 1000 + 20 * boxes.size();
  std::vector<std::uint32_t> along(boxes.size());
  std::iota(along.begin(), along.end(), 0U);
  std::ranges::sort(along, {}, [&](std::uint32_t stop) { return std::pair(boxes[stop].low.x, stop); });
  for (auto one = along.begin(); one != along.end() && problem.rules.size() <= most_rules; ++one) {
    for (auto other = one + 1; other != along.end() && boxes[*other].low.x <= boxes[*one].high.x; ++other) {
      const auto [before, after] = std::minmax(*one, *other);
      if (problem.stops[before].stage == problem.stops[after].stage && binds(before, after))
        problem.rules.push_back({before, after});
    }
  }
  if (problem.rules.size() <= most_rules) return;
  for (std::uint32_t stop = 0; stop < problem.stops.size(); ++stop) problem.stops[stop].stage = stop;
}

CheckedTour checked_tour(const tours::Problem& problem, optimise::Effort effort, const Driver& machine,
                         Remarks& remarks) {
  tours::Tour plain = tours::shortest_tour(problem, optimise::Effort::none);
  const double plain_s = tours::checked_cost(problem, plain).value_or(0);
  tours::Tour tour = tours::shortest_tour(problem, effort);
  if (const auto tour_s = tours::checked_cost(problem, tour); tour_s && *tour_s <= plain_s)
    return {std::move(tour), {plain_s, plain_s - *tour_s}};
  remarks.warning("TourRejected", 0,
                  {"is worked in the plain order, as the optimised one failed its check on ", machine.name,
                   ". The part is not affected; please report this."});
  return {std::move(plain), {plain_s, 0}};
}

void shorten_strokes(std::span<Task> tasks, Point speeds_mm_s, const Driver& machine, TourTimes& times,
                     Remarks& remarks) {
  // Nearly every part has a text, and kicks find little in one.
  const bool is_thorough = machine.shop->effort == optimise::Effort::thorough;
  for (Task& task : tasks) {
    auto* marking = std::get_if<Marking>(&task.work);
    if (marking == nullptr || marking->strokes.size() < 3) continue;
    std::vector<Contour>& strokes = marking->strokes;
    tours::Problem problem{.travel = slides_of(speeds_mm_s),
                           .start = place_of(strokes.front().back().to),
                           .end = place_of(strokes.back().front().from)};
    const std::span<Contour> middle = std::span(strokes).subspan(1, strokes.size() - 2);
    for (const Contour& stroke : middle)
      problem.stops.push_back({place_of(stroke.front().from), place_of(stroke.back().to)});
    const TourTimes turned = turn_strokes(middle, problem);
    const CheckedTour found =
        checked_tour(problem, is_thorough ? optimise::Effort::normal : optimise::Effort::quick, machine, remarks);
    std::vector<Contour> ordered;
    ordered.reserve(middle.size());
    for (const std::uint32_t stop : found.tour) ordered.push_back(std::move(middle[stop]));
    std::ranges::move(ordered, middle.begin());
    times = {times.plain_s + turned.plain_s, times.saved_s + turned.saved_s + found.times.saved_s};
  }
}

TourTimes shorten_tour(std::vector<Task>& tasks, Length thickness, double travel_mm_s, const Driver& table,
                       Remarks& remarks) {
  if (table.shop->effort == optimise::Effort::none) return {};
  tours::Problem problem{.travel = slides_of({travel_mm_s, travel_mm_s}), .tool_change = kToolChangeS};
  // A stop is a task, with the burns without paths before it.
  std::vector<std::size_t> ends{0};
  std::vector<kernel::Box> boxes;
  std::uint32_t tool = 0;
  std::uint32_t stage = 0;
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    const Task& task = tasks[index];
    const std::optional<Point> in = task.start();
    if (!in) continue;
    if (boxes.size() == 1 || (!boxes.empty() && !is_same_stage(tasks[ends.back() - 1], task))) ++stage;
    // Torch and marker count as the last tool, so to end on another costs the change that the next part may need.
    if (tool_of(task) != 0) tool = tool_of(task);
    problem.stops.push_back({place_of(*in), place_of(end_of(task)), tool, stage});
    boxes.push_back(task.bounds(thickness));
    ends.push_back(index + 1);
  }
  add_rules(problem, boxes, [&](std::size_t a, std::size_t b) {
    return boxes[a].meets(boxes[b]) && !std::holds_alternative<Marking>(tasks[ends[a + 1] - 1].work);
  });
  CheckedTour found = checked_tour(problem, table.shop->effort, table, remarks);
  shorten_strokes(tasks, {travel_mm_s, travel_mm_s}, table, found.times, remarks);
  std::vector<Task> ordered;
  ordered.reserve(tasks.size());
  for (const std::uint32_t stop : found.tour)
    std::move(tasks.data() + ends[stop], tasks.data() + ends[stop + 1], std::back_inserter(ordered));
  std::ranges::move(ordered, tasks.begin());
  return found.times;
}

}  // namespace steelpost::drivers
