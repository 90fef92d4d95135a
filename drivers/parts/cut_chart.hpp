#pragma once

#include <array>

namespace steelpost::drivers {

struct CutRow {
  double thickness_mm;
  double speed_mm_min;
  double pierce_s;
  double kerf_mm;
};

// Mild steel. Up to 50 mm: oxygen plasma, from a third party's copy of Hypertherm's HPR chart. Above: oxy-fuel,
// assumed. A wall between two rows takes the thicker one, since the rows differ in current.
inline constexpr std::array<CutRow, 18> kCutChart{{
    {3, 6145, 0.2, 1.37},
    {5, 3670, 0.3, 1.53},
    {6, 3045, 0.3, 1.73},
    {8, 2430, 0.4, 1.79},
    {10, 1810, 0.5, 1.91},
    {12, 1410, 0.7, 2.00},
    {15, 1030, 0.8, 2.11},
    {20, 545, 0.9, 2.72},
    {22, 848, 1.4, 3.01},
    {25, 550, 1.8, 3.43},
    {30, 1283, 0.9, 4.04},
    {32, 1135, 1.0, 4.32},
    {35, 1430, 1.4, 4.41},
    {40, 1160, 1.9, 4.88},
    {50, 795, 5.2, 5.94},
    {60, 330, 40, 2.8},
    {80, 280, 55, 3.2},
    {100, 240, 70, 3.6},
}};

}  // namespace steelpost::drivers
