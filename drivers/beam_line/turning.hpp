#pragma once

#include "drivers/beam_line/beam_recipe.hpp"
#include "drivers/stock/cutting_layout.hpp"

// A mitred part may lie turned on its bar, where the section then looks the same. It is planned again as it lies.
namespace steelpost::drivers::beam {

struct TurnedPart {
  Turn turn = Turn::none;
  std::unique_ptr<BeamRecipe> recipe;
  std::vector<std::uint32_t> operations;  // for each of the recipe's, the number of the same one as it is ordered
};

// Those turns that give it other ends, and that the line can make.
std::vector<TurnedPart> turned_ways(const Part& part, const BeamRecipe& recipe, const Driver& machine);

// In the view v.
kernel::Placement placement_of(Turn turn, const Part& part);

}  // namespace steelpost::drivers::beam
