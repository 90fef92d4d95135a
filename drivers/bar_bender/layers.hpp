#pragma once

#include "drivers/stock/cutting_plan.hpp"

namespace steelpost::drivers::bending {

// `cuts` strokes of the shear fill the pocket, and the heads bend all that is in it. That is done `repeat` times.
struct Cycles {
  std::size_t lot = 0;
  std::uint32_t cuts = 0;
  std::uint32_t repeat = 0;
};

// Stock bars that lie side by side on the shear line, and are cut together.
struct Layer {
  Length length;
  std::uint32_t bars = 1;
  std::vector<Cycles> work;
  std::uint32_t repeat = 1;
};

// Equal bars lie together, as many as each of their lots allows.
std::vector<Layer> layers_of(const StockBar& bar, std::span<const Lot> lots);

// The bars of one job on a shear, which trims nothing and takes no kerf.
class ShearLine final : public BarLine {
 public:
  // A piece this much longer than its stock still counts as fitting.
  static constexpr double kNoiseMm = 0.02;

  ShearLine(std::span<const Lot> lots, std::vector<double> lengths_mm);

  // Each lot first takes the bars that it uses up. What is left of it comes from single bars, which it shares with its
  // neighbours.
  [[nodiscard]] std::vector<StockBar> plain_plan(std::span<const Lot> lots) const override;
  void describe(CuttingLayout& layout) const override;
  [[nodiscard]] optimise::cutting::Way way_of(std::size_t shape) const override;
  void lay(const StockBar& bar, CuttingLayout::Bar& laid) const override;

 private:
  std::span<const Lot> lots_;
  std::vector<double> lengths_mm_;  // rising
};

}  // namespace steelpost::drivers::bending
