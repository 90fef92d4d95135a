#include "drivers/bending/bending_head.hpp"

#include "drivers/job/output_value.hpp"

namespace steelpost::drivers::bending {

void BendingHead::add_to(Description& machine, const std::string& prefix, const BenderSettings& settings) {
  mandrel = machine.add_selector(prefix + "mandrel_um", 2'000'000, settings.mandrel_change_s);
  stretch = machine.add_setting(prefix + "stretch_um", 100'000);
  pin = machine.add(Axis{.name = prefix + "pin",
                         .rotary = true,
                         .least = -kPinTravelDeg,
                         .most = kPinTravelDeg,
                         .speed = settings.bend_deg_s,
                         .acceleration = settings.bend_deg_s2,
                         .jerk = settings.bend_deg_s2 * 160 / 3});
  const auto add_slide = [&](const char* name, double travel_mm) {
    return machine.add(Axis{.name = prefix + name,
                            .least = -travel_mm,
                            .most = travel_mm,
                            .speed = 500,
                            .acceleration = 7500,
                            .jerk = 300'000,
                            .needs_inputs = bit_of(tool.off)});
  };
  side = add_slide("mandrel_side", settings.mandrels.most_mm / 2 + settings.wire.most_diameter_mm);
  roller = add_slide("roller", settings.roller_ahead_mm);
  // A hundredth of a millimetre here moves the end of a long arc by millimetres.
  machine.axes[index_of(roller)].in_position = 0.001;
}

// The roller moves only while the steel stands, so an arc has one radius from end to end.
void BendingHead::roll(const Bend& bend, std::initializer_list<Target> targets, Program& program) const {
  program.set(stretch, micrometres(bend.stretch_per_radian));
  program.settle();
  program.move({{roller, bend.side.mm}});
  program.settle();
  program.move(targets, bend.pace);
  program.settle();
  program.move({{roller, 0}});
  program.settle();
}

std::int32_t first_mandrel(const BarRecipe& recipe, bool from_last_leg, std::int32_t otherwise) {
  for (const Bend& bend : recipe.bends) {
    if (bend.from_last_leg == from_last_leg && !bend.is_roll()) return micrometres(recipe.mandrel_of(bend));
  }
  return otherwise;
}

}  // namespace steelpost::drivers::bending
