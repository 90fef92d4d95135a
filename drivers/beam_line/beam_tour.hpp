#pragma once

#include "drivers/beam_line/beam_recipe.hpp"

namespace steelpost::drivers::beam {

// Reorders the tasks, which stand as they pass their tools, where that is faster both for the first piece of a job and
// for one that follows its like. A task that is put off becomes due with the one that it now follows.
void shorten_tour(BeamRecipe& recipe, const Driver& machine, Remarks& remarks);

}  // namespace steelpost::drivers::beam
