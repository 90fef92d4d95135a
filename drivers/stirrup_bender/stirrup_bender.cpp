#include "drivers/stirrup_bender/stirrup_bender.hpp"

#include "drivers/bending/bar_planner.hpp"
#include "drivers/bending/bending_head.hpp"
#include "drivers/job/output_value.hpp"

namespace steelpost::drivers {
namespace {

using bending::BarRecipe;
using bending::Bend;
using kernel::Obstacle;
using kernel::Solid;

constexpr double kTrimMm = 100;
constexpr double kCutterS = 0.15;  // each way
constexpr double kTwistDegS2 = 2000;
constexpr double kMostTwistDeg = 1e6;

// All figures are assumed.
struct Settings : bending::BenderSettings {
  double most_twin_diameter_mm = 12;
  double cutter_to_mandrel_mm = 150;
  double least_last_leg_mm = 20;  // half the cutter housing's length
  double housing_width_mm = 50;
  double housing_height_mm = 30;
  double table_ahead_mm = 100;
  double table_width_mm = 300;
  double table_depth_mm = 600;
  double table_tilt_deg = 45;
  double work_height_mm = 1500;
  double twist_deg_s = 180;
};

kernel::Head head_for(const Settings& settings, Length diameter) {
  const double radius_mm = diameter.mm / 2;
  const kernel::SineCosine tilt = kernel::sine_cosine({settings.table_tilt_deg});
  const double table_mm = settings.table_width_mm / 2 + radius_mm;
  const double housing_mm = settings.housing_width_mm / 2 + radius_mm;
  kernel::Head head = settings.head_for(diameter);
  head.boundary = {.name = Obstacle::floor,
                   .shape = Solid::Shape::half_space,
                   .radius_mm = settings.work_height_mm - radius_mm,
                   .outward = {0, tilt.sine, tilt.cosine}};
  head.table = {.name = Obstacle::table,
                .from = {-kernel::Box::kFar, -table_mm},
                .to = {settings.table_ahead_mm + radius_mm, table_mm},
                .bottom_mm = -settings.table_depth_mm - diameter.mm};
  head.housing = {.name = Obstacle::cutter_housing,
                  .from = {-settings.cutter_to_mandrel_mm - settings.least_last_leg_mm, -housing_mm},
                  .to = {-settings.cutter_to_mandrel_mm + settings.least_last_leg_mm, housing_mm},
                  .top_mm = settings.housing_height_mm,
                  .bottom_mm = -diameter.mm,
                  .least_lead_mm = settings.least_last_leg_mm + diameter.mm};
  head.twist = {settings.twist_deg_s, kTwistDegS2 * kernel::share::kPlannedAcceleration};
  return head;
}

struct Wiring {
  Wiring(Description blank, const Settings& settings) : machine(std::move(blank)) {
    head.tool = machine.add_tool("tool", {settings.tool_s, settings.tool_s});
    cutter = machine.add_tool("cutter", {kCutterS, kCutterS, 5});
    feed = machine.add(
        Axis{.name = "feed",
             .endless = true,
             .least = 0,
             .most = (settings.most_length_mm + settings.cutter_to_mandrel_mm + kTrimMm) * bending::kFeedReserve,
             .speed = settings.feed_mm_s,
             .acceleration = settings.feed_mm_s2,
             .jerk = 300'000,
             .needs_inputs = bit_of(cutter.off)});
    head.add_to(machine, "", settings);
    twist = machine.add(Axis{.name = "twist",
                             .rotary = true,
                             .endless = true,
                             .least = -kMostTwistDeg,
                             .most = kMostTwistDeg,
                             .speed = settings.twist_deg_s,
                             .acceleration = kTwistDegS2,
                             .jerk = 100'000,
                             .needs_inputs = bit_of(head.tool.off) | bit_of(cutter.off)});
    second_strand = machine.add_selector("second_strand", 1, 0.3);
    machine.figures = settings.figures();
    machine.figures.insert(machine.figures.end(), {{"cutter_to_mandrel_mm", {settings.cutter_to_mandrel_mm}},
                                                   {"cutter_housing_mm", {settings.least_last_leg_mm}},
                                                   {"housing_width_mm", {settings.housing_width_mm}},
                                                   {"housing_height_mm", {settings.housing_height_mm}},
                                                   {"table_ahead_mm", {settings.table_ahead_mm}},
                                                   {"table_width_mm", {settings.table_width_mm}},
                                                   {"table_depth_mm", {settings.table_depth_mm}},
                                                   {"table_tilt_deg", {settings.table_tilt_deg}},
                                                   {"work_height_mm", {settings.work_height_mm}}});
  }

  Description machine;
  bending::BendingHead head;
  Tool cutter;
  Selector second_strand;  // presses a second wire into the feed rolls
  AxisId feed{};
  AxisId twist{};
};

class CoilWriter {
 public:
  CoilWriter(const Settings& settings, const Wiring& wiring, JobWriter& job)
      : settings_(settings), wiring_(wiring), head_(wiring.head), job_(job), program_(job.program()) {}

  // Nobody knows where a wire ends until it has been cut once.
  void trim(bool both_strands) {
    program_.select(wiring_.second_strand, both_strands ? 1 : 0);
    program_.move({{wiring_.feed, kTrimMm}});
    program_.strike(wiring_.cutter);
    program_.zero(wiring_.feed);
    job_.end_run();
  }

  void write(const Lot& lot) {
    const auto& recipe = static_cast<const BarRecipe&>(*lot.recipe);
    const JobItem item = job_.add_item(lot, recipe.bar);
    const bool reversed = !recipe.bends.empty() && recipe.bends.front().from_last_leg;
    const std::uint32_t piece = job_.add_piece(item, {.x_axis = {reversed ? -1.0 : 1.0, 0}});
    const std::int32_t mandrel = first_mandrel(recipe, reversed, program_.value(head_.mandrel.output));
    const std::uint32_t pairs = recipe.pieces_at_once == 2 ? lot.count / 2 : 0;
    // Beginning with the strands as they are saves a change.
    const bool pairs_first = program_.value(wiring_.second_strand.output) == 1;
    for (const bool twin : {pairs_first, !pairs_first}) {
      const std::uint32_t cycles = twin ? pairs : lot.count - 2 * pairs;
      if (cycles == 0) continue;
      program_.select(wiring_.second_strand, twin ? 1 : 0);
      program_.select(head_.mandrel, mandrel);
      job_.end_run();
      write_cycle(recipe, item.first_operation, piece, twin ? 2 : 1);
      program_.select(head_.mandrel, mandrel);
      job_.end_run(cycles);
    }
  }

 private:
  void write_cycle(const BarRecipe& recipe, std::uint32_t first_operation, std::uint32_t piece, int strands) {
    for (int strand = 0; strand < strands; ++strand) program_.piece_started(piece);
    twist_deg_ = 0;
    for (const Bend& bend : recipe.bends) write_bend(recipe, bend, first_operation);
    // A last leg shorter than the way from cutter to mandrel is pulled back, over the sunk tool.
    program_.for_operation(first_operation + recipe.last_feed_operation);
    program_.release(head_.tool);
    program_.move({{wiring_.feed, settings_.feed_for_mm(recipe.length.mm)}, {head_.side, 0}, {head_.pin, 0}});
    program_.set(head_.stretch, 0);
    program_.for_operation(first_operation + static_cast<std::uint32_t>(recipe.operations.size()) - 1);
    const Program::Stroke stroke(program_);
    program_.strike(wiring_.cutter);
    program_.zero(wiring_.feed);
    if (twist_deg_ != 0) program_.zero(wiring_.twist);
    for (int strand = 0; strand < strands; ++strand) program_.piece_done(piece);
  }

  // The tool also sinks to end a block.
  void write_bend(const BarRecipe& recipe, const Bend& bend, std::uint32_t first_operation) {
    const double feed_mm = settings_.feed_for_mm(bend.past.mm + settings_.cutter_to_mandrel_mm);
    program_.for_operation(first_operation + bend.feed_operation);
    if (!bend.tool_stays_up || !program_.has_room()) {
      program_.release(head_.tool);
      program_.rest_point();
    }
    if (bend.is_roll()) {
      program_.move({{wiring_.feed, feed_mm}});
    } else {
      program_.select(head_.mandrel, micrometres(recipe.mandrel_of(bend)));
      program_.move({{wiring_.feed, feed_mm}, {head_.side, bend.side.mm}, {head_.pin, bend.pin_parked.deg}});
    }
    if (bend.twist.deg != 0) {
      program_.for_operation(first_operation + bend.twist_operation);
      program_.move_gently({wiring_.twist, twist_deg_ += bend.twist.deg}, bend.twist_pace);
    }
    program_.for_operation(first_operation + bend.operation);
    if (bend.is_roll()) {
      twist_deg_ += bend.spiral_twist.deg;
      head_.roll(bend, {{wiring_.feed, feed_mm + settings_.feed_for_mm(bend.rolls.mm)}, {wiring_.twist, twist_deg_}},
                 program_);
      return;
    }
    program_.set(head_.stretch, micrometres(bend.stretch_per_radian));
    program_.engage(head_.tool);
    program_.move_gently({head_.pin, bend.pin_pushed.deg}, bend.pace);
    program_.settle();
    program_.move({{head_.pin, bend.pin_parked.deg}});
  }

  const Settings& settings_;
  const Wiring& wiring_;
  const bending::BendingHead& head_;
  JobWriter& job_;
  Program& program_;
  double twist_deg_ = 0;
};

// A job's bars are sorted, and so lie all over a large order's memory.
void fetch_ahead(std::span<const Lot> next) {
  if (next.size() < 2) return;
  const auto& later = static_cast<const BarRecipe&>(*next[1].recipe);
  const auto& soon = static_cast<const BarRecipe&>(*next[0].recipe);
  for (const void* place :
       std::initializer_list<const void*>{&later, &later.bar, &later.bends, next[1].label.id.data(),
                                          soon.operations.data(), soon.bar.segments.data(), soon.bends.data()}) {
    __builtin_prefetch(place);
  }
}

class StirrupBender final : public Driver {
 public:
  StirrupBender() : Driver("stirrup-bender") {}

  [[nodiscard]] bool takes(const Workpiece& workpiece) const override { return workpiece.is<Bar>(); }

  std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const override {
    const Bar& bar = workpiece.as<Bar>();
    bending::BarPlanner planner(settings_, *this, remarks);
    if (!planner.expand(bar)) return nullptr;
    const kernel::Cutter cutter{{settings_.cutter_to_mandrel_mm}, {settings_.least_last_leg_mm}};
    kernel::Head head = head_for(settings_, bar.diameter);
    const bool plane =
        std::ranges::all_of(planner.legs(), [](auto& leg) { return leg.twist.deg == 0 && leg.pitch.mm == 0; });
    if (plane && bar.diameter.mm <= std::min(settings_.most_twin_diameter_mm, settings_.tool_height_mm / 2))
      head.strands = 2;
    kernel::Way way = search_from_coil(planner.work(), head, cutter, planner.storage());
    if (way.blockage.obstacle != Obstacle::none && head.strands == 2) {
      head.strands = 1;
      way = search_from_coil(planner.work(), head, cutter, planner.storage());
    }
    std::unique_ptr<BarRecipe> recipe = planner.finish(way, bending::BarPlanner::Cut::last);
    if (recipe == nullptr) return nullptr;
    recipe->pieces_at_once = static_cast<std::uint32_t>(head.strands);
    recipe->seconds += 2 * kCutterS + (recipe->bends.empty() ? 0 : 2 * settings_.tool_s);
    return recipe;
  }

  [[nodiscard]] Description describe() const override { return Wiring(blank_description(), settings_).machine; }

  std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job, PlanContext& /*context*/) const override {
    const Wiring wiring(blank_description(), settings_);
    job.add_stock(static_cast<const BarRecipe&>(*lots.front().recipe).stock({}));
    CoilWriter writer(settings_, wiring, job);
    writer.trim(
        std::ranges::any_of(lots, [](const Lot& lot) { return lot.count > 1 && lot.recipe->pieces_at_once > 1; }));
    for (std::size_t index = 0; index < lots.size(); ++index) {
      fetch_ahead(lots.subspan(index + 1));
      writer.write(lots[index]);
    }
    return {};
  }

 private:
  std::vector<Setting> own_settings() override {
    Settings& s = settings_;
    std::vector<Setting> all;
    s.add_settings(all);
    all.insert(all.end(),
               {{"max_twin_diameter_mm", "The thickest wire that runs as two strands; 0 for none",
                 &s.most_twin_diameter_mm, 0, 32},
                {"cutter_to_mandrel_mm", "From the blade to the mandrel's centre", &s.cutter_to_mandrel_mm, 20, 1000},
                {"min_last_leg_mm", "The straight that the cutter's housing needs", &s.least_last_leg_mm, 1, 1000},
                {"housing_width_mm", "Of the cutter's housing", &s.housing_width_mm, 10, 1000},
                {"housing_height_mm", "Of the cutter's housing above the table", &s.housing_height_mm, 5, 1000},
                {"table_ahead_mm", "From the mandrel to the table's front edge", &s.table_ahead_mm, 0, 20'000},
                {"table_width_mm", "Across the wire, which runs along its middle", &s.table_width_mm, 50, 20'000},
                {"table_depth_mm", "Of the machine's body behind the table", &s.table_depth_mm, 250, 20'000},
                {"table_tilt_deg", "From the level", &s.table_tilt_deg, 0, 90},
                {"work_height_mm", "Of the wire above the floor", &s.work_height_mm, 100, 20'000},
                {"twist_speed_deg_s", "The top speed of a twist", &s.twist_deg_s, 20, 1000}});
    return all;
  }

  Settings settings_;
};

}  // namespace

std::unique_ptr<Driver> make_stirrup_bender() { return std::make_unique<StirrupBender>(); }

}  // namespace steelpost::drivers
