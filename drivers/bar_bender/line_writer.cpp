#include "drivers/bar_bender/line_writer.hpp"

#include "drivers/job/output_value.hpp"

namespace steelpost::drivers::bending {
namespace {

const BarRecipe& recipe_of(const Lot& lot) { return static_cast<const BarRecipe&>(*lot.recipe); }

class LineWriter {
 public:
  LineWriter(std::span<const Lot> lots, const LineSettings& settings, const LineWiring& wiring, JobWriter& job)
      : lots_(lots), settings_(settings), wiring_(wiring), job_(job), program_(job.program()), written_(lots.size()) {
    for (const Lot& lot : lots) {
      items_.push_back(job.add_item(lot, recipe_of(lot).bar));
      job.add_piece(items_.back());
    }
  }

  void write(const Layer& layer, const std::string& stock_name) {
    // The mandrels change while the stock comes in.
    const BarRecipe& first = recipe_of(lots_[layer.work.front().lot]);
    set_mandrels(first);
    program_.set(wiring_.bars, static_cast<std::int32_t>(layer.bars));
    program_.strike(wiring_.unload);
    Stock stock = first.stock(layer.length);
    stock.name = stock_name;
    program_.strike(wiring_.load, job_.add_stock(stock));
    for (const Cycles& cycles : layer.work) {
      set_mandrels(recipe_of(lots_[cycles.lot]));
      await_mandrels();
      job_.end_run();
      write_or_share(cycles, layer.bars);
    }
    // Each batch starts from home.
    for (const BendingHead& head : wiring_.heads) program_.set(head.mandrel.output, 0);
    program_.set(wiring_.bars, 0);
    job_.end_batch(layer.repeat);
  }

 private:
  struct Written {
    std::uint32_t bars;
    std::uint32_t cuts;
    std::array<std::int32_t, 2> mandrels;

    bool operator==(const Written&) const = default;
  };

  [[nodiscard]] std::array<std::int32_t, 2> mandrels() const {
    return {program_.value(wiring_.heads[0].mandrel.output), program_.value(wiring_.heads[1].mandrel.output)};
  }

  void set_mandrel(std::size_t head, std::int32_t diameter_um) {
    changing_[head] = changing_[head] || diameter_um != mandrels()[head];
    program_.set(wiring_.heads[head].mandrel.output, diameter_um);
  }

  void set_mandrels(const BarRecipe& recipe) {
    for (const std::size_t head : {0U, 1U}) set_mandrel(head, first_mandrel(recipe, head == 1, mandrels()[head]));
  }

  void await_mandrels() {
    for (const std::size_t head : {0U, 1U}) {
      if (std::exchange(changing_[head], false)) program_.wait(wiring_.heads[head].mandrel.ready);
    }
  }

  void write_or_share(const Cycles& cycles, std::uint32_t bars) {
    const Written wanted{bars, cycles.cuts, mandrels()};
    auto& written = written_[cycles.lot];
    const auto found = std::ranges::find(written, wanted, &std::pair<Written, JobRun>::first);
    if (found != written.end()) return job_.run_again(found->second, cycles.repeat);
    write_cycle(cycles, bars);
    job_.end_run(cycles.repeat);
    written.emplace_back(wanted, job_.last_run());
  }

  void write_cycle(const Cycles& cycles, std::uint32_t bars) {
    recipe_ = &recipe_of(lots_[cycles.lot]);
    item_ = items_[cycles.lot];
    for (std::uint32_t piece = 0; piece < bars * cycles.cuts; ++piece) program_.piece_started(item_.index);
    const auto cut = item_.first_operation + static_cast<std::uint32_t>(recipe_->operations.size()) - 1;
    program_.for_operation(cut);
    for (std::uint32_t count = 0; count < cycles.cuts; ++count) {
      program_.move({{wiring_.feed, settings_.feed_for_mm(recipe_->length.mm)}});
      program_.strike(wiring_.shear);
      program_.zero(wiring_.feed);
    }
    if (!recipe_->bends.empty()) write_bending();
    program_.for_operation(item_.first_operation + recipe_->last_feed_operation);
    const Program::Stroke stroke(program_);
    program_.strike(wiring_.unload);
    for (std::uint32_t piece = 0; piece < bars * cycles.cuts; ++piece) program_.piece_done(item_.index);
  }

  // In the middle of the clamped leg; on an end leg, no farther from the bend than the heads would be.
  [[nodiscard]] Length grip_place() const {
    std::array<Length, 2> formed{};
    for (const Bend& bend : recipe_->bends) formed[bend.from_last_leg ? 1 : 0] = bend.past + bend.rolls;
    const Length half_leg = (recipe_->length - formed[0] - formed[1]) * 0.5;
    const Length near = std::min(half_leg, Length{settings_.head_gap_mm / 2});
    if (formed[0].mm == 0) return recipe_->length - formed[1] - near;
    return formed[0] + (formed[1].mm == 0 ? near : half_leg);
  }

  void write_bending() {
    program_.set(wiring_.grip_at, micrometres(grip_place()));
    program_.strike(wiring_.transfer);
    for (std::span rest(recipe_->bends); !rest.empty();) {
      const std::size_t count = rest.front().with_next ? 2 : 1;
      if (!program_.has_room()) {
        program_.release(wiring_.gripper);
        program_.end_block();
      }
      write_round(rest.first(count));
      rest = rest.subspan(count);
    }
    program_.for_operation(item_.first_operation + recipe_->last_feed_operation);
    program_.release(wiring_.gripper);
    set_mandrels(*recipe_);
    std::array<Target, 6> home;
    for (const std::size_t head : {0U, 1U}) {
      program_.set(wiring_.heads[head].stretch, 0);
      home[3 * head] = {wiring_.travel[head], wiring_.machine.axes[index_of(wiring_.travel[head])].home};
      home[3 * head + 1] = {wiring_.heads[head].side, 0};
      home[3 * head + 2] = {wiring_.heads[head].pin, 0};
    }
    program_.move(home);
    program_.set(wiring_.grip_at, 0);
    await_mandrels();
  }

  [[nodiscard]] Target travel_to(const Bend& bend, Length past) const {
    const double grip_mm = program_.value(wiring_.grip_at) / 1000.0;
    return bend.from_last_leg ? Target{wiring_.travel[1], recipe_->length.mm - grip_mm - past.mm}
                              : Target{wiring_.travel[0], past.mm - grip_mm};
  }

  [[nodiscard]] const BendingHead& head_of(const Bend& bend) const { return wiring_.heads[bend.from_last_leg ? 1 : 0]; }

  // One roll, or a bend by one head or by each. The tools sink to travel.
  void write_round(std::span<const Bend> bends) {
    const Bend& first = bends.front();
    program_.for_operation(item_.first_operation + first.feed_operation);
    program_.engage(wiring_.gripper);
    if (first.is_roll()) {
      program_.move({travel_to(first, first.past)});
      program_.for_operation(item_.first_operation + first.operation);
      return head_of(first).roll(first, {travel_to(first, first.past + first.rolls)}, program_);
    }
    std::array<Target, 6> approach;
    std::array<Target, 2> pushed;
    std::array<Target, 2> parked;
    for (std::size_t index = 0; index < bends.size(); ++index) {
      const Bend& bend = bends[index];
      const BendingHead& head = head_of(bend);
      set_mandrel(bend.from_last_leg ? 1 : 0, micrometres(recipe_->mandrel_of(bend)));
      program_.set(head.stretch, micrometres(bend.stretch_per_radian));
      pushed[index] = {head.pin, bend.pin_pushed.deg};
      approach[3 * index] = parked[index] = {head.pin, bend.pin_parked.deg};
      approach[3 * index + 1] = {head.side, bend.side.mm};
      approach[3 * index + 2] = travel_to(bend, bend.past);
    }
    program_.move(std::span(approach).first(3 * bends.size()));
    await_mandrels();
    program_.for_operation(item_.first_operation + first.operation);
    move_tools(bends, 1);
    program_.move_gently(std::span(pushed).first(bends.size()), std::min(first.pace, bends.back().pace));
    program_.settle();
    program_.move(std::span(parked).first(bends.size()));
    move_tools(bends, 0);
  }

  void move_tools(std::span<const Bend> bends, std::int32_t up) {
    const Program::Stroke stroke(program_);
    for (const Bend& bend : bends) program_.set(head_of(bend).tool.output, up);
    for (const Bend& bend : bends) program_.wait(up != 0 ? head_of(bend).tool.on : head_of(bend).tool.off);
  }

  std::span<const Lot> lots_;
  const LineSettings& settings_;
  const LineWiring& wiring_;
  JobWriter& job_;
  Program& program_;
  std::vector<JobItem> items_;
  std::vector<std::vector<std::pair<Written, JobRun>>> written_;  // by lot
  std::array<bool, 2> changing_{};
  const BarRecipe* recipe_ = nullptr;
  JobItem item_;
};

}  // namespace

LineSettings::LineSettings()
    : BenderSettings{.supply = Supply(Supply::Form::bars),
                     .wire = {8, 40},
                     .least_length_mm = 100,
                     .most_length_mm = 18'000,
                     .pin_diameter_mm = 50,
                     .pin_gap_mm = 8,
                     .tool_height_mm = 64,
                     .roller_ahead_mm = 100,
                     .ramp_percent = 15,
                     .lift_mm = 100,
                     .feed_mm_s = 600,
                     .roll_mm_s = 200,
                     .bend_deg_s = 60,
                     .swing_mm_s = 3000,
                     .feed_mm_s2 = 1500,
                     .bend_deg_s2 = 600,
                     .tool_s = 0.4,
                     .mandrel_change_s = 6} {}

LineWiring::LineWiring(Description blank, const LineSettings& settings) : machine(std::move(blank)) {
  const ToolTimes handling{kHandlingS, kHandlingS, 5};
  shear = machine.add_tool("shear", {kShearS, kShearS, 10});
  load = machine.add_tool("load", {kLoadS, 1, 30}, {.most = 1000, .needs_inputs = bit_of(shear.off)});
  gripper = machine.add_tool("gripper", {kHandlingS, kHandlingS});
  transfer = machine.add_tool("transfer", handling, {.needs_inputs = bit_of(gripper.off)});
  unload = machine.add_tool("unload", handling, {.needs_inputs = bit_of(gripper.off)});
  bars = machine.add_setting("bars", 16);
  grip_at = machine.add_setting("grip_at_um", 101'000'000);
  feed = machine.add(Axis{.name = "feed",
                          .endless = true,
                          .least = 0,
                          .most = settings.most_length_mm * kFeedReserve,
                          .speed = kConveyorMmS,
                          .acceleration = 3000,
                          .jerk = 60'000,
                          .needs_inputs = bit_of(shear.off) | bit_of(load.off)});
  const double farthest_mm = settings.most_length_mm + settings.head_gap_mm;
  for (const std::size_t head : {0U, 1U}) {
    const std::string name = head == 0 ? "head1" : "head2";
    heads[head].tool =
        machine.add_tool(name + "_tool", {settings.tool_s, settings.tool_s}, {.needs_inputs = bit_of(gripper.on)});
    travel[head] = machine.add(Axis{.name = name,
                                    .least = head == 0 ? -farthest_mm : -1,
                                    .most = head == 0 ? 1 : farthest_mm,
                                    .home = head == 0 ? -settings.head_gap_mm : settings.head_gap_mm,
                                    .speed = settings.feed_mm_s,
                                    .acceleration = settings.feed_mm_s2,
                                    .jerk = 30'000,
                                    .homing_rank = 1,
                                    .needs_inputs = bit_of(heads[head].tool.off)});
    heads[head].add_to(machine, name + "_", settings);
  }
  // A little less, for the rounding of the gripper's place.
  machine.spacings = {{travel[0], travel[1], settings.head_gap_mm - 0.01}};
  machine.figures = settings.figures();
  machine.figures.push_back({"guard_mm", {settings.guard_mm}});
}

void write_line_job(std::span<const Lot> lots, const CuttingPlan& plan, const LineSettings& settings,
                    const LineWiring& wiring, JobWriter& job) {
  LineWriter writer(lots, settings, wiring, job);
  for (std::size_t bar = 0; bar < plan.bars.size(); ++bar) {
    for (const Layer& layer : layers_of(plan.bars[bar], lots)) writer.write(layer, plan.names[bar]);
  }
}

}  // namespace steelpost::drivers::bending
