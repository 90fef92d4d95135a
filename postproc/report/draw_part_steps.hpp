#pragma once

#include "drivers/parts/task.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {

// An operation in the order of making, and the task that does it, if it has one.
struct WorkStep {
  std::size_t number = 0;  // from 1
  const kernel::Operation* operation = nullptr;
  const drivers::Task* task = nullptr;
};

std::vector<WorkStep> steps_of(const Outcome& outcome);

// The lines along which its torch runs.
std::span<const drivers::TorchPath> torch_paths_of(const WorkStep& step);

// The torch's paths with their pierces and directions, the way from each step to the next, and the steps' numbers.
// `steps` are those of one view, whose steel fills `steel`. Where the view goes all round, so do the paths.
void draw_steps(std::span<const WorkStep> steps, const kernel::Box& steel, bool goes_round, const Projection& project,
                Svg& svg);

// Such as "1 saw 45°", "2–5 drill Ø22 on v" and "6 burn on o".
std::vector<std::string> order_of_work(std::span<const WorkStep> steps, bool names_faces, Units units);

}  // namespace steelpost::postproc
