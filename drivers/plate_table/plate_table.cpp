#include "drivers/plate_table/plate_table.hpp"

#include "drivers/parts/tool_head.hpp"
#include "drivers/parts/unmade_work.hpp"
#include "drivers/plate_table/shelves.hpp"

namespace steelpost::drivers {
namespace {

constexpr double kClearanceMm = 25;
constexpr double kLiftHomeMm = 150;

// All figures are assumed.
struct Settings {
  std::vector<Point> sheets_mm{{3000, 1500}, {6000, 2500}, {12'300, 3300}};
  double most_thickness_mm = 100;
  double margin_mm = 10;
  double part_gap_mm = 10;
  double rapid_mm_s = 500;
  HeadSettings head;

  [[nodiscard]] std::vector<Point> usable_sheets() const {
    std::vector<Point> sizes = sheets_mm;
    for (Point& size : sizes) size = size - Point{2 * margin_mm, 2 * margin_mm};
    return sizes;
  }
};

Axis gantry_axis(const char* name, const Settings& settings, double Point::* side) {
  double most_mm = 0;
  for (const Point sheet : settings.sheets_mm) most_mm = std::max(most_mm, sheet.*side);
  return {.name = name,
          .most = most_mm,
          .speed = settings.rapid_mm_s,
          .acceleration = 2500,
          .jerk = 120'000,
          .homing_rank = 1};
}

struct Wiring {
  Wiring(Description blank, const Settings& settings)
      : machine(std::move(blank)),
        load(machine.add_tool("load", {30, 5, 300}, {.most = 1'000'000})),
        x(machine.add(gantry_axis("x", settings, &Point::x))),
        glyph(machine),
        head(machine, "", gantry_axis("y", settings, &Point::y),
             {.name = "lift",
              .least = -100,
              .most = kLiftHomeMm,
              .home = kLiftHomeMm,
              .speed = 200,
              .acceleration = 2500,
              .jerk = 120'000}) {
    machine.axes[index_of(x)].needs_inputs = bit_of(load.off) | bit_of(head.marker.off);
    machine.axes[index_of(head.cross)].needs_inputs |= bit_of(load.off);
    add_head_figures(machine);
  }

  Description machine;
  Tool load;  // changes the sheet for the job's stock of this number
  AxisId x;
  GlyphWiring glyph;
  ToolHead head;
};

kernel::Placement placement_of(const plates::Place& place, const kernel::Box& reach, double margin_mm) {
  const Point corner = place.corner + Point{margin_mm, margin_mm};
  if (!place.turned) return {corner - reach.low};
  return {corner + Point{reach.high.y, -reach.low.x}, {0, 1}, {-1, 0}};
}

// A plate without a contour is its header's rectangle, with the web's mitres.
Contour outline_of(const Part& part) {
  if (!part.walls.front().outline.empty()) return part.walls.front().outline;
  const auto start = kernel::cut_through_tip(part.section, kernel::End::start, {part.start_mitre.web, {}}, {});
  const auto finish =
      kernel::cut_through_tip(part.section, kernel::End::finish, {part.finish_mitre.web, {}}, part.length);
  const auto corner = [&](const kernel::EndCut& cut, double q_mm) {
    return Point{cut.x_mm(part.section, Face::v, q_mm), q_mm};
  };
  const double width_mm = part.section.height.mm;
  return polygon({corner(start, 0), corner(finish, 0), corner(finish, width_mm), corner(start, width_mm)});
}

class PlateTable final : public Driver {
 public:
  PlateTable() : Driver("plate-table") {}

  [[nodiscard]] bool takes(const Workpiece& workpiece) const override {
    const Part* part = workpiece.find<Part>();
    return part != nullptr && part->section.kind == kernel::SectionKind::plate;
  }

  std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const override {
    const Part& part = workpiece.as<Part>();
    WallPlan wall{&part.walls.front(), outline_of(part), {}, {}};
    const Point size = kernel::bounds_of(wall.outline).size();
    const kernel::Box sheet = kernel::bounds_of(wall.outline).grown(kClearanceMm);
    wall.blank = polygon({sheet.low, {sheet.high.x, sheet.low.y}, sheet.high, {sheet.low.x, sheet.high.y}});
    refuse_unmade_work(part, remarks);
    check_edges_and_thickness(part, remarks);
    check_fit(size, size, remarks);
    if (remarks.failed()) return nullptr;
    auto recipe = std::make_unique<PartRecipe>();
    plan_tasks(part, {&wall, 1}, settings_.head, *this, *recipe, remarks);
    if (!remarks.failed()) check_fit(size, recipe->tool_reach.size(), remarks);
    if (remarks.failed()) return nullptr;

    for (const Task& task : recipe->tasks) recipe->operations.push_back(task.operation);
    recipe->length = part.length;
    recipe->weight_kg = recipe->wall_areas_mm2.front() * part.section.web.mm * kSteelKgPerMm3;
    recipe->material = sentence({"PL", part.section.web.mm, part.grade.empty() ? "" : " ", part.grade});
    recipe->rank = -size.x;
    return recipe;
  }

  [[nodiscard]] Description describe() const override { return Wiring(blank_description(), settings_).machine; }

  std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job) const override {
    const Wiring wiring(blank_description(), settings_);
    std::vector<plates::Blank> blanks;
    std::vector<JobItem> items;
    for (const Lot& lot : lots) {
      blanks.push_back({recipe_of(lot).tool_reach.size(), lot.count});
      items.push_back(job.add_item(lot, recipe_of(lot).shape));
    }
    const Length thickness = lots.front().workpiece->as<Part>().section.web;
    const std::string& material = lots.front().recipe->material;
    Program& program = job.program();
    HeadWriter writer(settings_.head, wiring.glyph, program);
    Station station{&wiring.head, wiring.x, {}, thickness.mm, thickness.mm + kClearanceMm, thickness};
    std::vector<StockUse> used;
    for (const plates::Sheet& sheet : plates::lay_out(blanks, settings_.usable_sheets(), settings_.part_gap_mm)) {
      const Point size = sheet.size + Point{2 * settings_.margin_mm, 2 * settings_.margin_mm};
      const kernel::Section section{.kind = kernel::SectionKind::plate, .height = {size.y}, .web = thickness};
      program.strike(wiring.load, job.add_stock({sentence({material, " × ", size.y}), section, {size.x}}));
      station.placement = {};
      writer.find_surface(Point{1, 1} * (settings_.margin_mm + kClearanceMm), station);
      for (const plates::Place& place : sheet.places) {
        job.end_run();
        const PartRecipe& recipe = recipe_of(lots[place.blank]);
        station.placement = placement_of(place, recipe.tool_reach, settings_.margin_mm);
        const std::uint32_t piece = job.add_piece(items[place.blank], station.placement);
        program.piece_started(piece);
        std::uint32_t operation = items[place.blank].first_operation;
        for (const Task& task : recipe.tasks) {
          program.for_operation(operation++);
          writer.write(task, station);
        }
        program.piece_done(piece);
      }
      job.end_run();
      writer.put_away(wiring.head);
      program.move({{wiring.head.lift, kLiftHomeMm}});
      program.move({{wiring.x, 0}, {wiring.head.cross, 0}});
      job.end_batch(sheet.repeat);
      used.push_back({material, {size.x}, {size.y}, sheet.repeat, {}});
    }
    return used;
  }

 private:
  static const PartRecipe& recipe_of(const Lot& lot) { return static_cast<const PartRecipe&>(*lot.recipe); }

  void check_edges_and_thickness(const Part& part, Remarks& remarks) const {
    const std::vector<Bevel>& bevels = part.walls.front().bevels;
    const Angle slope = !bevels.empty()                    ? bevels.front().angle
                        : part.start_mitre.flange.deg != 0 ? part.start_mitre.flange
                                                           : part.finish_mitre.flange;
    if (slope.deg != 0) {
      remarks.error("NotSupported", bevels.empty() ? 0 : bevels.front().line,
                    {"has a bevel of ", slope, "; this version cuts square edges only. Make it another way."});
    }
    if (part.section.web.mm > settings_.most_thickness_mm) {
      remarks.error("MaxThickness", 0,
                    {"is ", part.section.web, " thick; ", name, " takes at most ", Length{settings_.most_thickness_mm},
                     ". Make it another way."});
    }
  }

  void check_fit(Point size, Point needed, Remarks& remarks) const {
    if (std::ranges::any_of(settings_.usable_sheets(), [&](Point sheet) { return plates::fits(needed, sheet); }))
      return;
    const Point largest =
        *std::ranges::max_element(settings_.sheets_mm, {}, [](Point sheet) { return sheet.x * sheet.y; });
    remarks.error("MaxPartSize", 0,
                  {"is ", size.x, " × ", Length{size.y}, ", and with its lead-in, marks and margins fits no sheet of ",
                   name, "; the largest is ", largest.x, " × ", Length{largest.y}, ". Split it, or add a sheet."});
  }

  std::vector<Setting> own_settings() override {
    Settings& s = settings_;
    std::vector<Setting> all{{"sheets_mm", "The sheets, each as length and width", &s.sheets_mm, 300, 30'000},
                             {"max_thickness_mm", "The thickest plate", &s.most_thickness_mm, 1, 100},
                             {"margin_mm", "Left round a sheet's edge", &s.margin_mm, 1, 100},
                             {"part_gap_mm", "Between one part's cuts and the next one's", &s.part_gap_mm, 1, 200},
                             {"rapid_speed_mm_s", "The gantry's top speed", &s.rapid_mm_s, 20, 2000}};
    s.head.add_settings(all);
    return all;
  }

  Settings settings_;
};

}  // namespace

std::unique_ptr<Driver> make_plate_table() { return std::make_unique<PlateTable>(); }

}  // namespace steelpost::drivers
