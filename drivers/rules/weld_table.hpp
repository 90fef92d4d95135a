#pragma once

#include "drivers/setting.hpp"

namespace steelpost::drivers {

// How two crossing wires are resistance welded.
struct WeldProgram {
  double thinner_mm = 0;
  double current_a = 0;
  double time_s = 0;
  double force_n = 0;
  double thicker_mm = 60;
  int number = 0;

  std::vector<Setting> settings();
};

// The built-in rows are assumed.
class WeldTable {
 public:
  WeldTable();

  // The key `welds`.
  void add_settings(std::vector<Setting>& settings);
  // Of the rows with that number, the one for the thinnest pair that is at least this one. Null where there is none.
  [[nodiscard]] const WeldProgram* program_for(kernel::Length a, kernel::Length b, int number = 0) const;
  [[nodiscard]] double longest_s() const;

 private:
  RowsOf<WeldProgram> programs_;
};

}  // namespace steelpost::drivers
