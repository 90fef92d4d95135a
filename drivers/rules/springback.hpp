#pragma once

#include "drivers/rules/supply.hpp"

namespace steelpost::drivers {

// How one steel springs back on one machine.
struct Springback {
  Length diameter;
  double yield_strain = 0;
  // What the plant has measured beyond the model, on each bend that the tool makes that way round. Rolling gets none.
  Angle measured_positive;
  Angle measured_negative;

  // The model: 0 where the bar springs back straight. It takes an arc sine, so keep it for bends of one radius.
  [[nodiscard]] double kept_share(Length centre_radius) const;
  // The magnitude to bend to, so that `bend` is left. `bend` has the sign of the tool's travel, and `kept` is above 0.
  [[nodiscard]] Angle loaded(Angle bend, double kept) const {
    return bend.magnitude() * (1 / kept) + (bend.deg > 0 ? measured_positive : measured_negative);
  }
};

// One machine's measured corrections.
class SpringbackTable {
 public:
  // The key `springback`.
  void add_settings(std::vector<Setting>& settings);
  // The row that names the most of diameter, grade and direction holds; of two such rows, the later.
  [[nodiscard]] Springback of(const Steel& steel, const Driver& machine) const;

 private:
  struct Row {
    double diameter_mm = 0;
    std::string grade;
    std::string direction = "both";
    double extra_deg = 0;

    std::vector<Setting> settings();
  };

  RowsOf<Row> measured_;
};

}  // namespace steelpost::drivers
