#include "drivers/bending/bar_planner.hpp"

#include "drivers/bending/spiral_zones.hpp"

namespace steelpost::drivers::bending {
namespace {

using kernel::BarLeg;
using kernel::Obstacle;
using kernel::Operation;

constexpr double kNoiseMm = 0.01;
// A hook of 180 degrees comes back a little more from a file that rounds its corners.
constexpr double kMostBendDeg = 180.5;
// The tightest arc that a roller makes, in diameters of the bar and in its own distances from the mandrel (assumed).
constexpr double kLeastRollDiameters = 6;
constexpr double kLeastRollDistances = 1.5;

struct LegOperations {
  std::uint32_t feed = 0;
  std::uint32_t twist = 0;
  std::uint32_t bend = 0;
};

Length least_roll_radius(const BenderSettings& settings, Length diameter) {
  return std::max(diameter * kLeastRollDiameters, Length{settings.roller_ahead_mm * kLeastRollDistances});
}

// How much a segment would have to grow on a machine that has every mandrel.
Length growth_as_ordered(Bar bar, Mandrels mandrels, const Driver& machine) {
  Remarks said_already;
  mandrels.diameters_mm.clear();
  mandrels.choose(bar, machine, said_already);
  std::vector<BarLeg> legs(bar.segments.size());
  return kernel::expand_bar(bar.segments, legs).grown_by;
}

const char* name_of(Obstacle obstacle) {
  switch (obstacle) {
    case Obstacle::floor: return "the floor";
    case Obstacle::guard: return "the guard on the operator's side";
    case Obstacle::table: return "the table";
    case Obstacle::cutter_housing: return "the cutter housing";
    case Obstacle::mandrel: return "the mandrel";
    case Obstacle::pin: return "the bending pin";
    case Obstacle::incoming_bar: return "the incoming wire";
    default: return "its own other end";
  }
}

}  // namespace

// Memory that is kept from bar to bar. It holds nothing that the next one reads.
struct BarPlanner::Scratch {
  std::vector<BarLeg> legs;
  std::vector<kernel::BendLoad> loads;
  std::vector<kernel::Link> links;
  std::vector<kernel::BendStep> steps;
  std::vector<LegOperations> operations;

  static Scratch& of_this_thread() {
    thread_local Scratch scratch;
    return scratch;
  }

  void make_room(std::size_t segments) {
    if (legs.size() >= segments) return;
    legs.resize(segments);
    loads.resize(segments);
    links.resize(2 * segments);
    steps.resize(segments);
    operations.resize(segments);
  }
};

BarPlanner::BarPlanner(const BenderSettings& settings, const Driver& machine, Remarks& remarks)
    : settings_(settings), machine_(machine), remarks_(remarks), scratch_(Scratch::of_this_thread()) {}

kernel::BarWork BarPlanner::work() const { return {legs_, std::span(scratch_.loads).first(legs_.size())}; }
kernel::SearchStorage BarPlanner::storage() { return {scratch_.links, scratch_.steps}; }

std::size_t BarPlanner::number_of(std::size_t segment) const {
  return 1 + segment -
         static_cast<std::size_t>(std::ranges::lower_bound(added_segments_, segment) - added_segments_.begin());
}

void BarPlanner::error_at(std::size_t segment, const char* code, Words words) {
  remarks_.error(code, 0, words);
  remarks_.at_segment(number_of(segment) - 1);
}

bool BarPlanner::expand(const Bar& ordered) {
  settings_.wire.check(ordered.diameter, machine_.name, 0, remarks_);
  if (remarks_.failed()) return false;
  const Steel steel = settings_.supply.match(ordered.diameter, ordered.grade, machine_, 0, remarks_);
  recipe_ = std::make_unique<BarRecipe>();
  Bar& bar = recipe_->bar = ordered;
  settings_.mandrels.choose(bar, machine_, remarks_);
  if (remarks_.failed()) return false;
  springback_ = settings_.springback.of(steel, machine_);
  recipe_->material = steel.name();
  recipe_->yield_mpa = steel.yield_mpa;
  recipe_->springback_positive = springback_.measured_positive;
  recipe_->springback_negative = springback_.measured_negative;
  added_segments_ = blend_spiral_zones(bar, remarks_);

  scratch_.make_room(bar.segments.size());
  const kernel::BarExpansion expansion = kernel::expand_bar(bar.segments, scratch_.legs);
  legs_ = expansion.legs;
  if (expansion.grown_by.mm > kNoiseMm && !settings_.mandrels.diameters_mm.empty() &&
      expansion.grown_by.mm > growth_as_ordered(ordered, settings_.mandrels, machine_).mm + kNoiseMm) {
    error_at(expansion.segment, "MinSegLen",
             {"has a segment ", number_of(expansion.segment), " that is ", expansion.grown_by,
              " too short for the next larger mandrel of ", machine_.name,
              ", so it cannot keep its outer dimensions. Add a smaller one to mandrels_mm."});
  } else if (expansion.grown_by.mm > kNoiseMm) {
    remarks_.warning("SegmentGrown", 0,
                     {"has a segment ", number_of(expansion.segment), " that is too short for its bends, and grows by ",
                      expansion.grown_by, ". Check its length and radius."});
    remarks_.at_segment(number_of(expansion.segment) - 1);
  }
  recipe_->length = expansion.cut_length;
  recipe_->weight_kg = wire_weight_kg(bar.diameter, expansion.cut_length);
  check_length();
  for (std::size_t index = 0; index + 1 < legs_.size() && !remarks_.failed(); ++index) load_bend(index);
  return !remarks_.failed();
}

void BarPlanner::check_length() {
  const Length length = recipe_->length;
  if (length.mm > settings_.most_length_mm + kNoiseMm) {
    remarks_.error("MaxBarLen", 0,
                   {"is ", length, " long; ", machine_.name, " takes at most ", Length{settings_.most_length_mm},
                    ". Split it with a lap."});
  } else if (length.mm < settings_.least_length_mm) {
    remarks_.error("MinBarLen", 0,
                   {"is ", length, " long; ", machine_.name, " cuts at least ", Length{settings_.least_length_mm},
                    ". Lengthen it, or cut it by hand."});
  }
}

const BarPlanner::Tooling& BarPlanner::tooling_for(Length radius) {
  if (radius != tooling_.radius) {
    tooling_ = {radius, kernel::pin_path(settings_.pin(), springback_.diameter, radius),
                springback_.kept_share(radius)};
  }
  return tooling_;
}

// From here on, `rolled` says which tool makes the turn.
void BarPlanner::load_bend(std::size_t index) {
  BarLeg& leg = legs_[index];
  const Length diameter = springback_.diameter;
  const Angle angle = leg.bend.magnitude();
  if (leg.stretch_per_radian.mm < 0 || leg.stretch_per_radian > diameter * 0.5) {
    error_at(leg.bend_segment, "BadStretch",
             {"stretches by ", leg.stretch_per_radian, " a radian before segment ", number_of(leg.bend_segment),
              "; a bar of ", diameter, " gains from 0 to ", diameter * 0.5, ". Correct the bending step."});
    return;
  }
  const bool needs_roller = leg.pitch.mm != 0 || settings_.mandrels.is_too_wide(leg.radius, diameter);
  if (needs_roller || leg.rolled || angle.deg > kMostBendDeg) {
    const std::vector<double>& listed_mm = settings_.mandrels.diameters_mm;
    const auto is_its_mandrel = [&](double mm) { return std::abs(mm + diameter.mm - 2 * leg.radius.mm) <= kNoiseMm; };
    const bool has_mandrel =
        leg.radius >= diameter && (listed_mm.empty() || std::ranges::any_of(listed_mm, is_its_mandrel));
    leg.rolled = needs_roller || leg.radius >= least_roll_radius(settings_, diameter) || !has_mandrel;
    if (leg.rolled) return check_roll(leg);
  }
  const Tooling& tooling = tooling_for(leg.radius);
  const Angle spare = Angle{kPinTravelDeg - settings_.pin_give_deg} + tooling.path.touch -
                      std::max(springback_.measured_positive, springback_.measured_negative);
  // The pin may have to follow an arc that curves away from it.
  const Angle most = std::min(Angle{kMostBendDeg}, (spare - Angle{45}) * tooling.kept);
  if (angle > most) {
    error_at(leg.bend_segment, "MaxBendAngle",
             {"has a bend of ", angle, " before segment ", number_of(leg.bend_segment), "; at this radius ",
              machine_.name, " bends at most ", most, ". Give it a radius of ", least_roll_radius(settings_, diameter),
              " or more, which can be rolled."});
    return;
  }
  scratch_.loads[index] = {std::max(springback_.loaded(angle, tooling.kept), springback_.loaded(-angle, tooling.kept)),
                           tooling.path.reach};
}

void BarPlanner::check_roll(const BarLeg& leg) {
  const Length ahead{settings_.roller_ahead_mm};
  const Length least = least_roll_radius(settings_, springback_.diameter);
  if (leg.radius >= least &&
      kernel::roller_offset(leg, springback_.diameter, springback_.yield_strain, ahead) < ahead) {
    return;
  }
  error_at(leg.bend_segment, "MinRollRadius",
           {"has an arc of radius ", leg.radius, " at segment ", number_of(leg.bend_segment), "; ", machine_.name,
            " rolls from ", least, " on, and has no mandrel for it. Give a larger radius."});
}

void BarPlanner::report(const kernel::Blockage& blockage) {
  const std::size_t number = number_of(blockage.segment);
  const auto too_short = [&](const char* tool) {
    error_at(blockage.segment, "MinSegLen",
             {"has ", blockage.straight, " of straight in segment ", number, "; ", machine_.name, tool, blockage.needed,
              ". Lengthen that leg."});
  };
  switch (blockage.obstacle) {
    case Obstacle::pin_reach: return too_short("'s pin needs ");
    case Obstacle::cutter_reach: return too_short("'s cutter needs ");
    case Obstacle::clamp_reach: return too_short("'s gripper needs ");
    case Obstacle::undecided:
      return remarks_.error(
          "TooLarge", 0,
          {"has too many turns for ", machine_.name, " to show that it is free of collisions. Split it."});
    case Obstacle::itself:
      return error_at(blockage.segment, "Collision",
                      {"runs into itself at the bend before segment ", number,
                       ", where its parts cannot pass each other. Open the loop, or give it a pitch."});
    default:
      return error_at(
          blockage.segment, "Collision",
          {"hits ", name_of(blockage.obstacle), " at the bend before segment ", number, " on ", machine_.name,
           ", and no other way to bend it is free. Change the legs beside that bend, or split the bar."});
  }
}

void BarPlanner::list_operations() {
  std::vector<Operation>& operations = recipe_->operations;
  const auto twists = std::ranges::count_if(legs_, [](const BarLeg& leg) { return leg.twist.deg != 0; });
  operations.reserve(2 * legs_.size() + static_cast<std::size_t>(twists));
  const auto next = [&] { return static_cast<std::uint32_t>(operations.size()); };
  Length gained_before;
  for (std::size_t index = 0; index < legs_.size(); ++index) {
    const BarLeg& leg = legs_[index];
    const Length gained = leg.stretch();
    // Where a leg has no feed or no twist, these point at its next operation.
    LegOperations& listed = scratch_.operations[index];
    listed.feed = next();
    const Length feed = leg.straight - (gained_before + gained) * 0.5;
    if (feed.mm > 0) operations.push_back(Operation::feed(feed));
    listed.twist = next();
    if (leg.twist.deg != 0) operations.push_back(Operation::rotate(leg.twist));
    listed.bend = next();
    operations.push_back(index + 1 == legs_.size() ? Operation::cut()
                         : leg.rolled              ? Operation::roll(leg.bend, leg.radius, leg.pitch)
                                                   : Operation::bend(leg.bend, leg.radius, gained));
    gained_before = gained;
  }
}

// `past` is the steel up to the end of this end's last bend, and moves on to the end of this one.
Bend BarPlanner::bend_for(const kernel::BendStep& step, bool from_last_leg, Length& past) {
  const std::size_t straight = from_last_leg ? step.leg + 1 : step.leg;
  BarLeg leg = legs_[step.leg];
  leg.straight = legs_[straight].straight;
  leg.twist = legs_[straight].twist;
  const LegOperations& listed = scratch_.operations[straight];
  const std::uint32_t operation = scratch_.operations[step.leg].bend;
  Bend bend{.stretch_per_radian = leg.stretch_per_radian,
            .twist = step.twist,
            .twist_pace = static_cast<float>(step.twist_pace),
            .pace = static_cast<float>(leg.rolled ? step.roll_mm_s : step.pace),
            .feed_operation = listed.feed < listed.twist ? listed.feed : operation,
            .twist_operation = listed.twist < listed.bend ? listed.twist : operation,
            .operation = operation,
            .from_last_leg = from_last_leg,
            .tool_stays_up = step.tool_stays_up};
  const Length arc = leg.arc();
  bend.past = past + leg.straight;
  past = bend.past + arc - leg.stretch();
  if (leg.rolled) {
    const double radians = leg.bend.magnitude().radians();
    bend.rolls = past - bend.past;
    bend.side =
        kernel::roller_offset(leg, springback_.diameter, springback_.yield_strain, {settings_.roller_ahead_mm}) *
        step.hand;
    bend.spiral_twist = Angle::from_radians(leg.rise_mm() * radians * radians / arc.mm);
    return bend;
  }
  const Tooling& tooling = tooling_for(leg.radius);
  Angle travel = springback_.loaded(leg.bend.magnitude() * step.hand, tooling.kept) + Angle{settings_.pin_give_deg};
  if (from_last_leg ? straight + 1 < legs_.size() : straight > 0) {
    const BarLeg& before = legs_[from_last_leg ? straight : straight - 1];
    if (before.rolled) travel = travel + kernel::travel_on_arc(before, leg, tooling.path.reach);
  }
  bend.past = past;
  bend.side = leg.radius * step.hand;
  bend.pin_parked = tooling.path.parked * -step.hand;
  bend.pin_pushed = (travel - tooling.path.touch) * step.hand;
  return bend;
}

void BarPlanner::number_steps(Cut cut) {
  std::vector<Operation>& operations = recipe_->operations;
  std::uint32_t count = 0;
  const auto number = [&](std::size_t operation) {
    if (operations[operation].step == 0) operations[operation].step = ++count;
  };
  if (cut == Cut::first) number(operations.size() - 1);
  for (const Bend& bend : recipe_->bends) {
    for (const std::uint32_t operation : {bend.feed_operation, bend.twist_operation}) {
      if (operation != bend.operation) number(operation);
    }
    number(bend.operation);
  }
  for (std::size_t operation = 0; operation < operations.size(); ++operation) number(operation);
}

std::unique_ptr<BarRecipe> BarPlanner::finish(const kernel::Way& way, Cut cut) {
  if (way.blockage.obstacle != Obstacle::none) {
    report(way.blockage);
    return nullptr;
  }
  list_operations();
  const std::array ends{way.steps.first(way.from_first_leg), way.steps.subspan(way.from_first_leg)};
  std::array<std::size_t, 2> made{};
  std::array<Length, 2> past{};
  std::vector<Bend>& bends = recipe_->bends;
  bends.reserve(way.steps.size());
  for (std::size_t end = way.last_leg_first ? 1 : 0; bends.size() < way.steps.size();) {
    if (made[end] == ends[end].size()) end = 1 - end;
    bends.push_back(bend_for(ends[end][made[end]++], end == 1, past[end]));
    if (!way.ends_at_once) continue;
    if (end == 1 && made[0] == made[1]) {
      Bend& partner = bends[bends.size() - 2];
      partner.with_next = !partner.is_roll() && !bends.back().is_roll();
    }
    end = 1 - end;
  }
  const LegOperations& last = scratch_.operations[way.from_first_leg];
  recipe_->last_feed_operation = last.feed < last.twist ? last.feed : scratch_.operations[legs_.size() - 1].bend;
  if (!bends.empty() && (cut == Cut::first || way.from_first_leg == 0)) number_steps(cut);
  const auto first_bend = std::ranges::find(bends, false, &Bend::is_roll);
  recipe_->rank = first_bend == bends.end() ? 0 : recipe_->mandrel_of(*first_bend).mm;
  recipe_->seconds = way.seconds;
  return std::move(recipe_);
}

}  // namespace steelpost::drivers::bending
