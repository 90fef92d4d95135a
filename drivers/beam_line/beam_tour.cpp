#include "drivers/beam_line/beam_tour.hpp"

#include <map>

#include "drivers/beam_line/work_time.hpp"
#include "drivers/parts/task_tour.hpp"
#include "drivers/parts/travel.hpp"
#include "drivers/rules/shop_rules.hpp"

namespace steelpost::drivers::beam {
namespace {

namespace tours = optimise::tours;

using Works = std::vector<Work>;
// The holes of one stop, or another task with the burns without paths before it. Empty for a saw cut.
using Visit = std::span<const Work>;
using Tools = std::array<std::uint32_t, 3>;

constexpr double kLeastSavingS = 0.02;

Side head_of(const Work& work) { return work.step().approach.head; }

std::vector<Visit> visits_of(const Works& works) {
  std::vector<Visit> visits;
  for (auto first = works.begin(), work = first; work != works.end(); ++work) {
    if (work + 1 != works.end() && (!work->task().start() || is_one_stop(*work, work[1]))) continue;
    visits.emplace_back(std::exchange(first, work + 1), work + 1);
  }
  return visits;
}

// A cut may loosen what lies beside it, and holes that overlap are made as planned. Marks on sound steel are free.
bool binds(Visit a, const kernel::Box& a_box, Visit b, const kernel::Box& b_box) {
  if (a.empty() || b.empty()) return false;
  const auto burns = [](Visit visit) { return std::holds_alternative<Burning>(visit.back().task().work); };
  const auto drills = [](Visit visit) { return visit.back().hole() != nullptr; };
  const auto cuts = [&](Visit visit) { return burns(visit) || (!drills(visit) && tool_of(visit.back().task()) != 0); };
  if (burns(a) && burns(b) && a.back().task().side == b.back().task().side) return a_box.meets(b_box);
  if (drills(a) && drills(b)) return !kernel::is_round(a.back().recipe->section) || a_box.meets(b_box);
  return cuts(a) || cuts(b);
}

// A visit's tool is all that the three spindles hold after it in the plain order. Nothing is moved past a saw cut, or
// past a burn on the outline.
Works toured(const Works& plain, const Driver& machine, Remarks& remarks) {
  const BeamRecipe& recipe = *plain.front().recipe;
  tours::Problem problem{.travel = slides_of(axis_speeds_mm_s(recipe)),
                         .start = tours::Place{recipe.front_mm() - recipe.settings->marker_behind_mm, 0},
                         .tool_change = kToolChangeS - kClampS,
                         .changes_on_the_way = true};
  Tools held{};
  const auto take_tool = [&](const Work& work) {
    if (tool_of(work.task()) != 0) held[head_of(work)] = tool_of(work.task());
  };
  std::for_each(plain.rbegin(), plain.rend(), take_tool);
  std::map<Tools, std::uint32_t> numbers;
  std::vector<Visit> visits;
  std::vector<kernel::Box> boxes;
  std::uint32_t stage = 0;
  const auto add = [&](Visit visit, Point in, Point out, bool stands_alone) {
    const std::uint32_t tool = numbers.try_emplace(held, numbers.size()).first->second;
    problem.stops.push_back({place_of(in), place_of(out), tool, stands_alone ? stage + 1 : stage});
    if (stands_alone) stage += 2;
    visits.push_back(visit);
    kernel::Box& box = boxes.emplace_back();
    for (const Work& work : visit) box.include(work.task().bounds(work.step().approach.thickness));
  };
  std::int64_t cut_um = next_cut_um(recipe, plain.front().step().due_um);
  const auto at_cut = [&] { return Point{static_cast<double>(cut_um) / 1000, 0}; };
  for (const Visit visit : visits_of(plain)) {
    const Work& work = visit.back();
    if (work.step().due_um > cut_um) {
      add({}, at_cut(), at_cut(), true);
      cut_um = next_cut_um(recipe, work.step().due_um);
    }
    std::ranges::for_each(visit, take_tool);
    const std::optional<Point> start = work.task().start();
    if (!start) return plain;
    add(visit, axes_at(work, *start), axes_at(work, end_of(work.task())), work.task().frees_steel);
  }
  problem.end = tours::Place{at_cut().x, 0};
  add_rules(problem, boxes,
            [&](std::size_t a, std::size_t b) { return binds(visits[a], boxes[a], visits[b], boxes[b]); });
  Works works;
  works.reserve(plain.size());
  for (const std::uint32_t stop : checked_tour(problem, machine.shop->effort, machine, remarks).tour)
    works.insert(works.end(), visits[stop].begin(), visits[stop].end());
  return works;
}

// One spindle's holes of one sort of tool at one stop lie on a line. It begins with the tool that it holds, and takes
// each tool's holes from the nearer end.
void sweep(std::span<Work> holes, std::uint32_t& tool, double& q_mm) {
  const auto q_of = [](const Work& hole) { return hole.hole()->at.y; };
  const auto size_of = [](const Work& hole) { return tool_of(hole.task()); };
  if (holes.size() > 1) {
    std::ranges::sort(holes, {}, [&](const Work& hole) { return std::pair(q_of(hole), hole.index); });
    const auto overlap = [&](const Work& a, const Work& b) {
      return q_of(b) - q_of(a) < (a.hole()->diameter.mm + b.hole()->diameter.mm) / 2;
    };
    const bool is_bound = std::ranges::adjacent_find(holes, overlap) != holes.end();
    std::ranges::sort(holes, {}, [&](const Work& hole) {
      if (is_bound) return std::tuple(false, 0U, 0.0, hole.index);
      return std::tuple(size_of(hole) != tool, size_of(hole), q_of(hole), hole.index);
    });
    for (auto first = holes.begin(); first != holes.end() && !is_bound;) {
      const auto end = std::find_if(first, holes.end(), [&](auto& hole) { return size_of(hole) != size_of(*first); });
      if (std::abs(q_of(end[-1]) - q_mm) < std::abs(q_of(*first) - q_mm)) std::reverse(first, end);
      q_mm = q_of(end[-1]);
      first = end;
    }
  }
  tool = size_of(holes.back());
  q_mm = q_of(holes.back());
}

Works swept(Works works) {
  Tools tools{};
  std::array<double, 3> qs_mm{};
  for (auto first = works.begin(); first != works.end();) {
    const auto end = std::find_if(first + 1, works.end(), [&](const Work& other) {
      return !is_one_stop(*first, other) || other.task().side != first->task().side ||
             head_of(other) != head_of(*first) || other.hole()->tool != first->hole()->tool;
    });
    if (first->hole() != nullptr) sweep({first, end}, tools[head_of(*first)], qs_mm[head_of(*first)]);
    first = end;
  }
  return works;
}

// For the first piece, and for the next.
std::array<WorkClock::Time, 2> times_of(const Works& works) {
  WorkClock clock(*works.front().recipe);
  return {clock.time_of(works), clock.time_of(works)};
}

void take_order(BeamRecipe& recipe, const Works& works) {
  std::vector<Task> tasks;
  std::vector<Step> steps;
  tasks.reserve(works.size());
  steps.reserve(works.size());
  for (const Work& work : works) {
    Step& step = recipe.steps[work.index];
    if (!steps.empty()) step.due_um = std::max(step.due_um, steps.back().due_um);
    steps.push_back(std::move(step));
    tasks.push_back(std::move(recipe.tasks[work.index]));
  }
  recipe.tasks = std::move(tasks);
  recipe.steps = std::move(steps);
}

}  // namespace

void shorten_tour(BeamRecipe& recipe, const Driver& machine, Remarks& remarks) {
  if (machine.shop->effort == optimise::Effort::none || recipe.tasks.empty()) return;
  Works plain;
  plain.reserve(recipe.tasks.size());
  for (std::size_t index = 0; index < recipe.tasks.size(); ++index) plain.push_back({&recipe, index});
  const auto plain_times = times_of(plain);
  recipe.tour.plain_s = plain_times[0].travel_s;
  Works best;
  const auto is_same = [](const Works& a, const Works& b) {
    return std::ranges::equal(a, b, {}, &Work::index, &Work::index);
  };
  const auto weigh = [&](Works works) {
    if (is_same(works, plain)) return;
    const auto times = times_of(works);
    const double saved_s =
        std::min(plain_times[0].all_s() - times[0].all_s(), plain_times[1].all_s() - times[1].all_s());
    if (saved_s < recipe.tour.saved_s + kLeastSavingS) return;
    recipe.tour.saved_s = std::min(saved_s, recipe.tour.plain_s);
    best = std::move(works);
  };
  weigh(swept(plain));
  // Work on a turned bar is taken out of its turn when the job is written, and relies on when the rest is due.
  if (std::ranges::all_of(recipe.steps, [](const Step& step) { return step.approach.turn.deg == 0; })) {
    if (Works works = toured(plain, machine, remarks); !is_same(works, plain)) weigh(swept(std::move(works)));
  }
  if (!best.empty()) take_order(recipe, best);
  shorten_strokes(recipe.tasks, axis_speeds_mm_s(recipe), machine, recipe.tour, remarks);
}

}  // namespace steelpost::drivers::beam
