#include "drivers/parts/task_order.hpp"

namespace steelpost::drivers {
namespace {

// Side by side, so that a bar is turned over once at most. Marks on the back of a web come before its front is burnt.
auto rank_of(const Task& task, const kernel::Section& section) {
  const bool waits = task.side != Face::h || kernel::has_wall(section, Face::h);
  std::tuple<int, double, double, double> tool;
  if (const auto* drilling = std::get_if<Drilling>(&task.work)) {
    tool = {static_cast<int>(drilling->tool), drilling->diameter.mm, drilling->cone.deg, drilling->at.x};
  } else if (const auto* punching = std::get_if<Punching>(&task.work)) {
    tool = {0, punching->diameter.mm, 0, punching->strokes.front().x};
  }
  // A tap comes last of all that turns or strikes, since its hole may have been punched.
  const bool taps = std::holds_alternative<Drilling>(task.work) && std::get<Drilling>(task.work).taps();
  return std::tuple(waits, task.side, task.frees_steel, 2 * task.work.index() + (taps ? 3 : 0), tool);
}

}  // namespace

void order_tasks(std::vector<Task>& tasks, const kernel::Section& section) {
  std::ranges::stable_sort(tasks, {}, [&](const Task& task) { return rank_of(task, section); });
}

}  // namespace steelpost::drivers
