#include "drivers/girder_welder/girder_welder.hpp"

#include "drivers/girder_welder/strand.hpp"
#include "drivers/job/girder_shape.hpp"
#include "drivers/wire.hpp"

namespace steelpost::drivers {
namespace {

using girder::Settings;
using girder::Stop;
using girder::Strand;
using girder::StrandPiece;
using kernel::to_counts;

constexpr double kClearMm = 100;

// Five wires meet on the weld line. The bottom electrodes stand there, and the folder's blade and the top electrode
// travel together a little downstream.
struct Wiring {
  Wiring(Description blank, const Settings& settings) : machine(std::move(blank)) {
    for (std::size_t index = 0; index < coils.size(); ++index) {
      coils[index] = machine.add_selector(std::array{"top_coil", "bottom_coil", "diagonal_coil"}[index], 1'000'000,
                                          settings.coil_change_s);
    }
    kernel::SignalMask all_open = 0;
    const auto tool = [&](const char* name, ToolTimes times) {
      const Tool added = machine.add_tool(name, times);
      all_open |= bit_of(added.off);
      return added;
    };
    thread = tool("thread", {1, 0.5, 10});
    fold = tool("fold", {0.04, 0.04, 5});
    flatten = tool("flatten", {0.04, 0.04, 5});
    top_press = tool("top_press", {0.05, 0.05, 15});
    bottom_press = tool("bottom_press", {0.05, 0.05, 15});
    crop = tool("crop", {0.2, 0.2, 5});
    shear = tool("shear", {0.15, 0.15, 5});
    stack = tool("stack", {0.4, 0.3, 5});
    scrap = tool("scrap", {0.3, 0.2, 5});
    const auto current = [&](const char* name, const Tool& press) {
      return machine.add(
          Output{name, {.most = 100'000, .most_on_ticks = machine.ticks(6), .needs_inputs = bit_of(press.on)}});
    };
    top_current = current("top_current_a", top_press);
    bottom_currents = {current("left_current_a", bottom_press), current("right_current_a", bottom_press)};
    top_force = machine.add_setting("top_force_n", 100'000);
    bottom_force = machine.add_setting("bottom_force_n", 100'000);

    const auto axis = [&](const char* name, bool endless, double least, double most, double speed) {
      return machine.add(Axis{.name = name,
                              .endless = endless,
                              .least = least,
                              .most = most,
                              .home = std::max(least, 0.0),
                              .speed = speed,
                              .acceleration = 8 * speed,
                              .jerk = 250 * speed,
                              .needs_inputs = all_open,
                              .in_position = 0.02});
    };
    const double most_scrap_mm = settings.least_scrap_mm + 2 * settings.most_period_mm;
    feed =
        axis("feed", true, 0, settings.most_length_mm + settings.shear_distance_mm + most_scrap_mm, settings.feed_mm_s);
    diagonal =
        axis("diagonal", true, 0, 2 * (settings.most_height_mm + settings.most_width_mm + settings.most_period_mm),
             3 * settings.feed_mm_s);
    apex = axis("apex", false, 0, settings.most_period_mm, 1000);
    height = axis("height", false, 0, settings.most_height_mm, 25);
    spread = axis("spread", false, 0, settings.most_width_mm, 25);
    drop = axis("drop", false, -10, settings.most_excess_mm + 20, 25);
    machine.figures = {{"shear_distance_mm", {settings.shear_distance_mm}},
                       {"bend_radius_diameters", {settings.bend_radius_diameters}},
                       {"electrode_width_mm", {20}},
                       {"max_excess_mm", {settings.most_excess_mm}}};
  }

  Description machine;
  std::array<Selector, 3> coils;
  Tool thread;   // begins a strand on the weld line
  Tool fold;     // clamps the diagonals on the weld line, and lifts them at `apex` until they are taut
  Tool flatten;  // clamps them and lifts nothing
  Tool top_press;
  Tool bottom_press;
  Tool crop;  // ends the strand on the weld line; the feed then runs it out
  Tool shear;
  Tool stack;
  Tool scrap;
  OutputId top_current{};
  std::array<OutputId, 2> bottom_currents{};
  OutputId top_force{};
  OutputId bottom_force{};
  AxisId feed{};
  AxisId diagonal{};
  AxisId apex{};    // downstream from the weld line
  AxisId height{};  // of the top chord's axis above the bottom ones'
  AxisId spread{};  // between the bottom chords' axes
  AxisId drop{};    // of the diagonals' low points below those axes
};

// What stays the same through a job.
struct Setup {
  const Settings& settings;
  const Wiring& wiring;
  const Strand& strand;
  const GirderRecipe& type;
  std::array<std::int32_t, 3> coils;
};

// Moves the strand through the machine. The welder works on later girders while earlier ones are cut.
class StrandWriter {
 public:
  StrandWriter(const Setup& setup, Program& program) : setup_(setup), wiring_(setup.wiring), program_(program) {}

  // From home, and whatever the machine holds.
  void get_ready() {
    program_.strike(wiring_.crop);
    program_.move({{wiring_.feed, setup_.settings.shear_distance_mm + kClearMm}});
    program_.strike(wiring_.scrap);
    program_.zero(wiring_.feed);
    for (std::size_t index = 0; index < 3; ++index) program_.set(wiring_.coils[index].output, setup_.coils[index]);
    const kernel::GirderProfile& profile = setup_.type.profile;
    program_.move({{wiring_.height, (profile.top_chord_z() - profile.bottom_chord_z()).mm},
                   {wiring_.spread, 2 * profile.bottom_chord_y().mm},
                   {wiring_.drop, (profile.bottom_chord_z() - profile.diagonal_diameter * 0.5).mm}});
    program_.set(wiring_.top_force, static_cast<std::int32_t>(setup_.type.top_weld.force_n));
    program_.set(wiring_.bottom_force, static_cast<std::int32_t>(setup_.type.bottom_weld.force_n));
    for (const Selector& coil : wiring_.coils) program_.wait(coil.ready);
  }

  // Fills the empty machine, until the shear has just cut the strand at `cut`.
  void fill(std::int64_t cut) {
    program_.strike(wiring_.thread);
    const std::vector<Stop>& stops = setup_.strand.stops;
    next_ = std::ranges::upper_bound(stops.begin() + 1, stops.end(), cut - to_counts(setup_.settings.least_scrap_mm),
                                     {}, &Stop::at);
    zeroed_at_ = (next_ - 1)->at;
    cut_scrap(cut);
  }

  // A girder is under way from the cut before it to its own. Until then it is part of the strand.
  void write(const StrandPiece& girder, std::uint32_t piece, std::uint32_t cut_operation) {
    program_.piece_started(piece);
    if (&girder == &setup_.strand.pieces.front()) fill(girder.last_cut);
    if (girder.front != girder.last_cut) cut_scrap(girder.front);
    bring_to_shear(girder.rear, cut_operation);
    const Program::Stroke committed(program_);
    cut(wiring_.stack);
    program_.piece_done(piece);
  }

 private:
  void cut_scrap(std::int64_t at) {
    bring_to_shear(at, kernel::kNoOperation);
    cut(wiring_.scrap);
  }

  void cut(const Tool& take_away) {
    const Program::Stroke committed(program_);
    program_.strike(wiring_.shear);
    program_.strike(take_away);
    program_.zero(wiring_.feed);
  }

  void bring_to_shear(std::int64_t at, std::uint32_t operation) {
    const std::int64_t on_weld_line = at + to_counts(setup_.settings.shear_distance_mm);
    for (; next_ != setup_.strand.stops.end() && next_->at <= on_weld_line; ++next_) {
      program_.rest_point();
      fold(*next_);
      weld(*next_);
      program_.for_operation(kernel::kNoOperation);
      if (next_ + 1 == setup_.strand.stops.end()) program_.strike(wiring_.crop);
    }
    program_.for_operation(operation);
    program_.move({{wiring_.feed, kernel::to_units(on_weld_line - std::exchange(zeroed_at_, on_weld_line))}});
  }

  void fold(const Stop& stop) {
    const std::array<Target, 3> targets{{{wiring_.feed, kernel::to_units(stop.at - zeroed_at_)},
                                         {wiring_.diagonal, stop.wire.mm},
                                         {wiring_.apex, stop.apex_behind.value_or(Length{}).mm}}};
    program_.for_operation(std::min(stop.top_weld, stop.bottom_welds));
    program_.move(std::span(targets).first(stop.apex_behind ? 3 : 2));
    program_.strike(stop.apex_behind ? wiring_.fold : wiring_.flatten);
    program_.zero(wiring_.diagonal);
  }

  void weld(const Stop& stop) {
    const WeldProgram& top = setup_.type.top_weld;
    const WeldProgram& bottom = setup_.type.bottom_weld;
    const auto on_top = [&](auto act) {
      program_.for_operation(stop.top_weld);
      if (stop.apex_behind) act(wiring_.top_press, std::span(&wiring_.top_current, 1), top);
    };
    const auto on_bottom = [&](auto act) {
      program_.for_operation(stop.bottom_welds);
      act(wiring_.bottom_press, std::span(wiring_.bottom_currents), bottom);
    };
    // The shorter weld first.
    const auto on_both = [&](auto act) {
      if (top.time_s < bottom.time_s) on_top(act);
      on_bottom(act);
      if (top.time_s >= bottom.time_s) on_top(act);
    };
    using Currents = std::span<const OutputId>;
    const Program::Stroke committed(program_);
    on_both([&](const Tool& press, Currents, const WeldProgram&) { program_.set(press.output, 1); });
    on_both([&](const Tool& press, Currents, const WeldProgram&) { program_.wait(press.on); });
    program_.dwell(setup_.settings.squeeze_s);
    on_both([&](const Tool&, Currents currents, const WeldProgram& weld) {
      for (const OutputId current : currents) program_.set(current, static_cast<std::int32_t>(weld.current_a));
    });
    double fired_s = 0;
    on_both([&](const Tool&, Currents currents, const WeldProgram& weld) {
      program_.dwell(weld.time_s - std::exchange(fired_s, weld.time_s));
      for (const OutputId current : currents) program_.set(current, 0);
    });
    program_.dwell(setup_.settings.hold_s);
    on_both([&](const Tool& press, Currents, const WeldProgram&) { program_.set(press.output, 0); });
    on_both([&](const Tool& press, Currents, const WeldProgram&) { program_.wait(press.off); });
  }

  const Setup& setup_;
  const Wiring& wiring_;
  Program& program_;
  std::vector<Stop>::const_iterator next_;
  std::int64_t zeroed_at_ = 0;  // what lay on the weld line when the feed was last zeroed
};

class GirderWelder final : public Driver {
 public:
  GirderWelder() : Driver("girder-welder") {}

  [[nodiscard]] bool takes(const Workpiece& workpiece) const override { return workpiece.is<Girder>(); }

  std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const override {
    return girder::plan_girder(workpiece.as<Girder>(), settings_, *this, remarks);
  }

  [[nodiscard]] Description describe() const override { return Wiring(blank_description(), settings_).machine; }

  std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job, PlanContext& /*context*/) const override {
    std::vector<JobItem> items;
    items.reserve(lots.size());
    for (const Lot& lot : lots) {
      const auto& recipe = static_cast<const GirderRecipe&>(*lot.recipe);
      items.push_back(job.add_item(lot, GirderShape{recipe.profile, recipe.sections}));
      job.add_piece(items.back());
    }
    const auto& type = static_cast<const GirderRecipe&>(*lots.front().recipe);
    const auto coil = [&](const Steel& steel) {
      return job.add_stock(coil_of(steel.diameter, steel.grade, steel.yield_mpa));
    };
    const Wiring wiring(blank_description(), settings_);
    const Strand strand = girder::lay_strand(lots, items, settings_);
    const Setup setup{settings_, wiring, strand, type, {coil(type.top), coil(type.bottom), coil(type.diagonal)}};

    StrandWriter writer(setup, job.program());
    writer.get_ready();
    job.end_run();
    for (const StrandPiece& piece : strand.pieces) {
      // A restart clears the machine, and with it the girders between welder and shear.
      if (&piece != &strand.pieces.front()) {
        StrandWriter(setup, job.program()).fill(piece.last_cut);
        job.end_lead_in();
      }
      const auto last_operation = static_cast<std::uint32_t>(lots[piece.lot].recipe->operations.size() - 1);
      writer.write(piece, items[piece.lot].index, items[piece.lot].first_operation + last_operation);
      job.end_run(piece.repeat);
    }
    return {{.material = type.material, .length = strand.length, .count = 1, .scrap = strand.scrap}};
  }

 private:
  std::vector<Setting> own_settings() override { return settings_.settings(); }

  Settings settings_;
};

}  // namespace

std::unique_ptr<Driver> make_girder_welder() { return std::make_unique<GirderWelder>(); }

}  // namespace steelpost::drivers
