#include "drivers/rules/weld_table.hpp"

#include "drivers/rules/supply.hpp"

namespace steelpost::drivers {

std::vector<Setting> WeldProgram::settings() {
  return {{"thinner_mm", "For a thinner wire up to this", &thinner_mm, 2, 60, {}, true},
          {"thicker_mm", "And a thicker one up to this", &thicker_mm, 2, 60},
          {"current_a", "The welding current", &current_a, 100, 100'000, {}, true},
          {"time_s", "How long it flows", &time_s, 0.01, 5, {}, true},
          {"force_n", "With which the electrodes close", &force_n, 100, 100'000, {}, true},
          {"program", "Above 0: only for a WeldingPoint with this WeldingPrgNo", &number, 0, 1'000'000}};
}

WeldTable::WeldTable() {
  programs_.rows = {{5, 4500, 0.08, 1800},   {6, 5500, 0.12, 2500},   {8, 8000, 0.2, 3500},     {10, 10'000, 0.3, 5000},
                    {12, 12'000, 0.4, 6500}, {16, 16'000, 0.6, 9000}, {20, 20'000, 0.9, 12'000}};
}

void WeldTable::add_settings(std::vector<Setting>& settings) {
  settings.push_back({"welds", "Current, time and force for each pair of diameters", &programs_});
}

const WeldProgram* WeldTable::program_for(Length a, Length b, int number) const {
  const auto covers = [](double row_mm, Length wanted) { return row_mm >= wanted.mm || same_size({row_mm}, wanted); };
  const WeldProgram* best = nullptr;
  for (const WeldProgram& row : programs_.rows) {
    if (row.number != number || !covers(row.thinner_mm, std::min(a, b)) || !covers(row.thicker_mm, std::max(a, b)))
      continue;
    if (best == nullptr || std::pair(row.thinner_mm, row.thicker_mm) < std::pair(best->thinner_mm, best->thicker_mm))
      best = &row;
  }
  return best;
}

double WeldTable::longest_s() const {
  double longest_s = 0;
  for (const WeldProgram& row : programs_.rows) longest_s = std::max(longest_s, row.time_s);
  return longest_s;
}

}  // namespace steelpost::drivers
