#pragma once

#include <algorithm>

#include "drivers/beam_line/beam_recipe.hpp"
#include "drivers/stock/cutting_plan.hpp"

namespace steelpost::drivers::beam {

// How one part follows another on a bar.
struct Joint {
  bool shares_cut = false;    // one cut ends the first and starts the second
  std::int64_t pitch_um = 0;  // from the front of the first to the front of the second
};

Joint joint_between(const BeamRecipe& first, const BeamRecipe& second);

// Whether the longest of its own lengths of stock holds it.
inline bool fits_stock(const BeamRecipe& recipe) {
  return recipe.taken_mm() <= recipe.settings->usable_mm(std::ranges::max(*recipe.stock.lengths_mm));
}

// The plain plan. It fills one bar after another in the order given, and takes the shortest stock that holds each.
std::vector<StockBar> fill_stock_bars(std::span<const Lot> lots, std::vector<double> lengths_mm,
                                      const Settings& settings);

inline const BeamRecipe& recipe_of(const Lot& lot) { return static_cast<const BeamRecipe&>(*lot.recipe); }

}  // namespace steelpost::drivers::beam
