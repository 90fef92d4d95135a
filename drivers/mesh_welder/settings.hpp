#pragma once

#include "drivers/rules/supply.hpp"
#include "drivers/rules/weld_table.hpp"
#include "drivers/wire.hpp"
#include "kernel/mesh/cascade.hpp"
#include "kernel/mesh/strokes.hpp"

// All figures are assumed.
namespace steelpost::drivers::welder {

// The electrode's round face welds every crossing under it. Up to four share its heat.
inline constexpr double kElectrodeRadiusMm = 13;
inline constexpr int kMostSharingHeat = 4;
// How far a crossing may lie beside its place under a fixed press.
inline constexpr double kOffGridMm = 1;
// A weld with this share of the least heat still tacks two wires together.
inline constexpr double kTackShare = 0.1;

struct Settings {
  WireRange wire;
  Supply supply{Supply::Form::coils};
  double most_length_mm = 14'000;
  double most_width_mm = 4000;
  double least_spacing_mm = 25;
  bool lays_skew = true;
  bool lays_cross_below = true;

  int density_percent = 100;
  int border_rows = 1;
  double least_diameter_ratio = 0.6;
  double weld_to_bend_diameters = 4;
  double least_heat_a2s_mm4 = 1500;
  WeldTable programs;

  std::string press = "travelling";
  int head_count = 6;
  double head_gap_mm = 250;
  double press_pitch_mm = 50;
  std::string stroke_order = "fastest";
  double supply_a = 50'000;
  double transformer_a = 16'000;
  double duty_percent = 20;
  double duty_time_s = 20;
  double squeeze_s = 0.15;
  double hold_s = 0.1;
  double feed_mm_s = 1000;
  double head_mm_s = 1000;

  std::vector<Setting> settings();

  [[nodiscard]] bool has_fixed_press() const { return press == "fixed"; }
  // They reach past the widest mesh, which is shifted until its wires lie under them.
  [[nodiscard]] std::size_t electrode_count() const {
    return static_cast<std::size_t>(most_width_mm / press_pitch_mm) + 2;
  }
  [[nodiscard]] kernel::HeadBeam beam() const { return {static_cast<std::size_t>(head_count), {head_gap_mm}}; }
  [[nodiscard]] kernel::Transformer transformer() const;
};

}  // namespace steelpost::drivers::welder
