#pragma once

#include "drivers/stock/cutting_layout.hpp"
#include "drivers/stock/yard.hpp"

// Holds a cutting plan against what is wanted of it. It shares no code with the optimiser, nor with what lays the
// pieces out: it sees only where the corners of each piece lie.
namespace steelpost::drivers {

struct CuttingDemand {
  std::vector<std::uint64_t> counts;  // by lot
  std::vector<double> lengths_mm;     // that can be had besides the yard's
  double trim_mm = 0;
  double dead_zone_mm = 0;
  std::size_t most_open = 0;  // 0 for no limit
};

// The first thing that is wrong, as part of a sentence. Empty for a sound plan. Nothing is yet taken from `yard`.
std::string fault_of(const CuttingLayout& layout, const CuttingDemand& demand, const Yard& yard);

}  // namespace steelpost::drivers
