#pragma once

#include "drivers/setting.hpp"

namespace steelpost::drivers {

// For a plate table that keeps its own controller. All figures are assumed.
struct GcodeSettings {
  std::string dialect = "linuxcnc";
  std::string height = "fixed";
  double travel_height_mm = 25;
  double pierce_height_mm = 3.8;
  double cut_height_mm = 1.5;
  double probe_play_mm = 0;

  std::vector<Setting> settings() {
    return {{"gcode_dialect", "Of --emit gcode", &dialect, 0, 0, {"linuxcnc", "grbl"}},
            {"gcode_height", "How its torch finds the surface", &height, 0, 0, {"fixed", "probe", "controller"}},
            {"gcode_travel_height_mm", "Above the sheet, between cuts", &travel_height_mm, 5, 300},
            {"gcode_pierce_height_mm", "While the torch pierces", &pierce_height_mm, 0.5, 50},
            {"gcode_cut_height_mm", "While it cuts", &cut_height_mm, 0.2, 50},
            {"gcode_probe_play_mm", "From touching the sheet until the switch trips", &probe_play_mm, 0, 20}};
  }
};

}  // namespace steelpost::drivers
