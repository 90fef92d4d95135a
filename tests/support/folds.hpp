#pragma once

#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"

namespace steelpost::test {

// A line of the block KA, across the plate at `x_mm`.
inline std::string fold_at(double x_mm, double angle_deg, double radius_mm = 4) {
  const std::string x = std::to_string(x_mm);
  return "  " + x + " 0 " + x + " 50 " + std::to_string(angle_deg) + " " + std::to_string(radius_mm) + "\n";
}

// 100 wide and 4 thick, of S355.
inline std::string folded(double length_mm, const std::string& folds, const std::string& blocks = "") {
  return replaced(nc(plate(length_mm, 100, 4), blocks + "KA\n" + folds), "S235", "S355");
}

// More keys for the press may follow.
inline std::string quick_press_brake() {
  return "[[machine]]\nkind = 'plate-table'\ntick_us = 4000\n"
         "[[machine]]\nkind = 'press-brake'\ntick_us = 4000\nhandling_s = 0.1\ntool_change_s = 0.1\n";
}

}  // namespace steelpost::test
