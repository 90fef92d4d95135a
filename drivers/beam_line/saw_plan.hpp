#pragma once

#include "drivers/beam_line/stock_bars.hpp"
#include "drivers/beam_line/turning.hpp"

namespace steelpost::drivers::beam {

struct SawRules {
  double shortest_remnant_mm = 1000;
  bool turns_parts = true;

  void add_settings(std::vector<Setting>& settings);
};

// The parts of one job, in each way that they may lie on a saw's bars.
class SawLine final : public BarLine {
 public:
  // The lots' recipes are planned with `settings`.
  SawLine(std::span<const Lot> lots, std::vector<double> lengths_mm, const Settings& settings, const SawRules& rules,
          const Driver& machine);

  CuttingPlan plan(const JobPlace& place, PlanContext& context) const;

  // The job's lots, and then a lot for each turned shape, with its own recipe. A bar's shares count these.
  [[nodiscard]] std::span<const Lot> shapes() const { return shapes_; }
  [[nodiscard]] std::size_t lot_of(std::size_t shape) const;
  [[nodiscard]] Turn turn_of(std::size_t shape) const;
  // Which of its item's operations that one of the shape's recipe is.
  [[nodiscard]] std::uint32_t ordered_operation(std::size_t shape, std::size_t operation) const;

  [[nodiscard]] std::vector<StockBar> plain_plan(std::span<const Lot> lots) const override;
  void describe(CuttingLayout& layout) const override;
  [[nodiscard]] optimise::cutting::Way way_of(std::size_t shape) const override;
  void lay(const StockBar& bar, CuttingLayout::Bar& laid) const override;

 private:
  struct Turned {
    std::size_t lot = 0;
    TurnedPart part;
  };

  std::span<const Lot> lots_;
  const Settings& settings_;
  const Driver& machine_;
  BarRules rules_;
  std::vector<Lot> shapes_;
  std::vector<Turned> turned_;
  // Parts of one stock may differ by a rounding in their height and width.
  Point least_size_;
  Point most_size_;
};

}  // namespace steelpost::drivers::beam
