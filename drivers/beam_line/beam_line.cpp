#include "drivers/beam_line/beam_line.hpp"

#include "drivers/beam_line/stock_bars.hpp"
#include "drivers/parts/tool_head.hpp"

// The section lies with its web level, against a fence at Y = 0 and on a table at Z = 0. The `bar` axis is the
// stock's x at the saw, from the front of what is left.
namespace steelpost::drivers {
namespace {

using beam::BeamRecipe;
using kernel::Section;

constexpr double kHeadsBehindSawMm = 600;
constexpr double kClearanceMm = 30;
constexpr double kParkedMm = 100;
// Lead-ins and marks may run this far off the section, and a steep mitre's plane this far off the part.
constexpr double kOverrunMm = 1000;
constexpr double kBarOverrunMm = 10'000;

Axis slide(const char* name, double least, double most, double home) {
  return {
      .name = name, .least = least, .most = most, .home = home, .speed = 400, .acceleration = 2500, .jerk = 120'000};
}

Axis swivel(const char* name, double least, double most) {
  return {.name = name,
          .rotary = true,
          .least = least,
          .most = most,
          .speed = 30,
          .acceleration = 300,
          .jerk = 120'000,
          .homing_rank = 1};
}

ToolHead add_head(Description& machine, const char* prefix, double across_mm, double parked_mm, double depth_mm,
                  const HeadSettings& tools) {
  return {machine, prefix, slide("cross", -kOverrunMm, across_mm + kOverrunMm, 0),
          slide("lift", parked_mm - depth_mm - 3 * kParkedMm, parked_mm, parked_mm), tools};
}

struct Wiring {
  Wiring(Description blank, const beam::Settings& settings)
      : machine(std::move(blank)),
        load(machine.add_tool("load", {20, 2, 300}, {.most = 1'000'000})),
        clamp(machine.add_tool("clamp", {1.5, 1})),
        blade(machine.add_tool("blade", {1, 1, 4 * 3600}, {.needs_inputs = bit_of(clamp.on)})),
        bar(machine.add(Axis{.name = "bar",
                             .endless = true,
                             .least = -kBarOverrunMm,
                             .most = settings.most_length_mm + kBarOverrunMm,
                             .speed = 800,
                             .acceleration = 2500,
                             .jerk = 120'000,
                             .needs_inputs = bit_of(load.off) | bit_of(clamp.off)})),
        chuck(machine.add(swivel("chuck", 0, 180))),
        swing(machine.add(swivel("saw_swing", -settings.most_web_mitre_deg, settings.most_web_mitre_deg))),
        tilt(machine.add(swivel("saw_tilt", -settings.most_flange_mitre_deg, settings.most_flange_mitre_deg))),
        saw(machine.add(
            slide("saw_lift", -kClearanceMm, settings.most_width_mm + kParkedMm, settings.most_width_mm + kParkedMm))),
        // A lift axis counts away from the steel: Z from above, Y from the o side, -Y from the u side.
        heads{add_head(machine, "top_", settings.most_height_mm, settings.most_width_mm + kParkedMm,
                       settings.most_width_mm, settings.head),
              add_head(machine, "o_", settings.most_width_mm, settings.most_height_mm + kParkedMm,
                       settings.most_height_mm, settings.head),
              add_head(machine, "u_", settings.most_width_mm, kParkedMm, settings.most_height_mm, settings.head)} {
    machine.axes[index_of(chuck)].needs_inputs = bit_of(clamp.off);
    for (const AxisId axis : {swing, tilt}) machine.axes[index_of(axis)].needs_inputs = bit_of(blade.off);
    add_head_figures(machine, settings.head);
    machine.figures.insert(machine.figures.end(), {{"saw_kerf_mm", {settings.kerf_mm}},
                                                   {"dead_zone_mm", {settings.dead_zone_mm}},
                                                   {"heads_behind_saw_mm", {kHeadsBehindSawMm}}});
  }

  [[nodiscard]] Target home(AxisId axis) const { return {axis, machine.axes[index_of(axis)].home}; }

  Description machine;
  Tool load;  // clears the line, and brings the job's stock of this number up to the saw
  Tool clamp;
  Tool blade;
  AxisId bar;
  AxisId chuck;  // turns the bar over, for work on its back
  AxisId swing;
  AxisId tilt;
  AxisId saw;
  std::array<ToolHead, 3> heads;  // by face: v, o, u
};

class BarWriter {
 public:
  BarWriter(const Section& section, const beam::Settings& settings, const Wiring& wiring, JobWriter& job)
      : section_(section),
        settings_(settings),
        wiring_(wiring),
        job_(job),
        program_(job.program()),
        head_writer_(program_) {}

  void load(std::int32_t stock, double trim_mm) {
    program_.strike(wiring_.load, stock);
    const Station top = station_for(Face::v, {});
    head_writer_.find_surface({kParkedMm, section_.height.mm / 2}, top);
    park(*top.head);
    face_front(std::max(trim_mm, settings_.kerf_mm));
  }

  // Saws `length_mm`, kerf included, off the front.
  void face_front(double length_mm) {
    saw(length_mm - settings_.kerf_mm / 2, {});
    take({length_mm});
    job_.end_run();
  }

  void make(const BeamRecipe& recipe, JobItem item, std::uint32_t piece) {
    program_.piece_started(piece);
    std::uint32_t operation = item.first_operation;
    program_.for_operation(operation++);
    if (!recipe.shares_cuts) saw(recipe.start, recipe.origin);
    for (std::size_t index = 0; index < recipe.tasks.size(); ++index) {
      const Task& task = recipe.tasks[index];
      const Station station = station_for(task.side, recipe.origin);
      program_.for_operation(operation++);
      program_.move({{wiring_.chuck, task.side == Face::h ? 180.0 : 0.0}});
      head_writer_.write(task, station);
      if (index + 1 == recipe.tasks.size() || recipe.tasks[index + 1].side != task.side) park(*station.head);
    }
    program_.for_operation(operation);
    program_.move({{wiring_.chuck, 0}});
    saw(recipe.finish, recipe.origin);
    program_.piece_done(piece);
    take(recipe.stock_taken);
  }

 private:
  [[nodiscard]] Station station_for(Face side, Length origin) const {
    const kernel::WallSpan span = kernel::span_of(section_, kernel::wall_seen_from(section_, side).value_or(Face::v));
    const double height_mm = section_.height.mm;
    const double width_mm = section_.width.mm;
    const Point shift{origin.mm - kHeadsBehindSawMm, 0};
    const auto station = [&](std::size_t head, kernel::Placement placement, double surface_mm, double outside_mm) {
      return Station{&wiring_.heads[head], wiring_.bar, placement, surface_mm, outside_mm + kClearanceMm};
    };
    switch (side) {
      case Face::v: return station(0, {shift}, span.high_mm, width_mm);
      case Face::o: return station(1, {shift}, span.high_mm, height_mm);
      case Face::u: return station(2, {shift}, -span.low_mm, 0);
      default: return station(0, {shift + Point{0, height_mm}, {1, 0}, {0, -1}}, width_mm - span.low_mm, width_mm);
    }
  }

  void park(const ToolHead& head) {
    head_writer_.put_away(head);
    program_.move({wiring_.home(head.lift)});
    program_.move({wiring_.home(head.cross)});
  }

  void saw(const kernel::EndCut& cut, Length origin) {
    const double outward = cut.end == kernel::End::start ? -0.5 : 0.5;
    saw((origin + cut.x_at_origin + beam::kerf_along(cut.mitre, settings_) * outward).mm, cut.mitre);
  }

  // The blade turns about the corner of fence and table.
  void saw(double blade_centre_mm, const kernel::Mitre& mitre) {
    const double slant = beam::kerf_along(mitre, settings_).mm / settings_.kerf_mm;
    const double cutting_s = beam::section_area_mm2(section_) * slant / (settings_.saw_cm2_min * 100 / 60);
    program_.rest_point();
    program_.move({{wiring_.bar, blade_centre_mm}, {wiring_.swing, mitre.web.deg}, {wiring_.tilt, mitre.flange.deg}});
    program_.engage(wiring_.clamp);
    program_.engage(wiring_.blade);
    program_.move({{wiring_.saw, section_.width.mm + 3}});
    program_.move({{wiring_.saw, -3}}, section_.width.mm / cutting_s);
    program_.move({wiring_.home(wiring_.saw)});
    program_.release(wiring_.blade);
    program_.release(wiring_.clamp);
  }

  void take(Length length) {
    program_.move({{wiring_.bar, length.mm}, {wiring_.swing, 0}, {wiring_.tilt, 0}});
    program_.zero(wiring_.bar);
  }

  const Section& section_;
  const beam::Settings& settings_;
  const Wiring& wiring_;
  JobWriter& job_;
  Program& program_;
  HeadWriter head_writer_;
};

class BeamLine final : public Driver {
 public:
  BeamLine() : Driver("beam-line") {}

  [[nodiscard]] bool takes(const Workpiece& workpiece) const override {
    const Part* part = workpiece.find<Part>();
    return part != nullptr && part->section.kind != kernel::SectionKind::plate;
  }

  std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const override {
    auto recipe = beam::plan_beam(workpiece.as<Part>(), settings_, *this, remarks);
    if (recipe != nullptr) check_reach(*recipe, remarks);
    return remarks.failed() ? nullptr : std::move(recipe);
  }

  [[nodiscard]] Description describe() const override { return Wiring(blank_description(), settings_).machine; }

  std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job) const override {
    const Wiring wiring(blank_description(), settings_);
    const Section& section = lots.front().workpiece->as<Part>().section;
    const std::string& material = lots.front().recipe->material;
    std::vector<JobItem> items;
    for (const Lot& lot : lots) {
      items.push_back(job.add_item(lot, static_cast<const BeamRecipe&>(*lot.recipe).shape));
      job.add_piece(items.back());
    }
    BarWriter writer(section, settings_, wiring, job);
    std::vector<StockUse> used;
    for (const beam::StockBar& bar : beam::fill_stock_bars(lots, settings_)) {
      writer.load(job.add_stock({material, section, bar.length}), settings_.trim_mm);
      Length scrap = bar.length;
      for (const beam::Share& share : bar.shares) {
        const auto& recipe = static_cast<const BeamRecipe&>(*lots[share.lot].recipe);
        if (share.faced) writer.face_front(settings_.kerf_mm);
        writer.make(recipe, items[share.lot], items[share.lot].index);
        job.end_run(share.count);
        scrap = scrap - recipe.length * share.count;
      }
      job.end_batch(bar.repeat);
      used.push_back({material, bar.length, {}, bar.repeat, scrap * bar.repeat});
    }
    return used;
  }

 private:
  void check_reach(const BeamRecipe& recipe, Remarks& remarks) const {
    const kernel::Box& reach = recipe.tool_reach;
    kernel::Box steel;
    for (const PartShape::Wall& wall : recipe.shape.walls) steel.include(kernel::bounds_of(wall.outline));
    const kernel::Box allowed = steel.grown(kOverrunMm / 4);
    if (reach.empty() || (allowed.meets({reach.low, reach.low}) && allowed.meets({reach.high, reach.high}))) return;
    remarks.error("OutOfReach", 0,
                  {"has work between ", reach.low, " and ", reach.high, ", so far off the section that the heads of ",
                   name, " cannot reach it. Check its marks."});
  }

  std::vector<Setting> own_settings() override {
    beam::Settings& s = settings_;
    std::vector<Setting> all{
        {"stock_lengths_mm", "The bars that can be had, of every section", &s.stock_lengths_mm, 500, 40'000},
        {"kerf_mm", "The saw's", &s.kerf_mm, 0.1, 20},
        {"trim_mm", "Sawn off each new bar, kerf included", &s.trim_mm, 0, 500},
        {"dead_zone_mm", "The tail that the gripper holds", &s.dead_zone_mm, 0, 5000},
        {"shortest_part_mm", "The shortest part that the clamps hold", &s.shortest_part_mm, 1, 10'000},
        {"max_length_mm", "The longest part", &s.most_length_mm, 100, 40'000},
        {"max_height_mm", "The highest section", &s.most_height_mm, 20, 3000},
        {"max_width_mm", "The widest flange", &s.most_width_mm, 20, 1500},
        {"max_web_mitre_deg", "How far the saw swings", &s.most_web_mitre_deg, 0, 70},
        {"max_flange_mitre_deg", "How far the saw tilts; 0 where it cannot", &s.most_flange_mitre_deg, 0, 70},
        {"saw_rate_cm2_min", "The area sawn in a minute", &s.saw_cm2_min, 5, 2000}};
    s.head.add_settings(all);
    return all;
  }

  beam::Settings settings_;
};

}  // namespace

std::unique_ptr<Driver> make_beam_line() { return std::make_unique<BeamLine>(); }

}  // namespace steelpost::drivers
