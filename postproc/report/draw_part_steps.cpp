#include "postproc/report/draw_part_steps.hpp"

#include <map>

#include "drivers/parts/part_work.hpp"

namespace steelpost::postproc {
namespace {

using drivers::sentence;
using kernel::Operation;
using kernel::OperationKind;

// More would only cover the holes that they number.
constexpr std::size_t kMostNumbers = 300;

auto key_of(const Operation& operation) { return std::tuple(operation.kind, operation.face, operation.figures); }

// A line that leaves an unrolled surface on one side comes back on the other. `round_mm` is 0 for a flat one.
std::vector<FlatLine> wrapped(const FlatLine& line, double round_mm) {
  if (round_mm == 0) return {line};
  double turns = std::floor(line.front().y / round_mm);
  std::vector<FlatLine> pieces{{line.front() - Point{0, turns * round_mm}}};
  for (std::size_t index = 1; index < line.size(); ++index) {
    const Point from = line[index - 1];
    const Point to = line[index];
    while (turns != std::floor(to.y / round_mm)) {
      const bool rises = to.y > from.y;
      const double x_mm = from.x + (to.x - from.x) * ((turns + (rises ? 1 : 0)) * round_mm - from.y) / (to.y - from.y);
      pieces.back().push_back({x_mm, rises ? round_mm : 0});
      pieces.push_back({{x_mm, rises ? 0 : round_mm}});
      turns += rises ? 1 : -1;
    }
    pieces.back().push_back(to - Point{0, turns * round_mm});
  }
  return pieces;
}

void add_arrow(const drivers::TorchPath& path, const Projection& project, PathData& lines) {
  const kernel::Edge& longest = *std::ranges::max_element(path, {}, &kernel::Edge::length_mm);
  const Point tip = project(longest.point_at(0.5));
  const Point run = project(longest.point_at(0.51)) - tip;
  if (norm(run) < 0.15) return;
  const Point back = unit(run) * -6;
  for (const double side : {-0.5, 0.5}) lines.line(tip, tip + back + left_of(back) * side);
}

void add_number(std::size_t number, Point at, Svg& svg) {
  const std::string text = std::to_string(number);
  const double aside_px = Svg::width_px(text) / 2 + 4;
  for (const Point offset : {Point{aside_px, -9}, Point{aside_px, 9}, Point{-aside_px, -9}, Point{-aside_px, 9}}) {
    if (svg.label(at + offset, text, Svg::Anchor::middle, "step")) return;
  }
}

std::string words_for(const Operation& operation, bool names_faces, Units units) {
  const kernel::OperationNames names = kernel::names_of(operation.kind);
  std::string words = names.kind;
  const auto& figures = operation.figures;
  if (operation.kind == OperationKind::saw) {
    if (figures[1] != 0) words += sentence({" web ", kernel::Angle{figures[1]}});
    if (figures[2] != 0) words += sentence({" flange ", kernel::Angle{figures[2]}});
  } else if (operation.kind == OperationKind::fold) {
    words += sentence({" ", kernel::Angle{figures[0]}, " R", units.length(figures[1])});
  } else if (operation.kind == OperationKind::tap) {
    words += " M" + figure(figures[2]);
  } else if (operation.kind != OperationKind::burn && operation.kind != OperationKind::mark) {
    words += " Ø" + units.length(figures[2]);
  }
  return names.has_face && names_faces ? sentence({words, " on ", kernel::name_of(operation.face)}) : words;
}

}  // namespace

std::vector<WorkStep> steps_of(const Outcome& outcome) {
  std::vector<WorkStep> steps;
  if (outcome.recipe == nullptr) return steps;
  std::multimap<decltype(key_of({})), const drivers::Task*> tasks;
  if (const auto* recipe = dynamic_cast<const drivers::PartRecipe*>(outcome.recipe)) {
    for (const drivers::Task& task : recipe->tasks) tasks.emplace(key_of(task.operation), &task);
  }
  std::vector recipes{outcome.recipe};
  recipes.insert(recipes.end(), outcome.later_recipes.begin(), outcome.later_recipes.end());
  for (const drivers::Recipe* recipe : recipes) {
    for (const Operation& operation : recipe->operations) {
      WorkStep& step = steps.emplace_back(WorkStep{steps.size() + 1, &operation, nullptr});
      const auto found = tasks.lower_bound(key_of(operation));
      if (found != tasks.end() && found->first == key_of(operation)) step.task = tasks.extract(found).mapped();
    }
  }
  return steps;
}

std::span<const drivers::TorchPath> torch_paths_of(const WorkStep& step) {
  const auto* burning = step.task != nullptr ? std::get_if<drivers::Burning>(&step.task->work) : nullptr;
  return burning != nullptr ? std::span(burning->paths) : std::span<const drivers::TorchPath>();
}

void draw_steps(std::span<const WorkStep> steps, const kernel::Box& steel, bool goes_round, const Projection& project,
                Svg& svg) {
  const double round_mm = goes_round ? steel.high.y : 0;
  const Projection place = [&](Point point) { return project(wrapped({point}, round_mm).front().front()); };
  const double saw_q_mm = (steel.low.y + steel.high.y) / 2;
  PathData torch;
  PathData pierces;
  PathData rapids;
  std::vector<std::pair<std::size_t, Point>> numbers;
  std::optional<Point> last;
  for (const WorkStep& step : steps) {
    if (step.operation->kind == OperationKind::saw)
      numbers.emplace_back(step.number, project({step.operation->figures[0], saw_q_mm}));
    const std::optional<Point> start = step.task != nullptr ? step.task->start() : std::nullopt;
    if (!start) continue;
    if (last) rapids.add({*last, *start}, place);
    last = start;
    numbers.emplace_back(step.number, place(*start));
    for (const drivers::TorchPath& path : torch_paths_of(step)) {
      if (path.empty()) continue;
      for (const FlatLine& piece : wrapped(flattened(path), round_mm)) torch.add(piece, project);
      add_arrow(path, place, torch);
      pierces.add({path.front().from}, place);
      last = path.back().to;
    }
  }
  svg.path("rapid", rapids);
  svg.path("torch", torch);
  svg.path("pierce", pierces);
  numbers.resize(std::min(numbers.size(), kMostNumbers));
  for (const auto& [number, at] : numbers) add_number(number, at, svg);
}

std::vector<std::string> order_of_work(std::span<const WorkStep> steps, bool names_faces, Units units) {
  std::vector<std::string> groups;
  for (std::size_t first = 0, end = 0; first < steps.size(); first = end) {
    const std::string words = words_for(*steps[first].operation, names_faces, units);
    while (end < steps.size() && words_for(*steps[end].operation, names_faces, units) == words) ++end;
    groups.push_back(std::to_string(first + 1) + (end > first + 1 ? "–" + std::to_string(end) : "") + " " + words);
  }
  return groups;
}

}  // namespace steelpost::postproc
