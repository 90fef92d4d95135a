#pragma once

#include "drivers/job/part_shape.hpp"
#include "drivers/press_brake/fold_recipe.hpp"
#include "drivers/press_brake/settings.hpp"

namespace steelpost::drivers::brake {

// Null, with an error among the remarks, where the machine cannot fold it. `flat` is the plate as it was cut.
std::unique_ptr<FoldRecipe> plan_folds(const Part& part, const PartShape* flat, const Settings& settings,
                                       const Driver& machine, Remarks& remarks);

}  // namespace steelpost::drivers::brake
