#include "drivers/stirrup_bender/stirrup_bender.hpp"

#include "drivers/stirrup_bender/bend_plan.hpp"

namespace steelpost::drivers {
namespace {

using bender::BarRecipe;
using bender::Bend;

constexpr double kTrimMm = 100;

std::int32_t micrometres(Length length) { return static_cast<std::int32_t>(kernel::nearest_integer(length.mm * 1000)); }

struct Wiring {
  Wiring(Description blank, const bender::Settings& settings) : machine(std::move(blank)) {
    const double widest_mm = settings.most_mandrel_mm / 2 + settings.wire.most_diameter_mm;
    tool = machine.add_tool("tool", {0.12, 0.12});
    cutter = machine.add_tool("cutter", {0.15, 0.15, 5});
    mandrel = machine.add_selector("mandrel_um", 2'000'000, 4);
    feed = machine.add(Axis{.name = "feed",
                            .endless = true,
                            .least = 0,
                            .most = settings.most_length_mm + settings.cutter_to_mandrel_mm + kTrimMm,
                            .speed = settings.feed_mm_s,
                            .acceleration = 7500,
                            .jerk = 300'000,
                            .needs_inputs = bit_of(cutter.off)});
    pin = machine.add(Axis{.name = "pin",
                           .rotary = true,
                           .least = -bender::kPinTravelDeg,
                           .most = bender::kPinTravelDeg,
                           .speed = settings.bend_deg_s,
                           .acceleration = 15'000,
                           .jerk = 800'000});
    side = machine.add(Axis{.name = "mandrel_side",
                            .least = -widest_mm,
                            .most = widest_mm,
                            .speed = 500,
                            .acceleration = 7500,
                            .jerk = 300'000,
                            .needs_inputs = bit_of(tool.off)});
    machine.figures = {{"cutter_to_mandrel_mm", {settings.cutter_to_mandrel_mm}},
                       {"cutter_housing_mm", {settings.least_last_leg_mm}},
                       {"pin_diameter_mm", {settings.pin_diameter_mm}},
                       {"pin_gap_mm", {settings.pin_gap_mm}},
                       {"pin_give_deg", {settings.pin_give_deg}}};
  }

  Description machine;
  Tool tool;  // raises mandrel and pin through the table
  Tool cutter;
  Selector mandrel;
  AxisId feed{};
  AxisId pin{};
  AxisId side{};
};

// `operation` is the feed before the bend. The tool sinks to change side or mandrel, and to end a block.
void write_bend(const Bend& bend, const Bend* previous, std::uint32_t operation, const Wiring& wiring,
                Program& program) {
  program.for_operation(operation);
  if (previous == nullptr || previous->mandrel_side != bend.mandrel_side || !program.has_room()) {
    program.release(wiring.tool);
    program.rest_point();
    program.select(wiring.mandrel, micrometres(bend.mandrel));
  }
  program.move(
      {{wiring.feed, bend.feed_to.mm}, {wiring.side, bend.mandrel_side.mm}, {wiring.pin, bend.pin_parked.deg}});
  program.for_operation(operation + 1);
  program.engage(wiring.tool);
  program.move({{wiring.pin, bend.pin_pushed.deg}});
  program.settle();
  program.move({{wiring.pin, bend.pin_parked.deg}});
}

void write_lot(const Lot& lot, const Wiring& wiring, JobWriter& job) {
  const auto& recipe = static_cast<const BarRecipe&>(*lot.recipe);
  Program& program = job.program();
  const JobItem item = job.add_item(lot, recipe.bar);
  const std::uint32_t piece = job.add_piece(item);
  if (!recipe.bends.empty()) program.select(wiring.mandrel, micrometres(recipe.bends.front().mandrel));
  const std::int32_t first_mandrel = program.value(wiring.mandrel.output);
  job.end_run();

  program.piece_started(piece);
  std::uint32_t operation = item.first_operation;
  const Bend* previous = nullptr;
  for (const Bend& bend : recipe.bends) {
    write_bend(bend, previous, operation, wiring, program);
    previous = &bend;
    operation += 2;
  }
  // A last leg shorter than the way from cutter to mandrel is pulled back, over the sunk tool.
  program.for_operation(operation);
  program.release(wiring.tool);
  program.move({{wiring.feed, recipe.length.mm}, {wiring.side, 0}, {wiring.pin, 0}});
  program.for_operation(operation + 1);
  {
    const Program::Stroke stroke(program);
    program.strike(wiring.cutter);
    program.zero(wiring.feed);
    program.piece_done(piece);
  }
  program.select(wiring.mandrel, first_mandrel);
  job.end_run(lot.count);
}

class StirrupBender final : public Driver {
 public:
  StirrupBender() : Driver("stirrup-bender") {}

  [[nodiscard]] bool takes(const Workpiece& workpiece) const override { return std::holds_alternative<Bar>(workpiece); }

  std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const override {
    return bender::plan_bends(std::get<Bar>(workpiece), settings_, name, remarks);
  }

  [[nodiscard]] Description describe() const override { return Wiring(blank_description(), settings_).machine; }

  std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job) const override {
    const Wiring wiring(blank_description(), settings_);
    const Bar& first = std::get<Bar>(*lots.front().workpiece);
    job.add_stock(coil_of(first.diameter, first.grade, settings_.yield_mpa));
    // Nobody knows where the wire ends until it has been cut once.
    Program& program = job.program();
    program.move({{wiring.feed, kTrimMm}});
    program.strike(wiring.cutter);
    program.zero(wiring.feed);
    job.end_run();
    for (const Lot& lot : lots) write_lot(lot, wiring, job);
    return {};
  }

 private:
  std::vector<Setting> own_settings() override {
    bender::Settings& s = settings_;
    std::vector<Setting> all;
    s.wire.add_settings(all);
    all.insert(all.end(),
               {{"min_length_mm", "The shortest cut length", &s.least_length_mm, 1, 10'000},
                {"max_length_mm", "The longest cut length", &s.most_length_mm, 100, 100'000},
                {"mandrels_mm", "The mandrels' diameters; empty for every diameter", &s.mandrels_mm, 2, 2000},
                {"max_mandrel_mm", "The largest mandrel that fits the table", &s.most_mandrel_mm, 10, 2000},
                {"cutter_to_mandrel_mm", "From the blade to the mandrel's centre", &s.cutter_to_mandrel_mm, 20, 1000},
                {"min_last_leg_mm", "The straight that the cutter's housing needs", &s.least_last_leg_mm, 1, 1000},
                {"pin_diameter_mm", "The bending pin", &s.pin_diameter_mm, 4, 100},
                {"pin_gap_mm", "Between pin and wire where they are farthest apart", &s.pin_gap_mm, 1, 100},
                {"pin_give_deg", "Springback of the machine and the straight up to the pin", &s.pin_give_deg, 0, 10},
                {"yield_mpa", "The wire's real yield stress, for its springback", &s.yield_mpa, 200, 1000},
                {"feed_speed_mm_s", "The wire's top speed", &s.feed_mm_s, 50, 4000},
                {"bend_speed_deg_s", "The pin's top speed", &s.bend_deg_s, 20, 3000}});
    return all;
  }

  bender::Settings settings_;
};

}  // namespace

std::unique_ptr<Driver> make_stirrup_bender() { return std::make_unique<StirrupBender>(); }

}  // namespace steelpost::drivers
