#pragma once

#include "drivers/bar_bender/layers.hpp"
#include "drivers/bending/bending_head.hpp"

namespace steelpost::drivers::bending {

inline constexpr double kConveyorMmS = 1500;
inline constexpr double kLoadS = 5;
inline constexpr double kShearS = 1.5;     // each way
inline constexpr double kHandlingS = 0.5;  // each way, for the transfer, the gripper and the unloader

// All figures are assumed.
struct LineSettings : BenderSettings {
  LineSettings();

  std::vector<double> stock_lengths_mm{12'000, 14'000, 15'000, 18'000};
  std::vector<Point> bars_in_stroke{{10, 6}, {16, 4}, {25, 2}};  // up to a diameter, so many
  double least_clamped_mm = 50;
  double head_gap_mm = 700;
  double guard_mm = 4000;
  int pockets = 24;
  double shortest_remnant_mm = 2000;
};

// The gripper stands at 0 on the heads' rail. Head 1 works below it on the end that was sheared first, and head 2
// above it on the other.
struct LineWiring {
  LineWiring(Description blank, const LineSettings& settings);

  Description machine;
  Tool load;  // brings new stock up to the blade, in place of what is left
  Tool shear;
  Tool transfer;  // from the pocket to the heads
  Tool gripper;
  Tool unload;  // empties both
  OutputId bars{};
  OutputId grip_at{};  // from the first end
  AxisId feed{};
  std::array<BendingHead, 2> heads;
  std::array<AxisId, 2> travel{};
};

void write_line_job(std::span<const Lot> lots, const CuttingPlan& plan, const LineSettings& settings,
                    const LineWiring& wiring, JobWriter& job);

}  // namespace steelpost::drivers::bending
