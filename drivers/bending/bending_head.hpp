#pragma once

#include "drivers/bending/bar_recipe.hpp"
#include "drivers/bending/bender_settings.hpp"

namespace steelpost::drivers::bending {

// The signals and axes of one bending head. Each name begins with the head's prefix.
struct BendingHead {
  Tool tool;  // raises mandrel and pin through the table
  Selector mandrel;
  OutputId stretch{};  // tells the simulated steel what the order says of it
  AxisId pin{};
  AxisId side{};
  AxisId roller{};

  // `tool` is the machine's already.
  void add_to(Description& machine, const std::string& prefix, const BenderSettings& settings);

  // From the roller's coming in to its leaving. `targets` are where the arc ends.
  void roll(const Bend& bend, std::initializer_list<Target> targets, Program& program) const;
};

// The mandrel of the first bend from that end of the bar, in micrometres; `otherwise` where it has none.
std::int32_t first_mandrel(const BarRecipe& recipe, bool from_last_leg, std::int32_t otherwise);

}  // namespace steelpost::drivers::bending
