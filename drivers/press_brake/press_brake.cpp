#include "drivers/press_brake/press_brake.hpp"

#include "drivers/job/output_value.hpp"
#include "drivers/job/tables.hpp"
#include "drivers/press_brake/fold_plan.hpp"

namespace steelpost::drivers {

// Its outline, holes and marks are the blank's.
StoredShape store(JobWriter& job, const FoldRecipe& recipe) {
  flatbuffers::FlatBufferBuilder& builder = JobBuilder::of(job);
  const auto folds = write_structs(builder, recipe.strokes, [](const FoldRecipe::Stroke& stroke) {
    return fb::Fold(stored(stroke.line.middle), stored(stroke.line.normal), stroke.line.angle.deg,
                    stroke.line.inner_radius.mm);
  });
  return {static_cast<std::uint8_t>(fb::Shape::FoldedShape),
          fb::CreateFoldedShape(builder, recipe.thickness.mm, recipe.tensile_mpa, folds).o};
}

namespace {

using brake::Settings;

// The ram slows down this far above the plate.
constexpr double kSlowMm = 3;
// The fingers draw back, so that the rising flange passes them.
constexpr double kRetractMm = 20;
constexpr double kPressureMargin = 1.2;
constexpr double kDwellS = 0.3;
// The operator's screen counts from here, so that no place on a plate is negative.
constexpr double kScreenOriginMm = 100'000;

struct Wiring {
  struct Finger {
    AxisId along{};
    AxisId back{};
    AxisId up{};
  };

  Wiring(Description blank, const Settings& settings) : machine(std::move(blank)) {
    constexpr std::int32_t kMost = 1'000'000'000;
    die = machine.add_selector("die_um", kMost, settings.tool_change_s);
    punch = machine.add_selector("punch_radius_um", kMost, settings.tool_change_s);
    neck = machine.add_selector("punch_neck", 2, settings.tool_change_s);
    punch_length = machine.add_setting("punch_length_mm", kMost);
    force = machine.add_setting("force_kn", kMost);
    lay_x = machine.add_setting("lay_x_um", kMost);
    lay_y = machine.add_setting("lay_y_um", kMost);
    lay_turn = machine.add_setting("lay_turn_mdeg", 360'000);
    lay_over = machine.add_setting("lay_over", 1);
    load = machine.add_tool("load", {settings.handling_s / 2, 0.1, 0}, {.most = kMost});
    pedal = machine.add_tool("pedal", {settings.handling_s, 0.1, 0});
    unload = machine.add_tool("unload", {settings.handling_s / 2, 0.1, 0});
    const kernel::PressShape& press = settings.press;
    open_mm = settings.most_thickness_mm + 120;
    ram = machine.add(Axis{.name = "ram",
                           .least = -3 * settings.most_die_mm,
                           .most = open_mm,
                           .home = open_mm,
                           .speed = 150,
                           .acceleration = 1000,
                           .jerk = 20'000,
                           .needs_inputs = bit_of(load.off) | bit_of(unload.off),
                           .in_position = 0.005});
    const auto axis = [&](const std::string& name, double least, double most, double home) {
      return machine.add(Axis{.name = name,
                              .least = least,
                              .most = most,
                              .home = home,
                              .speed = 400,
                              .acceleration = 2000,
                              .jerk = 40'000,
                              .homing_rank = 1,
                              .in_position = 0.01});
    };
    // An edge may lie well to the side of its fold.
    const double reach_mm = settings.most_length_mm + 15'000;
    for (const std::string side : {"left", "right"}) {
      fingers[side == "left" ? 0 : 1] = {
          axis(side + "_along", -reach_mm, reach_mm, side == "left" ? -100 : 100),
          axis(side + "_gauge", 0, press.most_gauge.mm + kRetractMm, std::min(300.0, press.most_gauge.mm)),
          axis(side + "_lift", -press.most_gauge_height.mm - 1, press.most_gauge_height.mm + 1, 0)};
    }
    machine.figures = {
        {"screen_origin_mm", {kScreenOriginMm}},       {"finger_height_mm", {20}},
        {"punch_angle_deg", {press.punch_angle.deg}},  {"punch_thickness_mm", {press.punch_thickness.mm}},
        {"punch_height_mm", {press.punch_height.mm}},  {"gooseneck_mm", {press.gooseneck.mm}},
        {"gooseneck_lean", {kernel::kNeckLean}},       {"ram_thickness_mm", {press.ram_thickness.mm}},
        {"die_wall_mm", {press.die_wall.mm}},          {"die_height_mm", {press.die_height.mm}},
        {"bed_thickness_mm", {press.bed_thickness.mm}}};
  }

  Description machine;
  Selector die;
  Selector punch;
  Selector neck;  // 0 is straight; a gooseneck has its shank at the back for 1, and at the front for 2
  OutputId punch_length{};
  OutputId force{};  // the most that the ram may push with
  // What the operator is shown: the point of the flat plate that goes to the die's middle, the direction on it that
  // faces the gauge, and whether it lies face down. The side stop and the gauge then set it true.
  OutputId lay_x{};
  OutputId lay_y{};
  OutputId lay_turn{};
  OutputId lay_over{};
  Tool load;   // asks for the blank of the item with this number
  Tool pedal;  // asks the operator to lay the plate, and to tread the pedal
  Tool unload;
  AxisId ram{};  // the punch's tip, above the die's shoulders
  std::array<Finger, 2> fingers;
  double open_mm = 0;
};

class FoldWriter {
 public:
  FoldWriter(const Settings& settings, const Wiring& wiring, const FoldRecipe& recipe, Program& program)
      : settings_(settings), wiring_(wiring), recipe_(recipe), program_(program) {}

  void set_up(const FoldRecipe::Stroke& stroke) {
    const Point middle = (stroke.line.from + stroke.line.to) * 0.5;
    const Angle turn = kernel::angle_between({1, 0}, stroke.step.back);
    program_.set(wiring_.die.output, micrometres(stroke.tools.die));
    program_.set(wiring_.punch.output, micrometres(stroke.punch_radius));
    program_.set(wiring_.neck.output, stroke.step.neck < 0 ? 2 : stroke.step.neck);
    program_.set(wiring_.punch_length, static_cast<std::int32_t>(punch_length(stroke.line).mm));
    program_.set(wiring_.force, static_cast<std::int32_t>(
                                    std::ceil(std::min(stroke.force_kn * kPressureMargin, settings_.most_force_kn))));
    program_.set(wiring_.lay_x, micrometres({middle.x + kScreenOriginMm}));
    program_.set(wiring_.lay_y, micrometres({middle.y + kScreenOriginMm}));
    program_.set(wiring_.lay_turn, millidegrees(turn));
    program_.set(wiring_.lay_over, stroke.line.angle.deg < 0 ? 1 : 0);
    move_gauge(stroke, 0);
    for (const Selector& tool : {wiring_.die, wiring_.punch, wiring_.neck}) program_.wait(tool.ready);
  }

  void fold(const FoldRecipe::Stroke& stroke) {
    const double pinch_mm = recipe_.thickness.mm;
    program_.engage(wiring_.pedal);
    program_.move({{wiring_.ram, pinch_mm + kSlowMm}});
    program_.move({{wiring_.ram, pinch_mm}}, settings_.press_mm_s);
    program_.settle();
    move_gauge(stroke, kRetractMm);
    program_.move({{wiring_.ram, pinch_mm - stroke.depth.mm}}, settings_.press_mm_s);
    program_.dwell(kDwellS);
    // Slowly at first, while the steel springs back and the operator takes its weight.
    program_.move({{wiring_.ram, pinch_mm - stroke.depth.mm + kSlowMm}}, settings_.press_mm_s);
    program_.move({{wiring_.ram, wiring_.open_mm}});
    program_.release(wiring_.pedal);
  }

 private:
  void move_gauge(const FoldRecipe::Stroke& stroke, double back_mm) {
    std::vector<Target> targets;
    for (std::size_t side = 0; side < 2; ++side) {
      const Wiring::Finger& finger = wiring_.fingers[side];
      const kernel::Vector at = stroke.step.fingers[side];
      targets.insert(targets.end(), {{finger.along, at.x}, {finger.back, at.y + back_mm}, {finger.up, at.z}});
    }
    program_.move(targets);
  }

  const Settings& settings_;
  const Wiring& wiring_;
  const FoldRecipe& recipe_;
  Program& program_;
};

class PressBrake final : public Driver {
 public:
  PressBrake() : Driver("press-brake") {}

  [[nodiscard]] bool takes(const Workpiece& /*workpiece*/) const override { return false; }
  std::unique_ptr<Recipe> prepare(const Workpiece& /*workpiece*/, Remarks& /*remarks*/) const override {
    return nullptr;
  }

  [[nodiscard]] bool finishes(const Workpiece& workpiece) const override {
    const Part* part = workpiece.find<Part>();
    return part != nullptr && std::ranges::any_of(part->folds, [](const Fold& fold) { return fold.angle.deg != 0; });
  }

  std::unique_ptr<Recipe> prepare_after(const Workpiece& workpiece, const Recipe& before,
                                        Remarks& remarks) const override {
    return brake::plan_folds(workpiece.as<Part>(), before.part_as_made(), settings_, *this, remarks);
  }

  [[nodiscard]] Description describe() const override { return Wiring(blank_description(), settings_).machine; }

  std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job, PlanContext& /*context*/) const override {
    const Wiring wiring(blank_description(), settings_);
    Program& program = job.program();
    // Whatever was left in the press goes out first.
    program.strike(wiring.unload);
    job.end_run();
    for (const Lot& lot : lots) {
      const auto& recipe = static_cast<const FoldRecipe&>(*lot.recipe);
      job.add_stock({.name = recipe.material,
                     .section = {.height = recipe.thickness, .web = recipe.thickness},
                     .yield_mpa = recipe.yield_mpa});
      job.add_blank(lot, *lot.before->part_as_made());
      const JobItem item = job.add_item(lot, recipe);
      FoldWriter writer(settings_, wiring, recipe, program);
      writer.set_up(recipe.strokes.front());
      job.end_run();

      const std::uint32_t piece = job.add_piece(item);
      program.piece_started(piece);
      program.strike(wiring.load, static_cast<std::int32_t>(item.index + 1));
      for (std::uint32_t index = 0; index < recipe.strokes.size(); ++index) {
        program.rest_point();
        program.for_operation(item.first_operation + index);
        if (index > 0) writer.set_up(recipe.strokes[index]);
        writer.fold(recipe.strokes[index]);
      }
      program.for_operation(kernel::kNoOperation);
      writer.set_up(recipe.strokes.front());
      {
        const Program::Stroke committed(program);
        program.strike(wiring.unload);
        program.piece_done(piece);
      }
      job.end_run(lot.count);
    }
    return {};
  }

 private:
  std::vector<Setting> own_settings() override { return settings_.settings(); }

  Settings settings_;
};

}  // namespace

std::unique_ptr<Driver> make_press_brake() { return std::make_unique<PressBrake>(); }

}  // namespace steelpost::drivers
