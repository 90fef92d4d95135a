#pragma once

#include <memory>

#include "drivers/stock/yard.hpp"

namespace steelpost::drivers {

struct CuttingLayout;  // drivers/stock/cutting_layout.hpp
struct NestLayout;     // drivers/stock/nest_layout.hpp

// What an optimiser has reached on one machine, beside the same work under `--no-optimise`.
struct Saving {
  std::string machine;
  std::string optimiser;  // "cutting", "nesting", "tours" or "changeovers"
  std::string unit;       // "mm", "mm2", "s" or "changes"
  double plain = 0;
  double optimised = 0;
};

// What the jobs of one run draw on, and what is found out while they are written.
struct PlanContext {
  Yard yard;
  std::vector<Saving> savings;
  std::vector<std::shared_ptr<const CuttingLayout>> cutting_plans;
  std::vector<std::shared_ptr<const NestLayout>> nests;

  // Adds to the row of that machine and optimiser.
  void add_saving(const Saving& saving);
};

}  // namespace steelpost::drivers
