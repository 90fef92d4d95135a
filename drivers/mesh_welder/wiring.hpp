#pragma once

#include "drivers/mesh_welder/settings.hpp"

// x is the feed. Line wires are laid along it, or skew, before the first row; cross wires wait in a store.
namespace steelpost::drivers::welder {

inline constexpr double kRunOutMm = 200;
// A fixed press fires at most so many groups in one stroke, which then still fits into a block.
inline constexpr std::size_t kMostGroups = 64;
// Each output chooses among so many of its electrodes, as bits.
inline constexpr std::size_t kElectrodesInBank = 30;

// The values of `cross_shear`.
inline constexpr std::int32_t kCutIntoRow = 1;
inline constexpr std::int32_t kCutAndCloseRow = 2;

// Draws wire from a coil, cuts it, and puts it in its place across the feed.
struct Cutter {
  Selector coil;
  Tool shear;
  OutputId level{};  // from 0, upwards
  AxisId draw{};
  AxisId placer{};
};

struct Head {
  AxisId axis{};  // of a travelling one
  Tool press;     // its value is the force
  OutputId current{};
};

struct Wiring {
  Wiring(Description blank, const Settings& settings);

  struct Way {
    AxisId axis{};
    double distance = 0;
  };
  // Of one move from rest to rest.
  [[nodiscard]] double move_s(std::initializer_list<Way> ways) const;
  [[nodiscard]] double delay_s(InputId input) const;
  [[nodiscard]] double tick_s() const { return machine.tick_us / 1e6; }

  Description machine;
  Cutter line;
  Cutter cross;
  Tool lay_line;   // lays the cut wire, its leading end on the weld line
  Tool lay_cross;  // lays the store's next row on the weld line
  Tool eject;      // also empties the store
  AxisId feed{};
  std::optional<AxisId> swivel;
  std::vector<Head> heads;      // a fixed press is one
  std::vector<OutputId> banks;  // of its electrodes

 private:
  Cutter add_cutter(const std::string& name, double longest_mm, double widest_mm);
  Head add_press(const std::string& name, double most_fired_s, double most_closed_s);
  void add_travelling_heads(const Settings& settings, double longest_weld_s);
  void add_fixed_press(const Settings& settings, double longest_weld_s);
};

}  // namespace steelpost::drivers::welder
