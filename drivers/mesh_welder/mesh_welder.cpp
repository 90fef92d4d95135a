#include "drivers/mesh_welder/mesh_welder.hpp"

#include "drivers/mesh_welder/weld_plan.hpp"

namespace steelpost::drivers {
namespace {

using kernel::LaidWire;
using welder::MeshRecipe;

constexpr std::size_t kWeldLane = 0;
constexpr std::size_t kSupplyLane = 1;
constexpr double kRunOutMm = 200;

struct WeldProgram {
  double thinner_wire_mm;
  std::int32_t current_a;
  double time_s;
};

// Assumed. A wire between two rows takes the next thicker one.
constexpr std::array<WeldProgram, 8> kWeldPrograms{{{5, 4500, 0.08},
                                                    {6, 5500, 0.12},
                                                    {8, 8000, 0.2},
                                                    {10, 10'000, 0.3},
                                                    {12, 12'000, 0.4},
                                                    {16, 16'000, 0.6},
                                                    {20, 20'000, 0.9},
                                                    {32, 32'000, 2}}};

const WeldProgram& program_for(const welder::Weld& weld) {
  return *std::ranges::find_if(kWeldPrograms, [&](auto& row) { return row.thinner_wire_mm >= weld.thinner_wire.mm; });
}

struct Wiring {
  struct Head {
    AxisId axis{};
    Tool press;
    OutputId current{};
  };

  Wiring(Description blank, const welder::Settings& settings) : machine(std::move(blank)) {
    coil = machine.add_selector("coil", 1'000'000, 1.5);
    shear = machine.add_tool("shear", {0.1, 0.1, 5});
    lay_line = machine.add_tool("lay_line", {0.2, 0.2, 5});
    lay_cross = machine.add_tool("lay_cross", {0.2, 0.2, 5});
    eject = machine.add_tool("eject", {2, 1, 15});
    feed = machine.add(Axis{.name = "feed",
                            .endless = true,
                            .most = settings.most_length_mm + kRunOutMm + 1,
                            .speed = settings.feed_mm_s,
                            .acceleration = 4000,
                            .jerk = 100'000,
                            .needs_inputs = bit_of(lay_line.off) | bit_of(lay_cross.off) | bit_of(eject.off)});
    draw = machine.add(Axis{.name = "draw",
                            .endless = true,
                            .most = std::max(settings.most_length_mm, settings.most_width_mm) + 1,
                            .speed = 2000,
                            .acceleration = 7500,
                            .jerk = 300'000,
                            .needs_inputs = bit_of(shear.off)});
    placer = machine.add(Axis{.name = "placer",
                              .most = settings.most_width_mm + 1,
                              .speed = 2000,
                              .acceleration = 7500,
                              .jerk = 300'000,
                              .needs_inputs = bit_of(lay_line.off) | bit_of(lay_cross.off)});
    for (std::size_t index = 0; index < settings.beam().head_count; ++index) add_head(index, settings);
    machine.figures = {{"head_gap_mm", {settings.head_gap_mm}}, {"electrode_width_mm", {20}}};
  }

  // Never feed with a head closed, and never fire an open one.
  void add_head(std::size_t index, const welder::Settings& settings) {
    const std::string name = "head" + std::to_string(index + 1);
    const double home_mm = welder::head_home_mm(settings, index);
    const Tool press = machine.add_tool(name + "_press", {0.08, 0.1, 10});
    const OutputId current = machine.add(Output{
        name + "_current_a", {.most = 32'000, .most_on_ticks = machine.ticks(2.5), .needs_inputs = bit_of(press.on)}});
    const AxisId axis = machine.add(Axis{.name = name,
                                         .most = home_mm + settings.most_width_mm + 1,
                                         .home = home_mm,
                                         .speed = settings.head_mm_s,
                                         .acceleration = 7500,
                                         .jerk = 300'000,
                                         .needs_inputs = bit_of(press.off),
                                         // Its neighbour may come up to the very gap.
                                         .in_position = 0.005});
    machine.axes[index_of(feed)].needs_inputs |= bit_of(press.off);
    // A thousandth less, for the rounding of setpoints.
    if (index > 0) machine.spacings.push_back({heads.back().axis, axis, settings.head_gap_mm - 0.001});
    heads.push_back({axis, press, current});
  }

  Description machine;
  Selector coil;
  Tool shear;
  Tool lay_line;   // lays the cut wire along the feed, its leading end on the weld line
  Tool lay_cross;  // lays it on the weld line, from the placer upwards
  Tool eject;
  AxisId feed{};
  AxisId draw{};
  AxisId placer{};
  std::vector<Head> heads;
};

// One wire, and where the feed and the placer stand to lay it.
struct Laying {
  double feed_mm;
  double placer_mm;
  const LaidWire* wire;
  bool is_line;
};

class LotWriter {
 public:
  LotWriter(const Lot& lot, const welder::Settings& settings, const Wiring& wiring, JobWriter& job)
      : lot_(lot),
        recipe_(static_cast<const MeshRecipe&>(*lot.recipe)),
        settings_(settings),
        wiring_(wiring),
        job_(job),
        program_(job.program()) {}

  // While one lane welds a row and feeds, the other cuts the next wire.
  void write() {
    const JobItem item = job_.add_item(lot_, recipe_.shape);
    const std::uint32_t piece = job_.add_piece(item, recipe_.placement);
    operation_ = item.first_operation;
    const std::vector<Laying> layings = in_order_of_laying();
    program_.select(wiring_.coil, coil_for(layings.front()));
    job_.end_run();

    program_.piece_started(piece);
    program_.meet();
    for (const Laying& laying : layings) {
      program_.rest_point();
      cut_wire(laying);
      weld_rows_before(laying.feed_mm);
      program_.move({{wiring_.feed, laying.feed_mm}});
      program_.meet();
      program_.strike(laying.is_line ? wiring_.lay_line : wiring_.lay_cross);
      program_.meet();
    }
    program_.rest_point();
    program_.on_lane(kSupplyLane);
    program_.select(wiring_.coil, coil_for(layings.front()));
    program_.move({{wiring_.placer, 0}});
    weld_rows_before(kernel::Box::kFar);
    run_out(piece);
    job_.end_run(lot_.count);
  }

 private:
  [[nodiscard]] std::vector<Laying> in_order_of_laying() const {
    std::vector<Laying> layings;
    for (const LaidWire& line : recipe_.lines) layings.push_back({line.from_mm, line.at_mm, &line, true});
    for (const LaidWire& cross : recipe_.crosses) layings.push_back({cross.at_mm, cross.from_mm, &cross, false});
    std::ranges::stable_sort(layings, {}, &Laying::feed_mm);
    return layings;
  }

  std::int32_t coil_for(const Laying& laying) {
    const Steel& steel = recipe_.coils[recipe_.coil_of_wire[laying.wire->wire]];
    return job_.add_stock(coil_of(steel.diameter, steel.grade, steel.yield_mpa));
  }

  void cut_wire(const Laying& laying) {
    program_.on_lane(kSupplyLane);
    program_.for_operation(kernel::kNoOperation);
    program_.select(wiring_.coil, coil_for(laying));
    program_.move({{wiring_.draw, laying.wire->to_mm - laying.wire->from_mm}, {wiring_.placer, laying.placer_mm}});
    program_.strike(wiring_.shear);
    program_.zero(wiring_.draw);
  }

  void weld_rows_before(double feed_mm) {
    program_.on_lane(kWeldLane);
    for (; next_stroke_ < recipe_.strokes.size() && recipe_.strokes[next_stroke_].x_mm < feed_mm; ++next_stroke_) {
      program_.rest_point();
      weld(recipe_.strokes[next_stroke_]);
    }
    program_.for_operation(kernel::kNoOperation);
  }

  void weld(const welder::Stroke& stroke) {
    std::vector<Target> targets{{wiring_.feed, stroke.x_mm}};
    for (std::size_t head = 0; head < wiring_.heads.size(); ++head) {
      targets.push_back({wiring_.heads[head].axis, stroke.heads_mm[head]});
    }
    program_.for_operation(operation_);
    program_.move(targets);

    const auto each_head = [&](auto act) {
      for (std::uint32_t index = 0; index < stroke.welds.size(); ++index) {
        program_.for_operation(operation_ + index);
        act(wiring_.heads[stroke.welds[index].head], program_for(stroke.welds[index]));
      }
    };
    const Program::Stroke committed(program_);
    each_head([&](const auto& head, const auto&) { program_.set(head.press.output, 1); });
    each_head([&](const auto& head, const auto&) { program_.wait(head.press.on); });
    program_.dwell(settings_.squeeze_s);
    each_head([&](const auto& head, const auto& row) { program_.set(head.current, row.current_a); });
    double fired_s = 0;
    for (const WeldProgram& shortest : kWeldPrograms) {
      each_head([&](const auto& head, const auto& row) {
        if (&row != &shortest) return;
        program_.dwell(row.time_s - std::exchange(fired_s, row.time_s));
        program_.set(head.current, 0);
      });
    }
    program_.dwell(settings_.hold_s);
    each_head([&](const auto& head, const auto&) { program_.set(head.press.output, 0); });
    each_head([&](const auto& head, const auto&) { program_.wait(head.press.off); });
    operation_ += static_cast<std::uint32_t>(stroke.welds.size());
  }

  void run_out(std::uint32_t piece) {
    program_.rest_point();
    std::vector<Target> targets{{wiring_.feed, recipe_.size.x + kRunOutMm}};
    for (std::size_t head = 0; head < wiring_.heads.size(); ++head) {
      targets.push_back({wiring_.heads[head].axis, welder::head_home_mm(settings_, head)});
    }
    program_.move(targets);
    const Program::Stroke committed(program_);
    program_.strike(wiring_.eject);
    program_.zero(wiring_.feed);
    program_.piece_done(piece);
  }

  const Lot& lot_;
  const MeshRecipe& recipe_;
  const welder::Settings& settings_;
  const Wiring& wiring_;
  JobWriter& job_;
  Program& program_;
  std::size_t next_stroke_ = 0;
  std::uint32_t operation_ = 0;
};

class MeshWelder final : public Driver {
 public:
  MeshWelder() : Driver("mesh-welder") {}

  [[nodiscard]] bool takes(const Workpiece& workpiece) const override { return workpiece.is<Mesh>(); }

  std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const override {
    return welder::plan_welds(workpiece.as<Mesh>(), settings_, *this, remarks);
  }

  [[nodiscard]] Description describe() const override { return Wiring(blank_description(), settings_).machine; }

  std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job) const override {
    const Wiring wiring(blank_description(), settings_);
    // Whatever was left in the shear, in the placer or on the table goes out first.
    for (const Tool& tool : {wiring.shear, wiring.lay_line, wiring.eject}) job.program().strike(tool);
    job.end_run();
    for (const Lot& lot : lots) LotWriter(lot, settings_, wiring, job).write();
    return {};
  }

 private:
  std::vector<Setting> own_settings() override {
    welder::Settings& s = settings_;
    std::vector<Setting> all;
    s.wire.add_settings(all);
    s.supply.add_settings(all);
    all.insert(all.end(), {{"max_length_mm", "The longest mesh, along the feed", &s.most_length_mm, 500, 30'000},
                           {"max_width_mm", "The widest mesh", &s.most_width_mm, 500, 10'000},
                           {"min_spacing_mm", "Between two parallel wires", &s.least_spacing_mm, 20, 1000},
                           {"heads", "Travelling welding heads", &s.head_count, 1, 8},
                           {"head_gap_mm", "The nearest that two heads come", &s.head_gap_mm, 25, 2000},
                           {"squeeze_s", "From a closed head to the current", &s.squeeze_s, 0.01, 2},
                           {"hold_s", "From the current's end to opening", &s.hold_s, 0.01, 2},
                           {"feed_speed_mm_s", "The mesh's top speed", &s.feed_mm_s, 50, 3000},
                           {"head_speed_mm_s", "A head's top speed", &s.head_mm_s, 50, 3000}});
    return all;
  }

  welder::Settings settings_;
};

}  // namespace

std::unique_ptr<Driver> make_mesh_welder() { return std::make_unique<MeshWelder>(); }

}  // namespace steelpost::drivers
