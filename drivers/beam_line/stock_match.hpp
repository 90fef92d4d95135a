#pragma once

#include "drivers/beam_line/beam_recipe.hpp"

namespace steelpost::drivers::beam {

// Fills the recipe's section, stock and material, by size and grade. The profile's name is only a label.
void choose_stock(const BeamPlanning& planning);

}  // namespace steelpost::drivers::beam
