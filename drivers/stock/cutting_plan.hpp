#pragma once

#include "drivers/stock/bar_cutter.hpp"
#include "drivers/stock/cutting_layout.hpp"
#include "optimise/cutting/cutting.hpp"

namespace steelpost::drivers {

struct Share {
  std::size_t lot = 0;  // or, past the job's lots, the number of a turned shape
  std::uint32_t count = 0;
};

struct StockBar {
  Length length;
  std::vector<Share> shares;  // from the bar's front
  std::uint64_t repeat = 1;
  std::optional<std::size_t> row;  // of the yard
};

// What holds for every bar on one machine.
struct BarRules {
  std::vector<double> lengths_mm;  // that can be had without limit
  double trim_mm = 0;
  double dead_zone_mm = 0;
  double shortest_remnant_mm = 0;
  std::size_t most_open = 0;  // lots that are begun and not finished; 0 for no limit
  double noise_mm = 0;        // pieces that are this much too long still fit
};

// How the lots of one job lie on that machine's bars.
class BarLine {
 public:
  // One bar after another, with the lots as they come and none turned.
  [[nodiscard]] virtual std::vector<StockBar> plain_plan(std::span<const Lot> lots) const = 0;
  // Fills `shapes`, but for their items, and `ends`.
  virtual void describe(CuttingLayout& layout) const = 0;
  [[nodiscard]] virtual optimise::cutting::Way way_of(std::size_t shape) const = 0;
  // Fills `cuts` and `used_mm`, with the places that the job gives the pieces.
  virtual void lay(const StockBar& bar, CuttingLayout::Bar& laid) const = 0;

 protected:
  ~BarLine() = default;
};

struct CuttingPlan {
  std::vector<StockBar> bars;
  std::vector<std::string> names;  // of each bar's stock: the material, and which bar of the yard it is
  std::vector<StockUse> used;
};

// The best plan that passes the checker. It takes its bars from the context's yard, and leaves there its remnants, its
// layout and its saving.
CuttingPlan plan_cutting(const Driver& machine, const JobPlace& place, std::span<const Lot> lots, const BarRules& rules,
                         const BarLine& line, PlanContext& context);

// The key `min_remnant_mm`.
Setting remnant_setting(double& shortest_mm);

}  // namespace steelpost::drivers
