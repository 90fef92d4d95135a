#include "drivers/rules/springback.hpp"

#include "drivers/job/job_writer.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "kernel/bar/springback.hpp"

namespace steelpost::drivers {

double Springback::kept_share(Length centre_radius) const {
  return kernel::kept_share(diameter, centre_radius, yield_strain);
}

std::vector<Setting> SpringbackTable::Row::settings() {
  return {{"diameter_mm", "0 for every diameter", &diameter_mm, 0, 60},
          {"grade", "Empty for every grade", &grade},
          {"direction", "Of the tool", &direction, 0, 0, {"both", "positive", "negative"}},
          {"extra_deg", "By how much a bend came out too open; negative for too tight", &extra_deg, -10, 10, {}, true}};
}

void SpringbackTable::add_settings(std::vector<Setting>& settings) {
  settings.push_back({"springback", "Measured corrections to the model of springback", &measured_});
}

Springback SpringbackTable::of(const Steel& steel, const Driver& machine) const {
  Springback springback{steel.diameter, steel.yield_mpa / kSteelModulusMpa};
  int best_positive = 0;
  int best_negative = 0;
  for (const Row& row : measured_.rows) {
    if (row.diameter_mm > 0 && !same_size({row.diameter_mm}, steel.diameter)) continue;
    if (!row.grade.empty() && !machine.shop->same_grade(row.grade, steel.grade)) continue;
    const int named = (row.diameter_mm > 0 ? 1 : 0) + (row.grade.empty() ? 0 : 1) + (row.direction == "both" ? 0 : 1);
    if (row.direction != "negative" && named >= best_positive) {
      best_positive = named;
      springback.measured_positive = {row.extra_deg};
    }
    if (row.direction != "positive" && named >= best_negative) {
      best_negative = named;
      springback.measured_negative = {row.extra_deg};
    }
  }
  return springback;
}

}  // namespace steelpost::drivers
