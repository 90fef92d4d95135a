#include "drivers/stirrup_bender/bend_plan.hpp"

#include "kernel/bar/springback.hpp"

namespace steelpost::drivers::bender {
namespace {

using kernel::BarLeg;
using kernel::Operation;

constexpr double kNoiseMm = 0.01;
// So much straight wire reaches past the pin at the end of a bend.
constexpr double kPinOverlapMm = 1;

// EN 1992-1-1, table 8.1N.
Length least_mandrel(Length diameter) { return diameter * (diameter.mm <= 16 ? 4 : 7); }

class Planner {
 public:
  Planner(const Settings& settings, const std::string& machine, Remarks& remarks, BarRecipe& recipe)
      : settings_(settings), machine_(machine), remarks_(remarks), recipe_(recipe), diameter_(recipe.bar.diameter) {}

  void choose_mandrels() {
    Length last_wanted{-1};
    Length chosen;
    for (kernel::BarSegment& segment : std::span(recipe_.bar.segments).subspan(1)) {
      if (segment.bend.magnitude().deg < 1e-4) continue;
      const bool ordered = segment.radius.mm > 0;
      const Length wanted = ordered ? segment.radius * 2 - diameter_ : least_mandrel(diameter_);
      if (wanted != last_wanted) chosen = mandrel_for(wanted, ordered);
      last_wanted = wanted;
      segment.radius = (chosen + diameter_) * 0.5;
    }
  }

  void plan(std::span<const BarLeg> legs) {
    Length fed;
    recipe_.operations.reserve(2 * legs.size());
    recipe_.bends.reserve(legs.size() - 1);
    for (const BarLeg& leg : legs.first(legs.size() - 1)) {
      fed = fed + leg.straight + leg.arc();
      recipe_.operations.push_back(Operation::feed(leg.straight));
      recipe_.operations.push_back(Operation::bend(leg.bend, leg.radius));
      plan_bend(leg, fed);
    }
    recipe_.operations.push_back(Operation::feed(legs.back().straight));
    recipe_.operations.push_back(Operation::cut());
    if (legs.size() > 1) check_straight(legs.back(), {settings_.least_last_leg_mm}, "'s cutter needs ");
  }

 private:
  Length mandrel_for(Length wanted, bool ordered) {
    if (wanted.mm > settings_.most_mandrel_mm + kNoiseMm) {
      remarks_.error("MaxMandrel", 0,
                     {"needs a mandrel of ", wanted, "; the largest of ", machine_, " is ",
                      Length{settings_.most_mandrel_mm}, ", and this version rolls no arcs. Make it another way."});
    } else if (wanted < diameter_) {
      remarks_.error("MinMandrel", 0,
                     {"has a bend of radius ", (wanted + diameter_) * 0.5, " along its centre line; ", diameter_,
                      " wire needs at least ", diameter_, ". Give a larger radius."});
    } else if (wanted.mm < least_mandrel(diameter_).mm - kNoiseMm) {
      remarks_.warning("SmallMandrel", 0,
                       {"is bent on a mandrel of ", wanted, ", as ordered; EN 1992-1-1 recommends at least ",
                        least_mandrel(diameter_), ". Check the order."});
    }
    if (settings_.mandrels_mm.empty() || remarks_.failed()) return wanted;

    double next_mm = kernel::Box::kFar;
    for (const double mandrel_mm : settings_.mandrels_mm) {
      if (mandrel_mm >= wanted.mm - kNoiseMm) next_mm = std::min(next_mm, mandrel_mm);
    }
    if (next_mm > settings_.most_mandrel_mm) {
      remarks_.error("MaxMandrel", 0,
                     {"needs a mandrel of ", wanted, " or more, and ", machine_, " has none. Add one to mandrels_mm."});
      return wanted;
    }
    if (next_mm > wanted.mm + kNoiseMm) {
      remarks_.warning("MandrelChanged", 0,
                       {ordered ? "asks for" : "would take", " a mandrel of ", wanted, "; ", machine_,
                        " uses its next larger one, ", Length{next_mm}, ", and keeps the outer dimensions."});
    }
    return {next_mm};
  }

  void plan_bend(const BarLeg& leg, Length fed) {
    if (leg.radius != tooling_.radius) tooling_ = tooling_for(leg.radius);
    const Angle angle = leg.bend.magnitude();
    const Angle loaded = tooling_.kept > 0 ? angle * (1 / tooling_.kept) + Angle{settings_.pin_give_deg} : Angle{1e9};
    if (angle.deg > 180.001 || (loaded - tooling_.touch).deg > kPinTravelDeg) {
      const double most_deg = (kPinTravelDeg + tooling_.touch.deg - settings_.pin_give_deg) * tooling_.kept;
      remarks_.error("MaxBendAngle", 0,
                     {"has a bend of ", angle, " after segment ", leg.segment + 1, "; at this radius ", machine_,
                      " bends at most ", Angle{std::min(180.0, most_deg)}, ". Make it another way."});
      return;
    }
    // Under load the arc is longer by the springback, and takes that from the straight before it.
    check_straight(leg, tooling_.reach + leg.radius * (loaded - angle).radians() + Length{kPinOverlapMm},
                   "'s pin needs ");
    const double hand = leg.bend.deg > 0 ? 1 : -1;
    recipe_.bends.push_back({.feed_to = fed + Length{settings_.cutter_to_mandrel_mm},
                             .mandrel = leg.radius * 2 - diameter_,
                             .mandrel_side = leg.radius * hand,
                             .pin_parked = tooling_.parked * -hand,
                             .pin_pushed = (loaded - tooling_.touch) * hand});
  }

  void check_straight(const BarLeg& leg, Length least, const char* needs) {
    if (leg.straight >= least) return;
    remarks_.error("MinSegLen", 0,
                   {"has ", leg.straight, " of straight in segment ", leg.segment + 1, "; ", machine_, needs, least,
                    ". Lengthen that leg."});
  }

  // The pin circles the mandrel, with `pin_gap_mm` between it and the wire where it is farthest away.
  struct Tooling {
    Length radius;
    Length reach;  // from the mandrel to where the pin touches
    Angle touch;
    Angle parked;
    double kept = 0;
  };

  [[nodiscard]] Tooling tooling_for(Length radius) const {
    const double touching_mm = radius.mm + (diameter_.mm + settings_.pin_diameter_mm) / 2;
    const double circle_mm = touching_mm + settings_.pin_gap_mm;
    return {radius,
            {std::sqrt(circle_mm * circle_mm - touching_mm * touching_mm)},
            kernel::arc_sine(touching_mm / circle_mm),
            kernel::arc_sine((touching_mm + settings_.pin_gap_mm / 2) / circle_mm),
            kernel::kept_share(diameter_, radius, settings_.yield_mpa / kSteelModulusMpa)};
  }

  const Settings& settings_;
  const std::string& machine_;
  Remarks& remarks_;
  BarRecipe& recipe_;
  Length diameter_;
  Tooling tooling_;
};

void check_length(Length length, const Settings& settings, const std::string& machine, Remarks& remarks) {
  if (length.mm > settings.most_length_mm + kNoiseMm) {
    remarks.error("MaxBarLen", 0,
                  {"is ", length, " long; ", machine, " takes at most ", Length{settings.most_length_mm},
                   ". Split it with a lap."});
  } else if (length.mm < settings.least_length_mm) {
    remarks.error("MinBarLen", 0,
                  {"is ", length, " long; ", machine, " cuts at least ", Length{settings.least_length_mm},
                   ". Lengthen it, or cut it by hand."});
  }
}

}  // namespace

std::unique_ptr<BarRecipe> plan_bends(const Bar& ordered, const Settings& settings, const std::string& machine,
                                      Remarks& remarks) {
  auto recipe = std::make_unique<BarRecipe>();
  recipe->bar = ordered;
  settings.wire.check(ordered.diameter, machine, 0, remarks);
  if (remarks.failed()) return nullptr;
  Planner planner(settings, machine, remarks, *recipe);
  planner.choose_mandrels();
  if (remarks.failed()) return nullptr;

  std::vector<BarLeg> storage(ordered.segments.size());
  const kernel::BarExpansion expansion = kernel::expand_bar(recipe->bar.segments, storage);
  if (std::ranges::any_of(expansion.legs, [](const BarLeg& leg) {
        return leg.twist.deg != 0 || leg.rolled || leg.stretch().mm != 0;
      })) {
    remarks.error("NotSupported", 0,
                  {"has a twist, an arc or a stretch; this version makes plane bends only. Make it another way."});
    return nullptr;
  }
  if (expansion.grown_by.mm > kNoiseMm) {
    remarks.warning("SegmentGrown", 0,
                    {"has a segment ", expansion.segment + 1, " that is too short for its bends, and grows by ",
                     expansion.grown_by, ". Check its length and radius."});
  }
  check_length(expansion.cut_length, settings, machine, remarks);
  planner.plan(expansion.legs);
  if (remarks.failed()) return nullptr;

  recipe->length = expansion.cut_length;
  recipe->weight_kg = wire_weight_kg(ordered.diameter, expansion.cut_length);
  recipe->material = coil_name(ordered.diameter, ordered.grade);
  recipe->rank = recipe->bends.empty() ? 0 : recipe->bends.front().mandrel.mm;
  return recipe;
}

}  // namespace steelpost::drivers::bender
